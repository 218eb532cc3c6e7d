/**
 * The loops that run for every pixel of every frame. They call nothing, keep to 32-bit integers,
 * declare their variables once, and read plain arrays, which cost XS half of what typed ones do.
 *
 * A die's code is looked up by the square root of its light: 11 bits from ROOTS times a gain of 20.
 */
import type { Output } from "../base/output.js";
import { ROOTS } from "./curve.js";

/** In `shown`: no pixel is this, so the LED is encoded again. */
export const UNKNOWN = -2;
/** The weight of the strongest die, and its load at full light. Three such loads fit 31 bits. */
export const FULL_WEIGHT = 128;
export const FULL_LOAD = FULL_WEIGHT << 22;

/** An encoder, as its loops see it. Each list has one entry for each die. */
export interface Tables {
  readonly codes: Output["rootCodes"];
  readonly channels: readonly (readonly number[])[];
  /** The die's share of full scale at full light, and what it then draws. */
  readonly shares: readonly number[];
  readonly weights: readonly number[];
  /** The light that the white die gives of red, green and blue, in 256ths. All 0 if it is out. */
  readonly tint: readonly number[];
}

/** What a loop writes to. */
export interface Target {
  readonly levels: Output["levels"] | Int32Array;
  /** The factor on its light. */
  readonly scale: number;
  /** The pixels that `levels` hold, what each draws at full brightness, and the sum of that. */
  readonly shown: number[];
  readonly loads: number[];
  load: number;
  /** The first and the last LED that were encoded. They stay as they are if none was. */
  first: number;
  last: number;
}

export interface Loops {
  /** Encodes those of the first `count` pixels that have changed. */
  readonly encode: (target: Target, pixels: Int32Array, count: number) => void;
  /**
   * Encodes all LEDs as `from` with `more` 1024ths of `to`, and may leave `shown` and `loads` behind.
   * Not writing the mixed pixels and reading them again saves a fifth of a frame.
   */
  readonly encodeFade?: (target: Target, from: Int32Array, to: Int32Array, more: number) => void;
}

function gainOf(share: number, scale: number): number {
  return (Math.sqrt(share * scale) * 0x100000) | 0;
}

export function rgbLoops({ codes, channels, shares, weights }: Tables): Loops {
  const [redAt, greenAt, blueAt] = channels;
  const [redWeight, greenWeight, blueWeight] = weights;
  let scaled = 0;
  let redGain = 0;
  let greenGain = 0;
  let blueGain = 0;

  function rescale(scale: number): void {
    scaled = scale;
    redGain = gainOf(shares[0], scale);
    greenGain = gainOf(shares[1], scale);
    blueGain = gainOf(shares[2], scale);
  }

  return {
    encode(target, pixels, i) {
      const shown = target.shown;
      let pixel: number, red: number, green: number, blue: number;
      while ((pixel = pixels[--i]) === shown[i]) if (!i) return;
      if (target.scale !== scaled) rescale(target.scale);
      const levels = target.levels;
      const loads = target.loads;
      target.last = i;
      let first: number;
      let growth = 0;
      changed: for (;;) {
        if ((shown[(first = i)] = pixel) < 0) pixel = 0;
        levels[redAt[i]] = codes[((red = ROOTS[pixel >> 20]) * redGain) >> 20];
        levels[greenAt[i]] = codes[((green = ROOTS[(pixel >> 10) & 1023]) * greenGain) >> 20];
        levels[blueAt[i]] = codes[((blue = ROOTS[pixel & 1023]) * blueGain) >> 20];
        growth -=
          loads[i] -
          (loads[i] =
            red * red * redWeight + green * green * greenWeight + blue * blue * blueWeight);
        while (i) if ((pixel = pixels[--i]) !== shown[i]) continue changed;
        break;
      }
      target.load += growth;
      target.first = first;
    },

    encodeFade(target, from, to, more) {
      if (target.scale !== scaled) rescale(target.scale);
      const levels = target.levels;
      const less = 1024 - more;
      let i = redAt.length;
      let reds = 0;
      let greens = 0;
      let blues = 0;
      let a: number, b: number, root: number;
      do {
        if ((a = from[--i]) < 0) a = 0;
        if ((b = to[i]) < 0) b = 0;
        reds += (root = ROOTS[((a >> 20) * less + (b >> 20) * more) >> 10]) * root;
        levels[redAt[i]] = codes[(root * redGain) >> 20];
        greens += (root = ROOTS[((a & 0xffc00) * less + (b & 0xffc00) * more) >> 20]) * root;
        levels[greenAt[i]] = codes[(root * greenGain) >> 20];
        blues += (root = ROOTS[((a & 1023) * less + (b & 1023) * more) >> 10]) * root;
        levels[blueAt[i]] = codes[(root * blueGain) >> 20];
      } while (i);
      target.load = reds * redWeight + greens * greenWeight + blues * blueWeight;
    },
  };
}

/** The white die gives as much of a colour as its tint allows, and the other three the rest. */
export function rgbwLoops({ codes, channels, shares, weights, tint }: Tables): Loops {
  const most = tint.some((part) => part > 0) ? (ROOTS[1023] * ROOTS[1023]) | 0 : 0;
  const lights = [0, 0, 0];
  const gains = [0, 0, 0, 0];
  return {
    encode(target, pixels, i) {
      const { levels, shown, loads } = target;
      let pixel: number, die: number, white: number, light: number, load: number;
      while ((pixel = pixels[--i]) === shown[i]) if (!i) return;
      for (die = 0; die < 4; die++) gains[die] = gainOf(shares[die], target.scale);
      target.last = i;
      do {
        if ((shown[(target.first = i)] = pixel) < 0) pixel = 0;
        load = 0;
        white = most;
        for (die = 0; die < 3; die++) {
          light = ROOTS[(pixel >> (20 - 10 * die)) & 1023];
          lights[die] = light *= light;
          if (light << 8 < white * tint[die]) white = ((light << 8) / tint[die]) | 0;
        }
        for (die = 0; die < 4; die++) {
          light = die < 3 ? lights[die] - ((white * tint[die]) >> 8) : white;
          levels[channels[die][i]] = light && codes[(Math.sqrt(light) * gains[die]) >> 20];
          load += light * weights[die];
        }
        target.load -= loads[i] - (loads[i] = load);
        while (--i >= 0 && (pixel = pixels[i]) === shown[i]);
      } while (i >= 0);
    },
  };
}

/** An LED of one colour shows a pixel's brightest part, so that any colour lights it. */
export function singleLoops({ codes, channels, shares, weights }: Tables): Loops {
  const [at] = channels;
  const [weight] = weights;
  return {
    encode(target, pixels, i) {
      const shown = target.shown;
      let pixel: number, level: number, part: number;
      while ((pixel = pixels[--i]) === shown[i]) if (!i) return;
      const levels = target.levels;
      const loads = target.loads;
      const gain = gainOf(shares[0], target.scale);
      target.last = i;
      let first: number;
      let growth = 0;
      changed: for (;;) {
        if ((shown[(first = i)] = pixel) < 0) pixel = 0;
        level = pixel >> 20;
        if ((part = (pixel >> 10) & 1023) > level) level = part;
        if ((part = pixel & 1023) > level) level = part;
        levels[at[i]] = codes[((level = ROOTS[level]) * gain) >> 20];
        growth -= loads[i] - (loads[i] = level * level * weight);
        while (i) if ((pixel = pixels[--i]) !== shown[i]) continue changed;
        break;
      }
      target.load += growth;
      target.first = first;
    },

    // Large pictures have runs of one colour, and much that stays dark. So this mixes a run once,
    // and keeps each level in `shown`, where it stands for the blue that is as bright.
    encodeFade(target, from, to, more) {
      const levels = target.levels;
      const shown = target.shown;
      const loads = target.loads;
      const gain = gainOf(shares[0], target.scale);
      const less = 1024 - more;
      let i = at.length;
      let growth = 0;
      let lastA = 0;
      let lastB = 0;
      let level = 0;
      let code = 0;
      let load = 0;
      let a: number, b: number, part: number;
      do {
        a = from[--i];
        if ((b = to[i]) !== lastB || a !== lastA) {
          if ((lastA = a) < 0) a = 0;
          if ((lastB = b) < 0) b = 0;
          level = ((a >> 20) * less + (b >> 20) * more) >> 10;
          if ((part = ((a & 0xffc00) * less + (b & 0xffc00) * more) >> 20) > level) level = part;
          if ((part = ((a & 1023) * less + (b & 1023) * more) >> 10) > level) level = part;
          code = codes[((part = ROOTS[level]) * gain) >> 20];
          load = part * part * weight;
        }
        if (level === shown[i]) continue;
        shown[i] = level;
        levels[at[i]] = code;
        growth -= loads[i] - (loads[i] = load);
      } while (i);
      target.load += growth;
    },
  };
}

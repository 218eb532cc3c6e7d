/**
 * The loops that run for every pixel of every frame. They call nothing, keep to 32-bit integers,
 * declare their variables once, and read plain arrays, which cost XS less than half of typed ones.
 */
import type { Output } from "../base/output.js";
import { CURVE } from "./curve.js";

/** In `shown`: no pixel is this, so the LED is encoded again. */
export const UNKNOWN = -2;

/** All but the last three have one entry for each die. */
export interface Tables {
  readonly channels: readonly (readonly number[])[];
  /** At full brightness. */
  readonly gains: readonly number[];
  readonly weights: readonly number[];
  readonly codes: Output["codes"];
  readonly shift: number;
  /** The light that the white die gives of red, green and blue, in 256ths. All 0 if it is out. */
  readonly tint: readonly number[];
}

/** What a loop writes to. */
export interface Target {
  readonly levels: Output["levels"] | Int32Array;
  /** The pixels that `levels` hold, what each draws in the encoder's units, and the sum of that. */
  readonly shown: number[];
  readonly loads: number[];
  load: number;
  /** The factor on its light. */
  readonly scale: number;
  /** The first and the last LED that were encoded. `last` is -1 before, and after if none was. */
  first: number;
  last: number;
}

/** Encodes those of the first `count` pixels that have changed. */
export type Loop = (target: Target, pixels: Int32Array, count: number) => void;

/**
 * Encodes all LEDs as `from` with `more` 1024ths of `to`, and returns their load. It leaves `shown`
 * and `loads` behind.
 */
export type FadeLoop = (target: Target, from: Int32Array, to: Int32Array, more: number) => number;

export function rgbLoop({ channels, gains, weights, codes, shift }: Tables): Loop {
  const [redAt, greenAt, blueAt] = channels;
  const [redWeight, greenWeight, blueWeight] = weights;
  const half = 1 << (shift - 1);
  let scale = 0;
  let redGain = 0;
  let greenGain = 0;
  let blueGain = 0;
  return (target, pixels, i) => {
    if (target.scale !== scale) {
      scale = target.scale;
      redGain = (gains[0] * scale) | 0;
      greenGain = (gains[1] * scale) | 0;
      blueGain = (gains[2] * scale) | 0;
    }
    const levels = target.levels;
    const shown = target.shown;
    const loads = target.loads;
    let growth = 0;
    let first = -1;
    let pixel: number, red: number, green: number, blue: number;
    while (i--) {
      if ((pixel = pixels[i]) === shown[i]) continue;
      if (first < 0) target.last = i;
      if ((shown[(first = i)] = pixel) < 0) pixel = 0;
      levels[redAt[i]] = codes[((red = CURVE[(pixel >> 20) & 1023]) * redGain + half) >> shift];
      levels[greenAt[i]] =
        codes[((green = CURVE[(pixel >> 10) & 1023]) * greenGain + half) >> shift];
      levels[blueAt[i]] = codes[((blue = CURVE[pixel & 1023]) * blueGain + half) >> shift];
      growth -= loads[i] - (loads[i] = red * redWeight + green * greenWeight + blue * blueWeight);
    }
    target.load += growth;
    target.first = first;
  };
}

/** It saves writing the mixed pixels, and reading and comparing them again: a fifth of a frame. */
export function rgbFadeLoop({ channels, gains, weights, codes, shift }: Tables): FadeLoop {
  const [redAt, greenAt, blueAt] = channels;
  const count = redAt.length;
  const half = 1 << (shift - 1);
  return (target, from, to, more) => {
    const levels = target.levels;
    const redGain = (gains[0] * target.scale) | 0;
    const greenGain = (gains[1] * target.scale) | 0;
    const blueGain = (gains[2] * target.scale) | 0;
    const less = 1024 - more;
    let reds = 0;
    let greens = 0;
    let blues = 0;
    let i = count;
    let a: number, b: number, light: number;
    do {
      if ((a = from[--i]) < 0) a = 0;
      if ((b = to[i]) < 0) b = 0;
      reds += light = CURVE[(((a >> 20) * less + (b >> 20) * more) >> 10) & 1023];
      levels[redAt[i]] = codes[(light * redGain + half) >> shift];
      greens += light = CURVE[((a & 0xffc00) * less + (b & 0xffc00) * more) >> 20];
      levels[greenAt[i]] = codes[(light * greenGain + half) >> shift];
      blues += light = CURVE[((a & 1023) * less + (b & 1023) * more) >> 10];
      levels[blueAt[i]] = codes[(light * blueGain + half) >> shift];
    } while (i);
    return reds * weights[0] + greens * weights[1] + blues * weights[2];
  };
}

/** The white die gives as much of a colour as its tint allows, and the other three the rest. */
export function rgbwLoop({ channels, gains, weights, codes, shift, tint }: Tables): Loop {
  const half = 1 << (shift - 1);
  const hasWhite = tint.some((part) => part > 0);
  // In 256ths: the white that each part has room for.
  const rooms = tint.map((part) => Math.floor(65536 / Math.max(part, 8)));
  const lights = [0, 0, 0, 0];
  const scaled = [0, 0, 0, 0];
  return (target, pixels, i) => {
    const { levels, shown, loads, scale } = target;
    let pixel: number, die: number, white: number, light: number, load: number;
    for (die = 0; die < 4; die++) scaled[die] = (gains[die] * scale) | 0;
    while (i--) {
      if ((pixel = pixels[i]) === shown[i]) continue;
      if ((shown[(target.first = i)] = pixel) < 0) pixel = 0;
      if (target.last < 0) target.last = i;
      white = hasWhite ? CURVE[1023] : 0;
      for (die = 0; die < 3; die++) {
        light = ((lights[die] = CURVE[(pixel >> (20 - 10 * die)) & 1023]) * rooms[die]) >> 8;
        if (light < white && tint[die] > 0) white = light;
      }
      load = 0;
      for (die = 0; die < 4; die++) {
        light = die < 3 ? lights[die] - ((white * tint[die]) >> 8) : white;
        levels[channels[die][i]] = codes[(light * scaled[die] + half) >> shift];
        load += light * weights[die];
      }
      target.load += load - loads[i];
      loads[i] = load;
    }
  };
}

/** An LED of one colour shows a pixel's brightest part, so that any colour lights it. */
export function singleLoop({ channels, gains, weights, codes, shift }: Tables): Loop {
  const [at] = channels;
  const [weight] = weights;
  const half = 1 << (shift - 1);
  return (target, pixels, i) => {
    const { levels, shown, loads } = target;
    const gain = (gains[0] * target.scale) | 0;
    let growth = 0;
    let first = -1;
    let pixel: number, level: number, part: number;
    while (i--) {
      if ((pixel = pixels[i]) === shown[i]) continue;
      if (first < 0) target.last = i;
      if ((shown[(first = i)] = pixel) < 0) pixel = 0;
      level = pixel & 1023;
      if ((part = (pixel >> 10) & 1023) > level) level = part;
      if ((part = (pixel >> 20) & 1023) > level) level = part;
      levels[at[i]] = codes[((level = CURVE[level]) * gain + half) >> shift];
      growth -= loads[i] - (loads[i] = level * weight);
    }
    target.load += growth;
    target.first = first;
  };
}

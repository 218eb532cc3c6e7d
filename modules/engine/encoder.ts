/**
 * From pixels to a chip's codes in one pass: curve, white balance, brightness, power limit and
 * wiring. Each is applied here and nowhere else, so nothing is rounded twice.
 */
import type { Strip } from "../base/board.js";
import type { Output } from "../base/output.js";
import { CURVE, LIGHT_BITS } from "./curve.js";

type Levels = Output["levels"];

/** Gains have up to 14 bits, so that a product with the curve stays a 32-bit integer. */
const GAIN_RANGE = 16200;
const WEIGHT_RANGE = 256;

/** The share of full scale that an LED of this strip may be asked for, rounding allowed for. */
export function ceiling(strip: Strip, output: Output, rounding: number): number {
  const limit = strip.rating / output.peakCurrent;
  return limit >= 1 ? 1 : Math.max(0, limit - rounding);
}

/** The most by which encoding passes what was asked, as a share of full scale. */
export function roundingOf(output: Output): number {
  return output.rounding + 0.5 / (output.codes.length - 1);
}

/** The distance between LEDs that each fill one run of channels in the same order, or else 0. */
function strideOf(channels: readonly (readonly number[])[]): number {
  const stride = channels.length;
  const regular = channels.every((row) => row.every((at, led) => at === row[0] + led * stride));
  return regular && channels.every((row) => row[0] < stride) ? stride : 0;
}

/** Encodes for one arrangement of LEDs. Segments that are wired and rated alike share one. */
export class Encoder {
  /** `channels[colour][led]`, counted from the segment's first channel. */
  readonly channels: readonly (readonly number[])[];
  readonly stride: number;
  /** The average mA of one unit of load at full brightness. */
  readonly unit: number;
  /** Room for `compose`. */
  readonly mixed: Int32Array;
  readonly before: Int32Array;
  /** The fastest of the loops below that fits. Each returns by how much the load has grown. */
  readonly encode: (
    this: Encoder,
    ...range: [pixels: Int32Array, levels: Levels, loads: Int32Array, first: number, last: number]
  ) => number;

  readonly codes: Output["codes"];
  readonly shift: number;
  /** For each colour: its gain now, and what its light adds to the load. */
  readonly gains: number[];
  readonly weights: readonly number[];
  readonly #fullGains: readonly number[];

  constructor(strip: Strip, channels: readonly (readonly number[])[], output: Output) {
    const most = ceiling(strip, output, roundingOf(output));
    const shares = strip.balance.map((balance) => most * balance);
    const top = output.codes.length - 1;
    const spare = 31 - Math.clz32(GAIN_RANGE / top);
    this.channels = channels;
    this.stride = strideOf(channels);
    this.unit = (most * output.peakCurrent * output.duty) / (WEIGHT_RANGE << LIGHT_BITS);
    this.mixed = new Int32Array(channels[0].length);
    this.before = new Int32Array(channels[0].length);
    this.encode = { rgb: encodeRGB, rgbw: encodeRGBW, single: encodeSingle }[strip.type];
    this.codes = output.codes;
    this.shift = LIGHT_BITS + spare;
    this.#fullGains = shares.map((share) => share * (top << spare));
    this.gains = shares.map(() => 0);
    this.weights = strip.balance.map((balance) => Math.ceil(balance * WEIGHT_RANGE));
  }

  /** Sets the factor on all light: the brightness, less what the power limit takes. */
  scale(scale: number): void {
    const gains = this.gains;
    for (let i = 0; i < gains.length; i++) gains[i] = (this.#fullGains[i] * scale) | 0;
  }
}

// The loops below run for every changed pixel of every frame. They keep all in locals and call
// nothing; the benchmark's "apart" scenes show what any addition costs.

function encodeRGB(
  this: Encoder,
  pixels: Int32Array,
  levels: Levels,
  loads: Int32Array,
  first: number,
  last: number,
): number {
  const { channels, gains, weights, codes, shift } = this;
  const { 0: redAt, 1: greenAt, 2: blueAt } = channels;
  const { 0: redGain, 1: greenGain, 2: blueGain } = gains;
  const { 0: redWeight, 1: greenWeight, 2: blueWeight } = weights;
  const half = 1 << (shift - 1);
  const curve = CURVE;
  let growth = 0;
  for (let i = first; i <= last; i++) {
    let pixel = pixels[i];
    if (pixel < 0) pixel = 0;
    const red = curve[(pixel >> 20) & 1023];
    const green = curve[(pixel >> 10) & 1023];
    const blue = curve[pixel & 1023];
    levels[redAt[i]] = codes[(red * redGain + half) >> shift];
    levels[greenAt[i]] = codes[(green * greenGain + half) >> shift];
    levels[blueAt[i]] = codes[(blue * blueGain + half) >> shift];
    growth -= loads[i] - (loads[i] = red * redWeight + green * greenWeight + blue * blueWeight);
  }
  return growth;
}

/** The light that red, green and blue have in common goes to the white die. */
function encodeRGBW(
  this: Encoder,
  pixels: Int32Array,
  levels: Levels,
  loads: Int32Array,
  first: number,
  last: number,
): number {
  const { channels, gains, weights, codes, shift } = this;
  const half = 1 << (shift - 1);
  let growth = 0;
  for (let i = first; i <= last; i++) {
    const pixel = pixels[i] < 0 ? 0 : pixels[i];
    const red = CURVE[(pixel >> 20) & 1023];
    const green = CURVE[(pixel >> 10) & 1023];
    const blue = CURVE[pixel & 1023];
    const white = Math.min(red, green, blue);
    let load = 0;
    for (let die = 0; die < 4; die++) {
      const light = die === 3 ? white : (die === 0 ? red : die === 1 ? green : blue) - white;
      levels[channels[die][i]] = codes[(light * gains[die] + half) >> shift];
      load += light * weights[die];
    }
    growth -= loads[i] - (loads[i] = load);
  }
  return growth;
}

/** An LED of one colour shows a pixel's brightest part, so that any colour lights it. */
function encodeSingle(
  this: Encoder,
  pixels: Int32Array,
  levels: Levels,
  loads: Int32Array,
  first: number,
  last: number,
): number {
  const { codes, shift } = this;
  const at = this.channels[0];
  const gain = this.gains[0];
  const weight = this.weights[0];
  const half = 1 << (shift - 1);
  let growth = 0;
  for (let i = first; i <= last; i++) {
    const pixel = pixels[i] < 0 ? 0 : pixels[i];
    const light = CURVE[Math.max((pixel >> 20) & 1023, (pixel >> 10) & 1023, pixel & 1023)];
    levels[at[i]] = codes[(light * gain + half) >> shift];
    growth -= loads[i] - (loads[i] = light * weight);
  }
  return growth;
}

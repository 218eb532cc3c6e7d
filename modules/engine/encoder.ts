/**
 * From pixels to a chip's codes in one pass: curve, white balance, brightness, power limit and
 * wiring. Each is applied here and nowhere else, so nothing is rounded twice.
 */
import type { Strip } from "../base/board.js";
import type { Output } from "../base/output.js";
import type { Color } from "../effects/color.js";
import { LIGHT_BITS } from "./curve.js";
import { type Loop, rgbLoop, rgbwLoop, singleLoop } from "./encode-loops.js";

/** Gains have up to 14 bits, so that a product with the curve stays a 32-bit integer. */
const GAIN_RANGE = 16200;
const WEIGHT_RANGE = 256;

/**
 * The share of full scale that an LED of this strip may be asked for, so that neither rounding nor
 * a write takes it past its rating. The two together at most quadruple a current.
 */
export function ceiling(strip: Strip, output: Output, rounding: number): number {
  const limit = strip.rating / output.peakCurrent;
  return limit >= 1 ? 1 : Math.max(limit - rounding - (output.overshoot ?? 0), limit / 4);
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
  readonly encode: Loop;
  /** For each die: its gain now, and at full brightness. */
  private readonly gains: number[];
  private readonly fullGains: readonly number[];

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
    this.fullGains = shares.map((share) => share * (top << spare));
    this.gains = shares.map(() => 0);
    this.encode = { rgb: rgbLoop, rgbw: rgbwLoop, single: singleLoop }[strip.type]({
      channels,
      gains: this.gains,
      weights: strip.balance.map((balance) => Math.ceil(balance * WEIGHT_RANGE)),
      codes: output.codes,
      shift: LIGHT_BITS + spare,
    });
  }

  /** The mA that all its LEDs draw in one colour at full brightness. It uses `compose`'s room. */
  demandOf(color: Color): number {
    const { mixed, before } = this;
    this.encode(mixed.fill(color), before, mixed, 0, 0);
    return mixed[0] * mixed.length * this.unit;
  }

  /** Sets the factor on all light: the brightness, less what the power limit takes. */
  scale(scale: number): void {
    const gains = this.gains;
    for (let i = 0; i < gains.length; i++) gains[i] = (this.fullGains[i] * scale) | 0;
  }
}

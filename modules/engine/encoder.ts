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

/** The share of the chip's `peakCurrent` that is full scale for one die of this strip's LEDs. */
function scaleOf(strip: Strip, die: number, output: Output): number {
  return output.scaleOf?.(strip.channels[die][0]) ?? 1;
}

/**
 * The share of its full scale that one die of this strip's LEDs may be asked for, so that neither
 * rounding nor a write takes it past its rating. The two together at most quadruple a current.
 */
export function ceiling(strip: Strip, die: number, output: Output, rounding: number): number {
  const limit = (strip.ratings?.[die] ?? strip.rating) / output.peakCurrent;
  if (limit >= 1 || output.scaleOf) return 1;
  return Math.max(limit - rounding - (output.overshoot ?? 0), limit / 4);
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
    const ceilings = strip.balance.map((_, die) => ceiling(strip, die, output, roundingOf(output)));
    const shares = strip.balance.map((balance, die) => ceilings[die] * balance);
    // Loads count in the current of the strongest die.
    const strengths = ceilings.map((share, die) => share * scaleOf(strip, die, output));
    const most = Math.max(...strengths) || 1;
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
      weights: strip.balance.map((balance, die) =>
        Math.ceil(balance * (strengths[die] / most) * WEIGHT_RANGE),
      ),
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

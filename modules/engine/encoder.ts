/**
 * From pixels to a chip's codes in one pass: curve, white balance, brightness, power limit and
 * wiring. Each is applied here and nowhere else, so nothing is rounded twice.
 */
import type { Strip } from "../base/board.js";
import type { Output } from "../base/output.js";
import type { Color } from "../effects/color.js";
import type { Room } from "./compose.js";
import { lightOf } from "./curve.js";
import {
  FULL_LOAD,
  FULL_WEIGHT,
  type Loops,
  rgbLoops,
  rgbwLoops,
  singleLoops,
  type Target,
} from "./encode-loops.js";

/** The most by which a pattern controller passes the peak that it was given. */
const BREATH_ROUNDING = 1 / 126;

/** The most by which a step of `rootCodes` passes the light that a load counts. */
const ROOT_ROUNDING = 1 / 2000;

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
  return output.rounding + 0.5 / (output.codes.length - 1) + ROOT_ROUNDING;
}

/** Whether the LEDs share out the channels in runs of one length, each with its dies in one order. */
function isPacked(channels: readonly (readonly number[])[]): boolean {
  const dies = channels.length;
  const [firsts] = channels;
  return channels.every((row) =>
    row.every(
      (at, led) =>
        at < dies * row.length && at === firsts[led] - (firsts[led] % dies) + (row[0] % dies),
    ),
  );
}

/** See `Tables`. A tint's strongest part is the white die's full light. */
function tintOf({ type, white = 0xffffff, balance }: Strip): number[] {
  const parts = [16, 8, 0].map((shift) => lightOf(((white >> shift) & 255) * 4));
  const most = Math.max(...parts);
  const isOut = type !== "rgbw" || balance[3] === 0 || most === 0;
  return parts.map((part) => (isOut ? 0 : Math.round((256 * part) / most)));
}

/** Encodes for one arrangement of LEDs. Segments that are wired and rated alike share one. */
export class Encoder implements Room {
  readonly encode: Loops["encode"];
  readonly encodeFade: Loops["encodeFade"];
  /** How many LEDs. */
  readonly count: number;
  /** The channels of one LED, where LED n has the nth such run. Otherwise 0. */
  readonly stride: number;
  /** The average mA of one unit of load at full brightness. */
  readonly unit: number;
  readonly mixed: Int32Array;
  readonly before: Int32Array;
  /** `channels[colour][led]`, counted from the segment's first channel. */
  readonly channels: readonly (readonly number[])[];
  /** The most mA that rounding can add to all its LEDs: in a frame, and in a breath on the chips. */
  readonly reserve: number;
  readonly breathReserve: number;
  /** For each die, the highest peak that a pattern controller may be given. */
  readonly breathCeilings: readonly number[];
  /** Whether the LEDs have such runs in any order. No other LED's channel lies among them then. */
  readonly packed: boolean;
  /** The share of full scale that its strongest die has at full light. */
  private readonly share: number;
  /** One LED that is on no chip, on which the colours of breaths are tried. */
  declare private probe: Target | undefined;

  constructor(strip: Strip, channels: readonly (readonly number[])[], output: Output) {
    const rounding = roundingOf(output);
    const ceilings = strip.balance.map((_, die) => ceiling(strip, die, output, rounding));
    const shares = strip.balance.map((balance, die) => ceilings[die] * balance);
    // Loads count in the current of the strongest die.
    const strengths = ceilings.map((share, die) => share * scaleOf(strip, die, output));
    const most = Math.max(...strengths) || 1;
    const count = (this.count = channels[0].length);
    const fullCurrent = output.peakCurrent * output.duty;
    this.channels = channels;
    this.packed = isPacked(channels);
    const inOrder = channels[0].every((at, led) => Math.floor(at / channels.length) === led);
    this.stride = this.packed && inOrder ? channels.length : 0;
    this.unit = (most * fullCurrent) / FULL_LOAD;
    this.mixed = new Int32Array(count);
    this.before = new Int32Array(count);
    this.reserve = rounding * fullCurrent * channels.length * count;
    this.breathReserve = (rounding + BREATH_ROUNDING) * fullCurrent * channels.length * count;
    this.breathCeilings = shares.map((_, die) => ceiling(strip, die, output, BREATH_ROUNDING));
    this.share = Math.max(...shares);
    const loops = { rgb: rgbLoops, rgbw: rgbwLoops, single: singleLoops }[strip.type]({
      codes: output.rootCodes,
      channels,
      shares,
      weights: strip.balance.map(
        (balance, die) => Math.ceil(balance * (strengths[die] / most) * FULL_WEIGHT) | 0,
      ),
      tint: tintOf(strip),
    });
    this.encode = loops.encode;
    this.encodeFade = loops.encodeFade;
  }

  /** The mA that all its LEDs draw in one colour at full brightness. It uses `compose`'s room. */
  demandOf(color: Color): number {
    const { mixed, before: levels } = this;
    this.probe ??= { levels, scale: 0, shown: [0], loads: [0], load: 0, first: 0, last: 0 };
    mixed[0] = color;
    this.encode(this.probe, mixed, 1);
    return this.probe.load * this.count * this.unit;
  }

  /** About the share of full scale that a colour's brightest part has at full brightness. */
  shareOf(color: Color): number {
    const level = Math.max(color >> 20, (color >> 10) & 1023, color & 1023);
    return this.share * lightOf(level);
  }
}

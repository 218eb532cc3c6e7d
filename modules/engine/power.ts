/** The power limit: one factor on all light, so that hues stay as they are. */
import type { Board } from "../base/board.js";
import type { Output } from "../base/output.js";
import { roundingOf } from "./encoder.js";
import type { Segment } from "./segment.js";

/** The most by which a pattern controller passes the peak that it was given. */
export const BREATH_ROUNDING = 1 / 126;

/** The limit moves in steps under 1 %, so that a moving picture seldom has to be encoded twice. */
const STEPS = 128;

function fullCurrent({ peakCurrent, duty }: Output): number {
  return peakCurrent * duty;
}

/**
 * The mA that pictures may ask for: the budget, less all that rounding to the chips' codes can
 * add. Rounding at most quadruples a current, which bounds the reserve of a tiny budget.
 */
export function allowance({ budget }: Board, segments: readonly Segment[]): number {
  let reserve = 0;
  for (const { port, strip, loads, breathing } of segments) {
    const rounding = roundingOf(port.output) + (breathing ? BREATH_ROUNDING : 0);
    reserve += rounding * fullCurrent(port.output) * strip.channels.length * loads.length;
  }
  return Math.max(budget - reserve, budget / 4);
}

/** The factor for a picture that asks for `demand` mA at full brightness, and more than allowed. */
export function limit(brightness: number, demand: number, allowed: number): number {
  return (brightness * STEPS) / Math.ceil((STEPS * brightness * demand) / allowed);
}

/** The power limit: one factor on all light, so that hues stay as they are. */
import type { Board } from "../base/board.js";
import type { Output } from "../base/output.js";
import type { Color } from "../effects/color.js";
import { roundingOf } from "./encoder.js";
import type { Picture } from "./picture.js";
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

/** Whether a segment counts for other than its levels, so that `limit` is not enough. */
export function isUncertain({ port, held, breathing, layers }: Segment): boolean {
  if (!port.online && held > 0) return true;
  return (
    !breathing && layers.some(({ picture, fade }) => picture?.play.times ?? fade?.from?.play.times)
  );
}

/** The peak in mA of the chips' breath that shows, once `picture` lies over one of `below`. */
function peakWith(segment: Segment, picture: Picture | undefined, below: number): number {
  if (!picture) return below;
  const { times, values, opaque } = picture.play;
  if (times) return segment.encoder.demandOf(values.color as Color);
  return opaque ? 0 : below;
}

/**
 * A breath of the chips counts at its peak also while software draws it, or its brightness would
 * jump at each hand-over. In a fade, the peak comes and goes with the breath.
 */
function standInPeak(segment: Segment, now: number): number {
  const layers = segment.layers;
  let peak = 0;
  for (let i = 0; i < layers.length; i++) {
    const { picture, fade } = layers[i];
    const from = fade?.frozen ? 0 : peakWith(segment, fade?.from, peak);
    peak = peakWith(segment, picture, peak);
    if (fade && now < fade.end)
      peak += ((from - peak) * (fade.end - now)) / (fade.end - fade.start);
  }
  return peak;
}

function limitIfOver(brightness: number, demand: number, allowed: number): number {
  if (demand * brightness <= allowed) return brightness;
  return allowed > 0 ? limit(brightness, demand, allowed) : 0;
}

/**
 * The factor while a segment `isUncertain`. It holds the budget both for the picture that an
 * offline chip may still show, and for the one that it will get when it is back.
 */
export function carefulLimit(
  segments: readonly Segment[],
  brightness: number,
  allowed: number,
  now: number,
): number {
  let demand = 0;
  let online = 0;
  let left = allowed;
  for (let i = 0; i < segments.length; i++) {
    const segment = segments[i];
    const counted = Math.max(segment.demand, standInPeak(segment, now));
    demand += counted;
    if (segment.port.online) online += counted;
    else left -= segment.held;
  }
  const scale = limitIfOver(brightness, demand, allowed);
  return online > 0 ? Math.min(scale, limitIfOver(brightness, online, left)) : scale;
}

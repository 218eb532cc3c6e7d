/** What the power budget allows one frame: a cap on all light alike, so that hues stay. */
import type { Board } from "../base/board.js";
import type { Color } from "../effects/color.js";
import { breathe } from "../effects/pulses.js";
import type { Picture } from "./picture.js";
import type { Segment } from "./segment.js";

/**
 * The mA that pictures may ask for: the budget, less all that rounding to the chips' codes can
 * add. Rounding at most quadruples a current, which bounds the reserve of a tiny budget.
 */
export function allowance({ budget }: Board, segments: readonly Segment[]): number {
  let reserve = 0;
  for (let i = 0; i < segments.length; i++) {
    const { encoder, peak } = segments[i];
    reserve += peak > 0 ? encoder.breathReserve : encoder.reserve;
  }
  return Math.max(budget - reserve, budget / 4);
}

function peakOf({ encoder }: Segment, picture: Picture | undefined): number {
  if (picture?.look.effect !== breathe) return 0;
  return encoder.demandOf(picture.look.values.color as Color);
}

/**
 * Notes a segment's `peak`. A breath counts at its peak all the time: the chips run theirs without
 * frames, and one in software would otherwise have its top cut off.
 */
export function notePeak(segment: Segment): void {
  const layers = segment.layers;
  segment.peak = 0;
  for (let i = 0; i < layers.length; i++) {
    const peak = peakOf(segment, layers[i].picture) || peakOf(segment, layers[i].fade?.from);
    if (peak > segment.peak) segment.peak = peak;
  }
}

/** The share of a breath that shows, once `picture` lies over the share `below`. */
function breathShare(picture: Picture | undefined, below: number): number {
  if (!picture) return below;
  const { effect, opaque, opacity } = picture.look;
  if (effect === breathe) return Math.max(below, opacity);
  return opaque ? 0 : below;
}

/** In a fade, the peak comes and goes with the breath. */
function counted({ layers, peak, demand }: Segment, now: number): number {
  if (peak <= demand) return demand;
  let share = 0;
  for (let i = 0; i < layers.length; i++) {
    const { picture, fade } = layers[i];
    const from = fade?.frozen ? 0 : breathShare(fade?.from, share);
    share = breathShare(picture, share);
    if (fade && now < fade.end) {
      share += ((from - share) * (fade.end - now)) / (fade.end - fade.start);
    }
  }
  return Math.max(demand, share * peak);
}

/**
 * The highest cap that holds `allowed` mA. With `asShown`, an offline chip counts with what it may
 * still show, and without it with the picture that it will get when it is back.
 */
export function capFor(
  segments: readonly Segment[],
  brightness: number,
  allowed: number,
  now: number,
  asShown: boolean,
): number {
  let ordinary = 0;
  let urgent = 0;
  for (let i = 0; i < segments.length; i++) {
    const segment = segments[i];
    if (asShown && !segment.port.online) allowed -= segment.held;
    else if (segment.urgent) urgent += counted(segment, now);
    else ordinary += counted(segment, now) * segment.weight;
  }
  if (ordinary + urgent === 0) return 1;
  const cap = Math.max(0, allowed) / (ordinary + urgent);
  // What a low brightness saves on the ordinary LEDs goes to the urgent ones.
  return urgent > 0 && cap > brightness ? (allowed - ordinary * brightness) / urgent : cap;
}

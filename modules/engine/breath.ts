/** The breath that the chips' pattern controllers make: straight ramps of light, and two holds. */
import type { BreathTimes } from "../base/output.js";

/** One rhythm. The looks that share it share their controllers. */
export interface Breath extends BreathTimes {
  readonly period: number;
  /** A time of the clock at which it begins to rise. */
  readonly start: number;
}

export function breathOf({ rise, on, fall, off }: BreathTimes, start: number): Breath {
  return { rise, on, fall, off, period: rise + on + fall + off, start };
}

/** Its share of the peak `time` after its start, from 0 to 1. */
export function lightAt({ rise, on, fall, period }: Breath, time: number): number {
  const phase = time % period;
  if (phase < rise) return phase / rise;
  return phase <= rise + on ? 1 : Math.max(0, 1 - (phase - rise - on) / fall);
}

/**
 * The breath with new times that goes on from `old` at `now` with the same light. The same share of
 * the period would not do, since the holds take another share of it.
 */
export function retimed(old: Breath, times: BreathTimes, now: number): Breath {
  const from = [old.rise, old.on, old.fall, old.off];
  const to = [times.rise, times.on, times.fall, times.off];
  if (from.every((length, stage) => length === to[stage])) return old;
  const breaths = Math.floor((now - old.start) / old.period);
  let left = now - old.start - breaths * old.period;
  let elapsed = breaths * (to[0] + to[1] + to[2] + to[3]);
  for (let stage = 0; stage < 4 && left > 0; stage++) {
    elapsed += left < from[stage] ? (to[stage] * left) / from[stage] : to[stage];
    left -= from[stage];
  }
  return breathOf(times, now - elapsed);
}

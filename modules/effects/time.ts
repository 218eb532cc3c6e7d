/** From elapsed time to where an effect stands. All stay exact far past 2^31 ms. */

export const TURN = 2 * Math.PI;

/** How far `time` is through its period, from 0 to just under 1. */
export function phase(time: number, period: number): number {
  return (time % period) / period;
}

/** From 0 up to 1 and back, smoothly, as `at` goes from 0 to 1. */
export function swell(at: number): number {
  return 0.5 - 0.5 * Math.cos(at * TURN);
}

/**
 * The n for which `n * length <= time < (n + 1) * length`, rounding included: an effect that is
 * woken at the edge that it named must find itself past that edge.
 */
export function stepAt(time: number, length: number): number {
  const step = Math.round(time / length);
  return step * length > time ? step - 1 : step;
}

/** For `next`, in an effect that only changes with its options. */
export function never(): number {
  return Infinity;
}

/** A number from 0 to just under 1 that looks random, and is the same for the same two integers. */
export function chance(a: number, b: number): number {
  let bits = Math.imul(a, 0x9e3779b1) ^ Math.imul(b + 1, 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  bits = Math.imul(bits ^ (bits >>> 13), 0x2c1b3c6d);
  return (bits >>> 8) / 0x1000000;
}

/** Wanders smoothly from 0 to 1, through a new random value at each whole `at`. */
export function noise(at: number, seed: number): number {
  const step = Math.floor(at);
  const from = chance(step, seed);
  const part = at - step;
  return from + (chance(step + 1, seed) - from) * part * part * (3 - 2 * part);
}

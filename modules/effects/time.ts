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

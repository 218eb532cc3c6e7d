/** Numbers that look random, yet follow from their arguments alone. */

/** A `scramble` is below this. */
export const SCRAMBLES = 0x1000000;

// As signed integers, which XS need not convert at each use.
export const FIRST_FACTOR = 0x9e3779b1 | 0;
export const SECOND_FACTOR = 0x7feb352d;
export const MIXING_FACTOR = 0x846ca68b | 0;
export const LAST_FACTOR = 0x2c1b3c6d;

/** Looked up once, and not at each call. */
export const imul = Math.imul;

/** A whole number that looks random, and is the same for the same 32 bits. */
export function scramble(bits: number): number {
  bits = imul(bits ^ (bits >>> 15), MIXING_FACTOR);
  return imul(bits ^ (bits >>> 13), LAST_FACTOR) >>> 8;
}

/** A number from 0 to just under 1 that looks random, and is the same for the same two integers. */
export function chance(a: number, b: number): number {
  return scramble(imul(a, FIRST_FACTOR) ^ imul(b + 1, SECOND_FACTOR)) / SCRAMBLES;
}

/** Wanders smoothly from 0 to 1, through a new random value at each whole `at`. */
export function noise(at: number, seed: number): number {
  const step = Math.floor(at);
  const from = chance(step, seed);
  const part = at - step;
  return from + (chance(step + 1, seed) - from) * part * part * (3 - 2 * part);
}

/** From light to DIM and FADE. The chip gives `DIM / 63 * (FADE + 1) / 256`, but 0 at FADE 0. */
import { FULL_DIM, FULL_FADE } from "./map.js";

const FADE_STEPS = FULL_FADE + 1;
const PAIR_STEPS = FULL_DIM * FADE_STEPS;

export function fadeShare(fade: number): number {
  return fade === 0 ? 0 : (fade + 1) / FADE_STEPS;
}

/** A pair is `DIM | FADE << 8`: its two bytes in the order of the wire, on a little-endian host. */
export function pairShare(pair: number): number {
  return ((pair & FULL_DIM) / FULL_DIM) * fadeShare(pair >> 8);
}

/**
 * DIM reaches the chip one byte before FADE, so for 22 us an LED shows the new DIM with the old
 * FADE. Choosing the most exact pair would make DIM jump about, and a ramp would sparkle. Here DIM
 * only rises with the light, in steps of 1, and the power 0.75 shares the range between the two so
 * that dark colours keep fine steps.
 */
function pairFor(product: number): number {
  if (product === 0) return 0;
  const dim = Math.ceil(FULL_DIM * (product / PAIR_STEPS) ** 0.75);
  return dim | (Math.max(1, Math.round(product / dim) - 1) << 8);
}

/** The FADE, at full DIM, for each 256th of full scale. */
export const FADE_CODES = Uint8Array.from({ length: FADE_STEPS + 1 }, (_, step) =>
  step < 2 ? step : step - 1,
);
export const FADE_ROUNDING = 1 / FADE_STEPS;

/** The pair for each value of `DIM * (FADE + 1)`. */
export const PAIR_CODES = Uint16Array.from({ length: PAIR_STEPS + 1 }, (_, step) => pairFor(step));
/** Half a step of FADE at full DIM. */
export const PAIR_ROUNDING = 0.5 / FADE_STEPS;

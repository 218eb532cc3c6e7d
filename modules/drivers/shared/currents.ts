import { refuse } from "../../base/check.js";

/** `Output.codes` for a chip whose current is `code / top` of full scale. Call it at top level. */
export function linearCodes(top: number): Uint8Array {
  return Uint8Array.from({ length: top + 1 }, (_, code) => code);
}

/**
 * `Output.rootCodes`: 2,048 codes, each for the middle of its step of the light's square root. The
 * darkest steps are the finest, as the eye wants them. Call it at top level.
 */
export function byRoot(codes: Uint8Array | Uint16Array): readonly number[] {
  const top = codes.length - 1;
  const codeAt = (step: number): number => codes[Math.round(top * ((step + 0.5) / 2048) ** 2)];
  return Object.freeze(Array.from({ length: 2048 }, (_, step) => codeAt(step)));
}

/**
 * The index in `steps`, in any order, of the largest current that is not above `limit`. If all are
 * above it, the index of the smallest. Of two equal steps it takes the first.
 */
export function stepWithin(steps: readonly number[], limit: number): number {
  const within = steps.filter((step) => step <= limit);
  return steps.indexOf(within.length > 0 ? Math.max(...within) : Math.min(...steps));
}

/** Checks the setting `current`. `finer` is the method that takes an LED below the least. */
export function checkCurrent(
  chip: string,
  current: unknown,
  least: number,
  most: number,
  finer: string,
): void {
  if (typeof current === "number" && current >= least && current <= most) return;
  const cure = typeof current === "number" && current < least ? ` (for less, use ${finer})` : "";
  refuse(`${chip} current`, `a number from ${least} to ${most} mA${cure}`, current);
}

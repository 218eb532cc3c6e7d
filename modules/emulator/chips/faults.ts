import { freeze } from "../../base/freeze.js";

/** `power-cycle` and `corrupt` happen in an instant; the others last. */
export const FAULTS = freeze([
  "undervoltage",
  "overheat",
  "nack",
  "power-cycle",
  "corrupt",
  "intn-stuck",
]);

export type FaultKind = (typeof FAULTS)[number];

/** Bytes that look random and are the same in every run. */
export function noise(seed: number): () => number {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) | 0) >>> 24;
}

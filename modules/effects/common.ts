/** Declarations that many of the built-in effects share. */
import { freeze } from "../base/freeze.js";
import type { ColorOption, NumberOption } from "./effect.js";

export const COLOR = freeze({ kind: "color", default: "white", description: "The light." });

export const BACKGROUND: ColorOption = freeze({
  kind: "color",
  default: "black",
  description: "What shows where the light is not.",
});

export const REVERSE = freeze({
  kind: "boolean",
  default: false,
  description: "Runs anticlockwise, or from the right.",
});

export const SEED = freeze({
  kind: "integer",
  default: 0,
  min: 0,
  max: 0xffffffff,
  description: "The same seed gives the same sequence.",
});

export function period(ms: number, description: string): NumberOption {
  return { kind: "number", default: ms, min: 10, max: 3_600_000, unit: "ms", description };
}

/** A number from 0 to 1. */
export function share(value: number, description: string): NumberOption {
  return { kind: "number", default: value, min: 0, max: 1, description };
}

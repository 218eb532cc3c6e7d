import type { Registers } from "../../bus/registers.js";
import { Core } from "../expander/core.js";
import { Expander, type ExpanderOptions, type ExpanderSettings } from "../expander/expander.js";
import { FULL_SCALE, LAYOUT } from "./layout.js";

export type AW9523BOptions = ExpanderOptions;
export type AW9523BSettings = ExpanderSettings;

/**
 * The AW9523B: 16 pins, each a `Digital`, part of a `DigitalBank`, or a constant-current LED sink.
 * P0_n is pin and channel n, and P1_n is 8 + n.
 */
export class AW9523B extends Expander {
  constructor(options: AW9523BOptions) {
    const makeCore = (registers: Registers): Core => new Core(LAYOUT, registers, true);
    super({ layout: LAYOUT, fullScale: FULL_SCALE, options: [], settings: [], makeCore }, options);
  }
}

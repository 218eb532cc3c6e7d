import type { ChipOptions } from "../../base/chip.js";
import { ExpanderChip } from "../expander/chip.js";
import { FULL_SCALE, LAYOUT } from "./layout.js";

/** The AW9523B as the robot runs it. P0_n is channel n, and P1_n is channel 8 + n. */
export class AW9523BChip extends ExpanderChip {
  constructor(options: ChipOptions) {
    super(LAYOUT, FULL_SCALE, true, options);
  }
}

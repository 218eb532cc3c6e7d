import type { ChipOptions } from "../../base/chip.js";
import { ExpanderChip } from "../expander/chip.js";
import { checkFullScale, LAYOUT } from "./layout.js";

/**
 * The AW9106 as the robot runs it. It offers no `breather`: by the datasheet, BLINK always peaks at
 * the full range, so it could keep neither a colour nor a power limit. The plain part has no ID.
 */
export class AW9106Chip extends ExpanderChip {
  constructor(options: ChipOptions) {
    super(LAYOUT, checkFullScale(options.fullScale), false, options);
  }
}

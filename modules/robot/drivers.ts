import type { Drivers } from "../base/chip.js";
import { AW20036Chip } from "../drivers/aw20036/chip.js";
import { AW20144Chip } from "../drivers/aw20144/chip.js";
import { AW9106Chip } from "../drivers/aw9106/chip.js";
import { AW9523BChip } from "../drivers/aw9523b/chip.js";
import { AW9818Chip } from "../drivers/aw9818/chip.js";

/** All five drivers. A build that passes the robot fewer links fewer. */
export const DRIVERS: Drivers = Object.freeze({
  AW20036: AW20036Chip,
  AW20144: AW20144Chip,
  AW9818: AW9818Chip,
  AW9523B: AW9523BChip,
  AW9106: AW9106Chip,
});

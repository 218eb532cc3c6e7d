/**
 * The A2 robot, for plain `mcconfig`. This module is preloaded, so the board file is checked on
 * the computer, and only the result runs. `npm run flash` and `npm run sim` generate one like it.
 */
import a2 from "awlights/boards/a2";
import { freeze } from "awlights/modules/base/freeze";
import { AW20036Chip } from "awlights/modules/drivers/aw20036/chip";
import { resolveBoard } from "awlights/modules/robot/board/resolve";
import type { Setup } from "../shared/setup.js";

export const setup: Setup = freeze({
  board: resolveBoard(freeze(a2)),
  drivers: { AW20036: AW20036Chip },
});

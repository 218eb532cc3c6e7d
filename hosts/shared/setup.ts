import type { Board } from "../../modules/base/board.js";
import type { Drivers } from "../../modules/base/chip.js";
import type { Shows } from "../../modules/robot/shows/show.js";

/** What a host hands the firmware: the user's files, checked, and the drivers for them. */
export interface Setup {
  readonly board: Board;
  readonly drivers: Drivers;
  readonly states?: Shows;
  readonly shows?: Shows;
}

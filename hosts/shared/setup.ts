import type { Board } from "../../modules/base/board.js";
import type { Drivers } from "../../modules/base/chip.js";
import type { Effect } from "../../modules/effects/effect.js";
import type { Shows } from "../../modules/robot/shows/show.js";
import type { Logic } from "../../project.js";

/** What a host hands the firmware: the user's files, checked, and the drivers for them. */
export interface Setup {
  readonly board: Board;
  readonly drivers: Drivers;
  readonly states?: Shows;
  readonly shows?: Shows;
  /** Only a project has these four. */
  readonly effects?: readonly Effect[];
  readonly warnings?: Shows;
  readonly state?: string;
  readonly logic?: Logic;
}

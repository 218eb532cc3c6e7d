/** What the studio's server and its page tell each other of a project. */
import type { DefinitionKind } from "../../modules/robot/store/definition.js";
import type { Setup } from "./setup.js";

/** A JSON file of the project that holds its states, warnings or shows, or one of them. */
export interface DesignFile {
  /** From the project's folder, with forward slashes. */
  readonly path: string;
  readonly kind: DefinitionKind;
  /** For a file of one show: what the project calls it. */
  readonly name?: string;
  readonly text: string;
}

export interface ProjectNews {
  /** Counts the loads that succeeded. */
  readonly revision: number;
  /** Tells this project from another that was served at the same address. Absent without one. */
  readonly id?: string;
  readonly files: readonly DesignFile[];
  readonly data?: Pick<Setup, "states" | "warnings" | "shows" | "state">;
  /** Where each line of project.js came from. */
  readonly places?: readonly string[];
  /** The mistakes of the last save, if it had any. The rest is then from the load before. */
  readonly error?: string;
}

export const SAVE_PATH = "/save";

/** The page puts this to SAVE_PATH. */
export interface Save {
  /** The project's `id`. */
  readonly project: string;
  readonly path: string;
  /** What the page takes the file to hold now. If it holds something else, nothing is written. */
  readonly base: string;
  readonly text: string;
}

/** A user's whole robot as one value, which every host starts in the same way. */
import { type Firmware, main, type MainOptions } from "./main.js";
import { checkCallback, checkKeys, checkObject, checkText } from "./modules/base/check.js";
import { freeze } from "./modules/base/freeze.js";
import type { Effect } from "./modules/effects/effect.js";
import { withBuiltIn } from "./modules/effects/table.js";
import type { RobotEvent } from "./modules/robot/events.js";
import type { ShowsFile } from "./modules/robot/shows/show.js";
import type { TypedRobot } from "./modules/robot/typed.js";

export interface Logic<Effects extends readonly Effect[] = readonly Effect[]> {
  /** Called once after each start, when the robot is in its start state. */
  start?(robot: TypedRobot<Effects>): void;
  /** Hears every event. They all go to the UART as well. */
  onEvent?(event: RobotEvent, robot: TypedRobot<Effects>): void;
}

export interface Project<
  Effects extends readonly Effect[] = readonly Effect[],
> extends Logic<Effects> {
  /** What a board file holds. The tools check it, before anything runs. */
  readonly board: object;
  /** These four add to the built-in ones, or replace those of the same name. */
  readonly effects?: Effects;
  readonly states?: ShowsFile;
  readonly warnings?: ShowsFile;
  readonly shows?: ShowsFile;
  /** The state to start in, unless one is saved. "boot" by default. */
  readonly state?: string;
}

const KEYS = freeze("board effects states warnings shows state start onEvent".split(" "));

/** The default export of a project's module. It is frozen, so that it can lie in flash. */
export function defineProject<const Effects extends readonly Effect[] = readonly []>(
  project: Project<Effects>,
): Project<Effects> {
  checkKeys("project key", checkObject("a project", project), KEYS);
  checkObject("board", project.board);
  withBuiltIn(project.effects);
  if (project.state !== undefined) checkText("state", project.state);
  checkCallback("start", project.start);
  checkCallback("onEvent", project.onEvent);
  return freeze(project);
}

export interface StartOptions extends MainOptions {
  readonly logic?: Logic;
}

/** `main`, with a project's logic joined to the robot. */
export function startFirmware({ logic, ...options }: StartOptions): Firmware {
  if (!logic) return main(options);
  // Events come from a timer, and so never before `main` has returned.
  const firmware = main({ ...options, onEvent: (event) => logic.onEvent?.(event, firmware.robot) });
  try {
    logic.start?.(firmware.robot);
  } catch (error) {
    firmware.close();
    throw error;
  }
  return firmware;
}

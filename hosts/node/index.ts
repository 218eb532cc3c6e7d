/** What the package has for programs on Node, as "awlights/node". */
import type { EmulatedBoard } from "../../modules/emulator/board.js";
import type { Robot } from "../../modules/robot/robot.js";
import { Rig } from "../shared/rig.js";
import { InputError } from "../shared/text/input-error.js";
import { readJson } from "./files/read-text.js";
import { loadProject } from "./project/load.js";
import { loadSetup } from "./setup.js";

/** JSON as people save it: comments, trailing commas, a BOM, UTF-16. Errors name the line. */
export function readJsonFile(path: string): unknown {
  return readJson(path).value;
}

export interface EmulatedProject {
  readonly robot: Robot;
  readonly emulated: EmulatedBoard;
  /** The replies and events that have left the UART, parsed. */
  readonly lines: readonly Record<string, unknown>[];
}

/** Starts a project afresh on its emulated board: that module, or else the working folder's. */
export async function emulateProject(module?: string): Promise<EmulatedProject> {
  const project = await loadProject(module);
  if (!project) throw new InputError('There is no project here: no package.json has "awlights".');
  const lines: Record<string, unknown>[] = [];
  const onLine = (line: string): void => void lines.push(JSON.parse(line));
  const { robot, emulated } = new Rig(loadSetup({}, {}, project), { onLine });
  return { robot, emulated, lines };
}

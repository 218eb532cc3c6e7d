/** `awlights check`: finds the mistakes in board, show, states and scenario files. */
import type { Board } from "../../modules/base/board.js";
import { checkScenario } from "./files/check-scenario.js";
import { identify, type FileKind } from "./files/identify.js";
import { InputError, loadBoard, loadShow, printWarning, readJsonLines } from "./files/index.js";
import { type LoadedProject, loadProject } from "./project/load.js";
import { loadSetup } from "./setup.js";

/** The files that others are held against, as `run` would be given them. */
interface Context {
  readonly board: string | undefined;
  readonly loaded: LoadedProject | undefined;
  states?: string;
  readonly show: string[];
  /** What the boards have drawn, to be told after the mistakes. */
  readonly warnings: string[];
}

/** Each kind may refer to those before it. */
const ORDER: readonly FileKind[] = ["board", "states", "show", "scenario"];

function attempt<T>(read: () => T): T | InputError {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

function describeBoard({ name, chips, strips, zones }: Board): string {
  const leds = strips.reduce((sum, { channels }) => sum + channels[0].length, 0);
  const parts = [count(chips.length, "chip"), count(leds, "LED"), count(zones.length, "zone")];
  return `board "${name}" with ${parts.join(", ")}`;
}

/** Says what a good file holds, and adds it to `context`. Throws an InputError for a bad one. */
function checkFile(path: string, kind: FileKind, context: Context): string {
  const onWarning = (line: string): void => void context.warnings.push(line);
  const { loaded } = context;
  const warningNames = Object.keys(loaded?.project.warnings ?? {});
  if (kind === "board") return describeBoard(loadBoard(path, { onWarning, warningNames }));
  const base = attempt(() => loadSetup({ board: context.board }, {}, loaded));
  if (base instanceof InputError && loaded) throw base;
  if (base instanceof InputError) {
    throw new InputError(`${path}: not checked, since the board ${context.board} has mistakes`);
  }
  const { board, effects } = base;
  const against = `for board "${board.name}"`;
  if (kind === "states") {
    const { states = {} } = loadSetup({ board: context.board, states: path }, {}, loaded);
    context.states ??= path;
    return `${count(Object.keys(states).length, "state")} ${against}`;
  }
  if (kind === "show") {
    const { steps, next } = loadShow(path, board, effects);
    // Only a robot knows its states.
    if (next !== undefined) loadSetup({ ...context, show: [path] }, {}, loaded);
    context.show.push(path);
    return `show of ${count(steps.length, "step")} ${against}`;
  }
  const lines = readJsonLines(path);
  checkScenario(lines, loadSetup(context, {}, loaded));
  return `scenario of ${count(lines.length, "line")} ${against}`;
}

/**
 * Checks every file, and returns the exit status. The others are held against `options.board`, or
 * else the first board among the files, or else the default board.
 */
export function checkCommand(
  paths: string[],
  options: { board?: string },
  loaded?: LoadedProject,
): number {
  const mistakes: string[] = [];
  const report = ({ message }: InputError): void => {
    mistakes.push(message);
    console.error(message);
  };

  const kinds = new Map<string, FileKind>();
  if (options.board !== undefined) kinds.set(options.board, "board");
  for (const path of paths.filter((path) => path !== options.board)) {
    const kind = attempt(() => identify(path));
    if (kind instanceof InputError) report(kind);
    else kinds.set(path, kind);
  }
  const pathsOf = (kind: FileKind): string[] =>
    [...kinds.keys()].filter((path) => kinds.get(path) === kind);

  const context = { board: pathsOf("board").at(0), loaded, show: [], warnings: [] };
  for (const kind of ORDER) {
    for (const path of pathsOf(kind)) {
      const result = attempt(() => checkFile(path, kind, context));
      if (result instanceof InputError) report(result);
      else if (paths.includes(path)) console.log(`${path}: ok, ${result}`);
    }
  }
  context.warnings.forEach(printWarning);
  if (
    !context.board &&
    !loaded &&
    mistakes.some((text) => /unknown (zone|button)|no chip at/.test(text))
  ) {
    console.error("These were checked against the default board; give --board FILE for another.");
  }
  return mistakes.length > 0 ? 2 : 0;
}

/** `awlights check`: the files, with a project's effects and states; without files, the project. */
export async function checkAll(
  paths: string[],
  options: { board?: string; project?: string },
): Promise<number> {
  const isModule = (path: string): boolean => /\.m?[jt]s$/.test(path);
  const loaded = await loadProject(options.project ?? paths.find(isModule));
  const files = paths.filter((path) => !isModule(path));
  if (!loaded && files.length === 0) {
    throw new InputError("There is no project here; name the files to check, or give --project.");
  }
  if (loaded && (files.length === 0 || paths.some(isModule))) {
    const { board } = loadSetup(options, { onWarning: printWarning }, loaded);
    console.log(`${loaded.entry}: ok, project for ${describeBoard(board)}`);
  }
  return files.length > 0 ? checkCommand(files, options, loaded) : 0;
}

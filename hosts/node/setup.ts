/** The options that choose the user's files, for `run`, `flash` and `sim`. */
import { parse } from "node:path";
import type { Command } from "commander";
import type { Board } from "../../modules/base/board.js";
import { FileError, type Problem } from "../../modules/base/file-error.js";
import { findName } from "../../modules/base/names.js";
import { checkBoard } from "../../modules/robot/board/resolve.js";
import { DRIVERS } from "../../modules/robot/drivers.js";
import { type Shows, withoutSchema } from "../../modules/robot/shows/show.js";
import { WARNINGS } from "../../modules/robot/shows/warnings.js";
import { withPlaces } from "../shared/places.js";
import { Rig } from "../shared/rig.js";
import type { Setup } from "../shared/setup.js";
import { TextError } from "../shared/text/input-error.js";
import type { Json } from "../shared/text/json.js";
import { type BoardOptions, InputError, loadBoard } from "./files/index.js";
import { readJson } from "./files/read-text.js";
import type { LoadedProject } from "./project/load.js";

export interface SetupOptions {
  readonly project?: string;
  readonly board?: string;
  readonly states?: string;
  readonly show?: readonly string[];
}

/** For an option that may be given again. */
export function collect(file: string, files: string[] = []): string[] {
  return [...files, file];
}

export function addSetupOptions(command: Command): Command {
  return command
    .option("--project <module>", "a project's module (default: the one that package.json names)")
    .option("--board <file>", "the board file (default: the project's, or else the A2 robot)")
    .option("--states <file>", "your own states, added to the built-in ones")
    .option("--show <file>", "a show to add; may be repeated", collect);
}

/** A show without a name has its file's. */
export function readShows(paths: readonly string[]): Map<string, Json> {
  const shows = new Map<string, Json>();
  for (const json of paths.map(readJson)) {
    const given = (json.value as { name?: unknown } | null)?.name;
    const name = typeof given === "string" ? given : parse(json.file).name;
    const other = shows.get(findName(name, [...shows.keys()]) ?? name);
    if (other) throw new InputError(`${json.file}: ${other.file} is also named "${name}"`);
    shows.set(name, json);
  }
  return shows;
}

export function readStates(path: string): Json {
  const json = readJson(path);
  const { value } = json;
  const isObject = value instanceof Object && !Array.isArray(value);
  if (isObject && !Array.isArray((value as Shows).steps)) return json;
  const message = isObject
    ? 'this is one show; give it with --show, or make it a state, as in {"idle": {...}}'
    : 'states are one object of shows by name, as in {"idle": {...}}';
  throw new TextError(path, [json.locate({ path: [], message })]);
}

function boardOf(
  loaded: LoadedProject,
  { mcu, onWarning, warningNames = [] }: BoardOptions,
): Board {
  const locate = ({ path, message }: Problem, label?: string): string =>
    loaded.locate({ path: ["board", ...path], message }, label);
  try {
    const options = { mcu, warningNames: [...Object.keys(WARNINGS), ...warningNames] };
    const { board, warnings } = checkBoard(loaded.project.board, options);
    for (const warning of warnings) onWarning?.(locate(warning, "warning: "));
    return board;
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new InputError(error.problems.map((problem) => locate(problem)).join("\n"));
  }
}

function baseSetup(path: string | undefined, options: BoardOptions, loaded?: LoadedProject): Setup {
  if (!loaded) return { board: loadBoard(path, options), drivers: DRIVERS };
  const { project } = loaded;
  const { state = "boot" } = project;
  const { effects, logic } = withPlaces(project, (error) => loaded.blame(error));
  const [states, warnings, shows] = [project.states, project.warnings, project.shows].map(
    (file) => file && withoutSchema(file),
  );
  const known = { ...options, warningNames: Object.keys(warnings ?? {}) };
  const board = path === undefined ? boardOf(loaded, known) : loadBoard(path, known);
  return { board, drivers: DRIVERS, effects, states, warnings, shows, state, logic };
}

/** Reads and checks the files, which add to a project. A mistake is an InputError with its place. */
export function loadSetup(
  options: SetupOptions,
  boardOptions: BoardOptions = {},
  project?: LoadedProject,
): Setup {
  const base = baseSetup(options.board, boardOptions, project);
  const states = options.states === undefined ? undefined : readStates(options.states);
  const shows = readShows(options.show ?? []);
  if (!project && !states && shows.size === 0) return base;

  const added = Object.fromEntries([...shows].map(([name, { value }]) => [name, value])) as Shows;
  const setup = {
    ...base,
    states: states ? { ...base.states, ...withoutSchema(states.value as Shows) } : base.states,
    shows: shows.size > 0 ? { ...base.shows, ...added } : base.shows,
  };
  const locate = (problem: Problem): string | undefined => {
    const [kind, name, ...rest] = problem.path;
    const inStates = kind === "states" && Object.hasOwn(Object(states?.value), name);
    const json = inStates ? states : kind === "shows" ? shows.get(String(name)) : undefined;
    if (!json) return project?.locate(problem);
    const path = inStates ? [name, ...rest] : rest;
    return new TextError(json.file, [json.locate({ ...problem, path })]).message;
  };
  try {
    // The firmware is the judge: what it would refuse at boot must not reach a robot.
    new Rig(setup).robot.close();
  } catch (error) {
    if (error instanceof FileError) throw new InputError(error.problems.map(locate).join("\n"));
    throw project?.blame(error) ?? error;
  }
  return setup;
}

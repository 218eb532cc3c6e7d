/** The options that choose the user's files, for `run`, `flash` and `sim`. */
import { parse } from "node:path";
import type { Command } from "commander";
import { FileError } from "../../modules/base/file-error.js";
import { findName } from "../../modules/base/names.js";
import { DRIVERS } from "../../modules/robot/drivers.js";
import type { Shows } from "../../modules/robot/shows/show.js";
import { Rig } from "../shared/rig.js";
import type { Setup } from "../shared/setup.js";
import { TextError } from "../shared/text/input-error.js";
import { type Json, parseJson } from "../shared/text/json.js";
import { type BoardOptions, InputError, loadBoard } from "./files/index.js";
import { readText } from "./files/read-text.js";

export interface SetupOptions {
  readonly board?: string;
  readonly states?: string;
  readonly show?: readonly string[];
}

export function addSetupOptions(command: Command): Command {
  return command
    .option("--board <file>", "the board file (default: the A2 robot)")
    .option("--states <file>", "your own states, added to the built-in ones")
    .option("--show <file>", "a show to add; may be repeated", (file, files: string[] = []) => [
      ...files,
      file,
    ]);
}

function readJson(path: string): Json {
  return parseJson(readText(path), path);
}

/** A show without a name has its file's. */
function readShows(paths: readonly string[]): Map<string, Json> {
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

/** Reads and checks the files. Any mistake is an InputError with its place. */
export function loadSetup(options: SetupOptions, boardOptions?: BoardOptions): Setup {
  const plain = { board: loadBoard(options.board, boardOptions), drivers: DRIVERS };
  const states = options.states === undefined ? undefined : readJson(options.states);
  const shows = readShows(options.show ?? []);
  if (!states && shows.size === 0) return plain;

  const setup = {
    ...plain,
    states: states?.value as Shows | undefined,
    shows: Object.fromEntries([...shows].map(([name, { value }]) => [name, value])) as Shows,
  };
  if (states && !(states.value instanceof Object && !Array.isArray(states.value))) {
    const message = 'states are one object of shows by name, as in {"idle": {...}}';
    throw new TextError(states.file, [states.locate({ path: [], message })]);
  }
  try {
    // The firmware is the judge: what it would refuse at boot must not reach a robot.
    new Rig(setup).robot.close();
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const messages = error.problems.map(({ path: [kind, ...rest], message }) => {
      const json = (kind === "states" ? states : shows.get(String(rest[0]))) as Json;
      const path = kind === "states" ? rest : rest.slice(1);
      return new TextError(json.file, [json.locate({ path, message })]).message;
    });
    throw new InputError(messages.join("\n"));
  }
  return setup;
}

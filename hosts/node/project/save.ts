/** Writes one of a project's design files for the studio. */
import { randomUUID } from "node:crypto";
import {
  accessSync,
  chmodSync,
  constants,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../../modules/base/check.js";
import { FileError } from "../../../modules/base/file-error.js";
import { type Shows, withoutSchema } from "../../../modules/robot/shows/show.js";
import { shelfOf } from "../../../modules/robot/store/definition.js";
import type { Save } from "../../shared/project-news.js";
import { Rig } from "../../shared/rig.js";
import type { Setup } from "../../shared/setup.js";
import { parseJson } from "../../shared/text/json.js";
import { checkSize, LARGEST_DOCUMENT, readText } from "../files/read-text.js";
import { type OwnFile, pathWithin } from "./design-files.js";

/** In bytes: the old text and the new, with room for their escapes. */
export const LARGEST_SAVE = 4 * LARGEST_DOCUMENT;

export class Refusal extends Error {
  /** HTTP's. */
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

function showsIn({ path, name, value }: OwnFile): Shows {
  if (name !== undefined) return { [name]: value } as Shows;
  if (value instanceof Object && !Array.isArray(value)) return withoutSchema(value as Shows);
  throw new Refusal(422, `${path} was not saved: it must hold one object of shows by name.`);
}

/** The page knows the file alone. The start state, or another file, may need what it now lacks. */
function checkStart(setup: Setup, file: OwnFile, text: string): void {
  const key = shelfOf(file.kind);
  const before = showsIn(file);
  const after = showsIn({ ...file, value: parseJson(text, file.path).value });
  const others = Object.entries(setup[key] ?? {}).filter(([name]) => !Object.hasOwn(before, name));
  const shows = { ...Object.fromEntries(others), ...after };
  try {
    new Rig({ ...setup, [key]: shows }).robot.close();
  } catch (error) {
    const cause = error instanceof FileError ? `\n${error.message}` : ` ${messageOf(error)}`;
    throw new Refusal(422, `${file.path} was not saved, since the robot would not start:${cause}`);
  }
}

/** Whole or not at all, also on a full disk. */
function replace(path: string, text: string): void {
  // A rename would go through though the file is read-only.
  accessSync(path, constants.W_OK);
  const spare = `${path}.${randomUUID()}.tmp`;
  try {
    writeFileSync(spare, text, { flag: "wx" });
    chmodSync(spare, statSync(path).mode);
    renameSync(spare, path);
  } finally {
    rmSync(spare, { force: true });
  }
}

/** Throws a Refusal or an InputError, and has then written nothing. */
export function saveFile(folder: string, setup: Setup, file: OwnFile, save: Save): void {
  const path = join(folder, file.path);
  if (pathWithin(folder, path) !== file.path) {
    throw new Refusal(410, `${file.path} is no longer in the project.`);
  }
  if (readText(path) !== save.base) {
    throw new Refusal(409, `${file.path} was not saved: it has changed on disk.`);
  }
  checkSize(file.path, Buffer.from(save.text));
  checkStart(setup, file, save.text);
  try {
    replace(path, save.text);
  } catch (error) {
    throw new Refusal(500, `${file.path} cannot be written: ${messageOf(error)}`);
  }
}

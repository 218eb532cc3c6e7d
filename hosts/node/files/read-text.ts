import { readFileSync } from "node:fs";
import { messageOf } from "../../../modules/base/check.js";
import { decodeText } from "../../shared/text/decode.js";
import { InputError } from "../../shared/text/input-error.js";
import { type Json, parseJson } from "../../shared/text/json.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "this is a folder; give a file in it",
  EACCES: "you have no permission to read this file",
};

export function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""];
    throw new InputError(`${path}: ${cause ?? `cannot read it: ${messageOf(error)}`}`);
  }
}

export function readText(path: string): string {
  return decodeText(readBytes(path), path);
}

/** In bytes, for a board, show or states file: as much as an ESP32 module's whole flash. */
export const LARGEST_DOCUMENT = 4 * 2 ** 20;

export function checkSize(path: string, { length: size }: Uint8Array): void {
  if (size <= LARGEST_DOCUMENT) return;
  const megabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MB`;
  const limit = `a board, show or states file may have ${megabytes(LARGEST_DOCUMENT)}`;
  throw new InputError(`${path}: this file has ${megabytes(size)}, and ${limit}`);
}

/** A file of one value. */
export function readJson(path: string): Json {
  const bytes = readBytes(path);
  checkSize(path, bytes);
  return parseJson(decodeText(bytes, path), path);
}

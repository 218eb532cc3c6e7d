import { readFileSync } from "node:fs";
import { messageOf } from "../../../modules/base/check.js";
import { decodeText } from "../../shared/text/decode.js";
import { InputError } from "../../shared/text/input-error.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "this is a folder; give a file in it",
  EACCES: "you have no permission to read this file",
};

function readBytes(path: string): Uint8Array {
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

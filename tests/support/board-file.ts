import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { FileError, formatPath } from "../../modules/base/file-error.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";

/** A parsed file of boards/, fresh each time so that a test may change it. */
export function exampleBoard(name) {
  return JSON.parse(readFileSync(new URL(`../../boards/${name}.json`, import.meta.url), "utf8"));
}

/** A board file with one AW20036 named "chip" and twelve RGB LEDs, but for `changes`. */
export function smallBoard(changes = {}) {
  return {
    chips: [{ name: "chip", kind: "AW20036", address: "0x3A" }],
    leds: [{ chip: "chip", count: 12 }],
    ...changes,
  };
}

/** Each problem of a board file, as "path: message". */
export function problemsOf(file) {
  try {
    resolveBoard(file);
  } catch (error) {
    assert.ok(error instanceof FileError, error);
    return error.problems.map(({ path, message }) => `${formatPath(path)}: ${message}`);
  }
  return [];
}

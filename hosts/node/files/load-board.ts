import a2 from "../../../boards/a2.json" with { type: "json" };
import type { Board, Mcu } from "../../../modules/base/board.js";
import { FileError } from "../../../modules/base/file-error.js";
import { checkBoard } from "../../../modules/robot/board/resolve.js";
import { WARNINGS } from "../../../modules/robot/shows/warnings.js";
import { InputError } from "../../shared/text/input-error.js";
import { readOne } from "../../shared/text/json.js";
import { readJson } from "./read-text.js";

export interface BoardOptions {
  /** The family whose pins a file without "mcu" is held to. */
  readonly mcu?: Mcu;
  /** Those that the board may name, besides the built-in ones. */
  readonly warningNames?: readonly string[];
  /** Gets each warning, as `file:line:column: warning: message`. */
  readonly onWarning?: (line: string) => void;
}

/** On standard error, since programs read the output. */
export function printWarning(line: string): void {
  console.error(line);
}

function defaultBoard(mcu: Mcu | undefined): Board {
  try {
    return checkBoard(a2, { mcu }).board;
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const cure = "give your own with --board FILE";
    throw new InputError(`The default board does not fit the ${mcu}; ${cure}.\n${error.message}`);
  }
}

/** Without a path, the A2 robot. */
export function loadBoard(
  path?: string,
  { mcu, onWarning, warningNames = [] }: BoardOptions = {},
): Board {
  if (path === undefined) return defaultBoard(mcu);
  const json = readJson(path);
  const options = { mcu, warningNames: [...Object.keys(WARNINGS), ...warningNames] };
  const { board, warnings } = readOne(json, (value) => checkBoard(value, options));
  for (const { line, column, message } of warnings.map((warning) => json.locate(warning))) {
    onWarning?.(`${path}:${line}:${column}: warning: ${message}`);
  }
  return board;
}

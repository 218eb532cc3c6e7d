/** Tells the kinds of file apart by what they hold. */
import { nearestName } from "../../../modules/base/names.js";
import { decodeText } from "../../shared/text/decode.js";
import { InputError } from "../../shared/text/input-error.js";
import { parseJsonLines } from "../../shared/text/json.js";
import { checkSize, readBytes, readJson } from "./read-text.js";

export type FileKind = "board" | "show" | "states" | "scenario";

/** Keys that only one kind of file has at its top. */
const SIGNS = [
  ["scenario", ["at", "cmd", "fault", "button"]],
  ["show", ["steps"]],
  ["board", ["chips", "leds", "buses"]],
  ["trace", ["us"]],
] as const;

function kindOf(value: unknown): FileKind | "trace" | undefined {
  const keys = Object.keys(value ?? {}).map((key) => key.toLowerCase());
  const exact = SIGNS.find(([, signs]) => signs.some((sign) => keys.includes(sign)));
  const isStates = Object.values(value ?? {}).some((state) => "steps" in Object(state));
  if (!exact && isStates) return "states";
  return (exact ?? SIGNS.find(([, signs]) => keys.some((key) => nearestName(key, signs))))?.[0];
}

/** How much of a file shows that it is a document, before its size is held against it. */
const HEAD = 65_536;

/** Read as lines, one bracket too many in a long document would make errors of all the rest. */
function isDocument(text: string): boolean {
  return /"(chips|steps)"\s*:/i.test(text) && !/"(cmd|fault)"\s*:/i.test(text);
}

export function identify(path: string): FileKind {
  const bytes = readBytes(path);
  if (isDocument(bytes.toString("latin1", 0, HEAD))) checkSize(path, bytes);
  const text = decodeText(bytes, path);
  const values = isDocument(text) ? [readJson(path)] : parseJsonLines(text, path);
  const kind = values.map(({ value }) => kindOf(value)).find(Boolean);
  if (kind === "trace")
    throw new InputError(`${path}: this is a trace; give it to awlights replay`);
  if (kind) return kind;
  throw new InputError(
    `${path}: this is not a board (it has no "chips"), a show (no "steps") or a scenario (no "at")`,
  );
}

/** Tells the kinds of file apart by what they hold. */
import { nearestName } from "../../../modules/base/names.js";
import { InputError } from "../../shared/text/input-error.js";
import { parseJsonLines } from "../../shared/text/json.js";
import { readJson, readText } from "./read-text.js";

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

export function identify(path: string): FileKind {
  const text = readText(path);
  // Read as lines, one bracket too many in a long document would make errors of all the rest.
  const isDocument = /"(chips|steps)"\s*:/i.test(text) && !/"(cmd|fault)"\s*:/i.test(text);
  const values = isDocument ? [readJson(path)] : parseJsonLines(text, path);
  const kind = values.map(({ value }) => kindOf(value)).find(Boolean);
  if (kind === "trace")
    throw new InputError(`${path}: this is a trace; give it to awlights replay`);
  if (kind) return kind;
  throw new InputError(
    `${path}: this is not a board (it has no "chips"), a show (no "steps") or a scenario (no "at")`,
  );
}

/** Looks a line over before JSON.parse sees it, since that could exhaust XS's stack or heap. */
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from "./ascii.js";
import { LINE_LIMITS } from "./limits.js";
import { decode } from "../base/utf8.js";
import type { Vocabulary } from "./vocabulary.js";

/** Each piece of a split line takes a slot for a moment. This allows for 300 strings. */
const MOST_PIECES = 602;
/** JSON with so few characters outside its strings cannot pass a limit. */
const SHORT_SHAPE = 2 * LINE_LIMITS.depth + 1;

/**
 * Whether a line, if it is JSON, is sure to keep the limits and to hold only known keys, found with the engine's
 * own text functions. It is so for nearly all sound lines; `guardLine` judges the others.
 */
export function isPlain(text: string, vocabulary: Pick<Vocabulary, "has">): boolean {
  const unescaped = text.includes("\\")
    ? text.replaceAll("\\\\", "_").replaceAll('\\"', "_")
    : text;
  // The odd pieces are the strings.
  const pieces = unescaped.split('"', MOST_PIECES);
  const count = pieces.length;
  if (count === MOST_PIECES) return false;
  /** What stands between the strings, but for lone colons and commas. */
  let shape = "";
  let commas = 0;
  /** The last piece of the shape. Strings that follow a "[" with only commas between are no keys. */
  let last = "";
  for (let i = 1; i < count; i += 2) {
    const before = pieces[i - 1];
    if (before === ":" || before === ": ") continue;
    if (before === "," || before === ", ") commas++;
    else {
      shape += before;
      last = before;
    }
    if (!vocabulary.has(pieces[i]) && !last.endsWith("[")) return false;
  }
  if (count % 2 === 0) return false;
  shape += pieces[count - 1];
  return shape.length <= SHORT_SHAPE || keepsLimits(shape, commas);
}

/** How often `mark` stands in `text`, up to one more than a line may have values. */
function countOf(mark: string, text: string): number {
  return text.split(mark, LINE_LIMITS.values + 2).length - 1;
}

function keepsLimits(shape: string, commas: number): boolean {
  const { depth, values } = LINE_LIMITS;
  const lists = shape.includes("[") ? countOf("[", shape) : 0;
  const opened = lists + countOf("{", shape);
  const mayBeMany = commas + shape.length > values;
  if (mayBeMany && opened + commas + countOf(",", shape) > values) return false;
  if (opened <= depth) return true;
  if (countOf("]", shape) !== lists) return false;
  const stretches = shape.replaceAll("[", "{").replaceAll("]", "}").split("{");
  let level = 0;
  for (let i = 0; i < opened; i++) {
    level -= countOf("}", stretches[i]);
    if (level < 0 || level === depth) return false;
    level++;
  }
  return true;
}

export interface GuardedLine {
  /** Safe to parse. */
  readonly text: string;
  /** The first key that was blanked out of it, which makes the line a bad one. */
  readonly unknownKey: string | undefined;
}

/** Walks a line's bytes, and blanks keys that are not admitted. Throws a RangeError past a limit. */
export function guardLine(
  line: Uint8Array,
  vocabulary: Pick<Vocabulary, "admit">,
  mostValues: number = LINE_LIMITS.values,
  what = "the line",
): GuardedLine {
  const { length } = line;
  let unknownKey: string | undefined;
  let values = 0;
  /** The opening brackets of the lists and objects that are open. */
  const nest: number[] = [];
  let keyDue = false;
  for (let i = 0; i < length; i++) {
    const byte = line[i];
    if (byte === QUOTE) {
      const start = i + 1;
      i = endOfString(line, start);
      const key = keyDue ? decodeStrictly(line.subarray(start, i)) : undefined;
      keyDue = false;
      if (key === undefined || vocabulary.admit(key)) continue;
      unknownKey ??= key;
      line.fill(SPACE, start, i + 1);
      line[start] = QUOTE;
    } else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) nest.pop();
    else if (byte === COMMA || byte === OPEN_BRACE || byte === OPEN_BRACKET) {
      if (byte !== COMMA) nest.push(byte);
      if (nest.length > LINE_LIMITS.depth) {
        throw new RangeError(`${what} nests deeper than ${LINE_LIMITS.depth}`);
      }
      keyDue = nest.at(-1) === OPEN_BRACE;
      values++;
    }
  }
  if (values > mostValues) {
    throw new RangeError(`${what} holds more than ${mostValues} values`);
  }
  return { text: decodeStrictly(line), unknownKey };
}

/** Whether a line closes each string and brace that it opens, and no other, and escapes only in strings. */
export function isWhole(line: Uint8Array): boolean {
  const { length } = line;
  let depth = 0;
  let i = 0;
  for (; i < length && depth >= 0; i++) {
    const byte = line[i];
    if (byte === QUOTE) i = endOfString(line, i + 1);
    else if (byte === BACKSLASH) return false;
    else if (byte === OPEN_BRACE) depth++;
    else if (byte === CLOSE_BRACE) depth--;
  }
  return depth === 0 && i === length;
}

/** The place of the closing quote, or one past the line's end. */
function endOfString(line: Uint8Array, start: number): number {
  const { length } = line;
  let i = start;
  while (i < length && line[i] !== QUOTE) i += line[i] === BACKSLASH ? 2 : 1;
  return i;
}

function decodeStrictly(bytes: Uint8Array): string {
  const text = decode(bytes);
  if (text === undefined) throw new RangeError("the line is not UTF-8");
  return text;
}

/** Looks a line over before JSON.parse sees it, since that could exhaust XS's stack or heap. */
import { freeze } from "../base/freeze.js";
import { decode } from "./utf8.js";

/** What a line may hold. */
export const LINE_LIMITS = freeze({ bytes: 2048, depth: 8, values: 400 });

/**
 * XS never frees a property name, so a peer that keeps sending new keys, or a noisy line that
 * garbles them, would fill the heap. This many unknown ones are let through, for the exact message
 * that a slip deserves.
 */
const STRANGERS = freeze({ count: 32, length: 40 });

const SPACE = 32;
const QUOTE = 34;
const COMMA = 44;
const BACKSLASH = 92;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;
/** Set in a square bracket, this bit makes a brace of it. */
const BRACE_BIT = 32;

export interface Screened {
  /** Safe to parse. */
  readonly text: string;
  /** The first key that was blanked out of it, which makes the line a bad one. */
  readonly stranger: string | undefined;
}

function admits(key: string, known: readonly string[], strangers: string[]): boolean {
  if (known.includes(key) || strangers.includes(key)) return true;
  if (strangers.length === STRANGERS.count || key.length > STRANGERS.length) return false;
  strangers.push(key);
  return true;
}

/**
 * `known` are the keys that commands can have, and `strangers` the others that have been let
 * through so far. Throws a RangeError for a line that passes a limit.
 */
export function screen(line: Uint8Array, known: readonly string[], strangers: string[]): Screened {
  let stranger: string | undefined;
  let values = 0;
  /** The opening brackets of the lists and objects that are open. */
  const nest: number[] = [];
  let keyDue = false;
  for (let i = 0; i < line.length; i++) {
    const byte = line[i];
    if (byte === QUOTE) {
      const start = ++i;
      while (i < line.length && line[i] !== QUOTE) i += line[i] === BACKSLASH ? 2 : 1;
      const key = keyDue ? decodeStrictly(line.subarray(start, i)) : undefined;
      keyDue = false;
      if (key === undefined || admits(key, known, strangers)) continue;
      stranger ??= key;
      line.fill(SPACE, start, i + 1)[start] = QUOTE;
    } else if ((byte | BRACE_BIT) === CLOSE_BRACE) nest.pop();
    else if (byte === COMMA || (byte | BRACE_BIT) === OPEN_BRACE) {
      if (byte !== COMMA && nest.push(byte) > LINE_LIMITS.depth) {
        throw new RangeError(`the line nests deeper than ${LINE_LIMITS.depth}`);
      }
      keyDue = nest.at(-1) === OPEN_BRACE;
      values++;
    }
  }
  if (values > LINE_LIMITS.values) {
    throw new RangeError(`the line holds more than ${LINE_LIMITS.values} values`);
  }
  return { text: decodeStrictly(line), stranger };
}

function decodeStrictly(bytes: Uint8Array): string {
  const text = decode(bytes);
  if (text === undefined) throw new RangeError("the line is not UTF-8");
  return text;
}

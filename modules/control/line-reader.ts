import { freeze } from "../base/freeze.js";
import { decode } from "./utf8.js";

/** What a line may hold. Together they bound the stack and the heap that parsing it takes. */
export const LINE_LIMITS = freeze({ bytes: 2048, depth: 8, values: 400 });

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const QUOTE = 34;
const COMMA = 44;
const BACKSLASH = 92;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;
/** Set in a square bracket, this bit makes a brace of it. */
const BRACE_BIT = 32;

export interface LineListener {
  onLine(text: string): void;
  onBadLine(error: string): void;
}

/** A byte that no JSON text holds anywhere. */
function isNoise(byte: number): boolean {
  return byte < SPACE ? byte !== TAB : byte >= 0xf5 || byte >> 1 === 0x60;
}

/** Which limit a line's JSON passes, found without parsing it. */
function excessOf(bytes: Uint8Array, end: number): string | undefined {
  let depth = 0;
  let values = 0;
  let quoted = false;
  for (let i = 0; i < end; i++) {
    const byte = bytes[i];
    if (byte === QUOTE) quoted = !quoted;
    else if (quoted) i += byte === BACKSLASH ? 1 : 0;
    else if (byte === COMMA) values++;
    else if ((byte | BRACE_BIT) === CLOSE_BRACE) depth = Math.max(0, depth - 1);
    else if ((byte | BRACE_BIT) === OPEN_BRACE) {
      values++;
      if (++depth > LINE_LIMITS.depth) return `the line nests deeper than ${LINE_LIMITS.depth}`;
    }
  }
  return values > LINE_LIMITS.values
    ? `the line holds more than ${LINE_LIMITS.values} values`
    : undefined;
}

/**
 * Cuts a stream of bytes into lines, in fixed memory. A line ends at LF or CR, and a blank one is
 * passed over. Noise, such as a peer's boot makes, is dropped up to the next opening brace.
 */
export class LineReader {
  readonly #bytes = new Uint8Array(LINE_LIMITS.bytes);
  readonly #listener: LineListener;
  /** It counts on past the buffer's end, by one. */
  #length = 0;
  /** Whether noise was dropped from this line. */
  #noisy = false;
  /** Until the first line has ended, plain text before a brace is taken for a boot message. */
  #booting = true;

  constructor(listener: LineListener) {
    this.#listener = listener;
  }

  push(chunk: Uint8Array, count: number): void {
    for (let i = 0; i < count; i++) {
      const byte = chunk[i];
      if (byte === LINE_FEED || byte === RETURN) this.endLine();
      else if (isNoise(byte) || (this.#length === 0 && this.isPrelude(byte))) {
        this.#noisy = true;
        this.#length = 0;
      } else if (this.#length > 0 ? this.#length <= LINE_LIMITS.bytes : byte > SPACE) {
        if (this.#length < LINE_LIMITS.bytes) this.#bytes[this.#length] = byte;
        this.#length++;
      }
    }
  }

  /** Whether a byte that would begin the line is noise. A byte-order mark is. */
  private isPrelude(byte: number): boolean {
    if (byte === OPEN_BRACE || byte <= SPACE) return false;
    const isLetter = (byte | BRACE_BIT) >= 97 && (byte | BRACE_BIT) <= 122;
    return this.#noisy || byte >= 0x80 || (this.#booting && isLetter);
  }

  private endLine(): void {
    const length = this.#length;
    const noisy = this.#noisy;
    const listener = this.#listener;
    if (length === 0 && !noisy) return;
    this.#length = 0;
    this.#noisy = this.#booting = false;
    if (length === 0) return listener.onBadLine("the line holds no JSON object");
    if (length > LINE_LIMITS.bytes) {
      return listener.onBadLine(`the line is longer than ${LINE_LIMITS.bytes} bytes`);
    }
    const excess = excessOf(this.#bytes, length);
    if (excess !== undefined) return listener.onBadLine(excess);
    const text = decode(this.#bytes, length);
    if (text === undefined) listener.onBadLine("the line is not UTF-8");
    else listener.onLine(text);
  }
}

import { LINE_LIMITS } from "./screen.js";

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const OPEN_BRACE = 123;
/** Set in a capital letter, this bit makes a small one of it. */
const CASE_BIT = 32;

export interface LineListener {
  /** The bytes are lent: the next line overwrites them. */
  onLine(line: Uint8Array): void;
  onBadLine(error: string): void;
}

/** A byte that no JSON text holds anywhere. */
function isNoise(byte: number): boolean {
  return byte < SPACE ? byte !== TAB : byte >= 0xf5 || byte >> 1 === 0x60;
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
    const isLetter = (byte | CASE_BIT) >= 97 && (byte | CASE_BIT) <= 122;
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
    listener.onLine(this.#bytes.subarray(0, length));
  }
}

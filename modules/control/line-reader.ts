import { endsLine, LOST, OPEN_BRACE, SPACE, TAB } from "./ascii.js";
import type { Inbox } from "./inbox.js";
import { LINE_LIMITS } from "./limits.js";
import { isWhole } from "./line-guard.js";
import { asciiIn, textIn } from "../base/utf8.js";

/** Set in a capital letter, this bit makes a small one of it. */
const CASE_BIT = 32;

/** It holds the words "not JSON", on which peers repeat a command. */
const LOSS = "the line is not JSON, for bytes of it were lost; repeat it, and wait for each reply";

export interface LineListener {
  /** The quick way. Returns false, having done nothing, for a line that needs a closer look. */
  onText(text: string): boolean;
  /** That line again, without its noise. The bytes are lent. */
  onLine(line: Uint8Array): void;
  onBadLine(error: string): void;
}

/** A byte that no JSON text holds anywhere. */
function isNoise(byte: number): boolean {
  return byte < SPACE ? byte !== TAB : byte >= 0xf5 || byte >> 1 === 0x60;
}

function isLetter(byte: number): boolean {
  return (byte | CASE_BIT) >= 97 && (byte | CASE_BIT) <= 122;
}

/** How many characters stand before the first line's end; -1 if there is none. */
function endInText(text: string): number {
  const feed = text.indexOf("\n");
  const other = text.indexOf("\r");
  return other >= 0 && (feed < 0 || other < feed) ? other : feed;
}

function endInBytes(bytes: Uint8Array, from: number, to: number): number {
  for (let i = from; i < to; i++) if (endsLine(bytes[i])) return i - from;
  return -1;
}

/**
 * Cuts an inbox's bytes into lines. A line ends at LF or CR, and a blank one is passed over. Noise,
 * such as a peer's boot makes, is dropped up to the next opening brace.
 */
export class LineReader {
  private readonly inbox: Inbox;
  private readonly listener: LineListener;
  /** The line begins the inbox, and does not end in this many bytes. */
  private searched = 0;
  /** What has been dropped of this line, if anything. */
  private dropped: "noise" | "loss" | "excess" | undefined;
  /** Until the first line has ended, plain text before a brace is taken for a boot message. */
  private booting = true;

  constructor(inbox: Inbox, listener: LineListener) {
    this.inbox = inbox;
    this.listener = listener;
  }

  /** Passes the next line on, or makes room for it. Returns false if it needs more bytes. */
  next(): boolean {
    const { inbox, searched } = this;
    const { length } = inbox;
    if (searched === length) return false;
    const text = asciiIn(inbox.buffer, searched, length - searched);
    const found = text === undefined ? endInBytes(inbox.bytes, searched, length) : endInText(text);
    if (found < 0) {
      if (length > LINE_LIMITS.bytes) this.makeRoom();
      this.searched = inbox.length;
      return length > LINE_LIMITS.bytes;
    }
    const end = searched + found;
    // The LF of a CRLF is a blank line.
    if (end > 0 || this.dropped) this.offer(end, searched === 0 ? text?.slice(0, end) : undefined);
    this.searched = 0;
    this.dropped = undefined;
    inbox.drop(end + 1);
    return true;
  }

  /** `known` is the line's text, if the search for its end has made it. */
  private offer(end: number, known: string | undefined): void {
    const { inbox } = this;
    const mayBeSound = !this.dropped && end <= LINE_LIMITS.bytes && inbox.bytes[0] === OPEN_BRACE;
    const text = mayBeSound ? (known ?? textIn(inbox.buffer, 0, end)) : undefined;
    if (text !== undefined && this.listener.onText(text)) this.booting = false;
    else this.offerBytes(end);
  }

  private offerBytes(end: number): void {
    const start = this.skipFragment(this.skipNoise(end), end);
    const { dropped, listener } = this;
    if (start === end && !dropped) return;
    this.booting = false;
    const line = this.inbox.bytes.subarray(start, end);
    if (dropped === "loss") {
      listener.onBadLine(LOSS);
      // What follows a gap is whole only if it is a line of its own: an inner object closes more.
      if (start === end || !isWhole(line)) return;
    }
    if (dropped === "excess" || line.length > LINE_LIMITS.bytes) {
      listener.onBadLine(`the line is longer than ${LINE_LIMITS.bytes} bytes`);
    } else if (start === end) listener.onBadLine("the line holds no JSON object");
    else listener.onLine(line);
  }

  /** Where the line begins, after blanks and noise. `end` if nothing else is there. */
  private skipNoise(end: number): number {
    const { bytes } = this.inbox;
    let start = this.dropped === "excess" ? 0 : end;
    for (let i = 0; i < end; i++) {
      const byte = bytes[i];
      if (isNoise(byte) || (start === end && this.isPrelude(byte))) {
        if (this.dropped !== "loss") this.dropped = byte === LOST ? "loss" : "noise";
        start = end;
      } else if (start === end && byte > SPACE) start = i;
    }
    return start;
  }

  /** Whether a byte that would begin the line is noise. A byte-order mark is. */
  private isPrelude(byte: number): boolean {
    if (byte === OPEN_BRACE || byte <= SPACE) return false;
    return this.dropped !== undefined || byte >= 0x80 || (this.booting && isLetter(byte));
  }

  /** Passes over half a line that a pause and a whole one have followed. Slow typing is whole. */
  private skipFragment(start: number, end: number): number {
    const { bytes, restarts } = this.inbox;
    if (!restarts) return start;
    const cut = this.dropped === "excess";
    if (!cut && isWhole(bytes.subarray(start, end))) return start;
    const restart = restarts.find(
      (at) => at > start && at < end && isWhole(bytes.subarray(at, end)),
    );
    if (restart !== undefined && cut) this.dropped = undefined;
    return restart ?? start;
  }

  /** The inbox holds more than a line may: drops what is no part of the line, or else the line. */
  private makeRoom(): void {
    const { inbox } = this;
    const { length, restarts } = inbox;
    const start = this.skipNoise(length);
    if (length - start <= LINE_LIMITS.bytes) return inbox.drop(start);
    // One byte stays, so that the inbox knows itself to be in the middle of a line.
    const restart = restarts?.find((at) => length - at <= LINE_LIMITS.bytes) ?? length;
    inbox.drop(restart - 1);
    inbox.bytes[0] = SPACE;
    this.dropped = "excess";
  }
}

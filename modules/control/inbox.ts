import type { Serial, Timing } from "../base/io.js";
import { endsLine, LOST, OPEN_BRACE } from "./ascii.js";
import { LINE_LIMITS } from "./limits.js";

/** The ESP32's receive FIFO, which is all that buffers the wire. */
const FIFO = 128;
/** One `take` stores at most two reads and a mark. */
const MOST_TAKEN = 2 * FIFO + 1;
/** Past this many bytes the port is left alone: the longest line, and a short one behind it. */
const FULL = LINE_LIMITS.bytes + FIFO;
/** `read` fills a view from its start, so it has a place of its own at the buffer's end. */
const LANDING = FULL + MOST_TAKEN;

/** After this many ms without a byte, a brace may begin a new line. */
const PAUSE = 100;
/** The most ms between two reads in a row. */
const INSTANT = 0.05;
/** Start bit, eight data bits, stop bit. */
const BITS_A_BYTE = 10;

/** Received bytes that wait to be cut into lines, in fixed memory. */
export class Inbox {
  readonly buffer = new ArrayBuffer(LANDING + 2 * FIFO);
  readonly bytes = new Uint8Array(this.buffer);
  /** Whether it has room for another read. */
  hasRoom = true;
  length = 0;
  /** The places of the latest braces that came after a pause in the middle of a line. */
  restarts: number[] | undefined;
  /** Where a read lands. */
  readonly first = new Uint8Array(this.buffer, LANDING, FIFO);
  private readonly second = new Uint8Array(this.buffer, LANDING + FIFO, FIFO);
  private readonly serial: Serial;
  private readonly Time: Timing["Time"];
  private readonly bytesAMs: number;
  /** The ticks of the last read that found bytes, and whether it found the FIFO full. */
  private heard = 0;
  private wasFull = false;

  constructor(serial: Serial, baud: number, Time: Timing["Time"]) {
    this.serial = serial;
    this.Time = Time;
    this.bytesAMs = baud / BITS_A_BYTE / 1000;
  }

  /** Empties the FIFO, and says whether there was anything in it. */
  take(): boolean {
    const count = this.hasRoom ? this.serial.read(this.first) : 0;
    return count ? this.store(count) : false;
  }

  /** Forgets the first `count` bytes. */
  drop(count: number): void {
    if (count < this.length) this.bytes.copyWithin(0, count, this.length);
    this.length -= count;
    this.hasRoom = this.length <= FULL;
    if (!this.restarts) return;
    const restarts = this.restarts.map((at) => at - count).filter((at) => at > 0);
    this.restarts = restarts.length > 0 ? restarts : undefined;
  }

  /** Keeps the `count` bytes that a read has just put in `first`. False if they are none to keep. */
  store(count: number): boolean {
    // At once, so that a real wire has no time to bring more than a byte.
    const more = count === FIFO ? (this.serial.read(this.second) ?? 0) : 0;
    // A lone zero between lines is a break on the wire, as when the peer is switched off.
    if (count === 1 && this.length === 0 && this.first[0] === 0) return false;
    const now = this.Time.ticks;
    const quiet = now - this.heard;
    this.heard = now;
    if (this.wasFull) this.markLoss(LANDING, count + more, (quiet >>> 0) + 1);
    if ((quiet >= PAUSE || quiet < 0) && this.length > 0) this.markRestart();
    this.bytes.copyWithin(this.length, LANDING, LANDING + count);
    this.length += count;
    this.wasFull = count === FIFO && !this.serial.lossless;
    if (more > 0) this.storeSecond(more);
    this.hasRoom = this.length <= FULL;
    return true;
  }

  private storeSecond(count: number): void {
    if (this.wasFull) this.markLoss(LANDING + FIFO, count, INSTANT);
    this.bytes.copyWithin(this.length, LANDING + FIFO, LANDING + FIFO + count);
    this.length += count;
    this.wasFull = false;
  }

  /**
   * The port does not tell of an overflow, so a full FIFO has to count as one. `count` bytes at
   * `from` have followed it within `ms`. If no wire is that fast, the port has a buffer of its own;
   * and a line that only lacks its beginning or its end is no JSON, so it needs no mark.
   */
  private markLoss(from: number, count: number, ms: number): void {
    const { bytes, length } = this;
    if (count > 1 + ms * this.bytesAMs) return;
    if (length === 0 || endsLine(bytes[length - 1]) || endsLine(bytes[from])) return;
    bytes[length] = LOST;
    this.length++;
  }

  private markRestart(): void {
    if (this.first[0] !== OPEN_BRACE) return;
    const earlier = this.restarts?.slice(1 - LINE_LIMITS.depth) ?? [];
    this.restarts = earlier.concat(this.length);
  }
}

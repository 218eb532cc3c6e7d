/** The two ways in which the peer's bytes can reach the firmware. */
import type { Timeline } from "./timeline.js";

export const FIFO_BYTES = 128;
/** The ESP32 port leaves the receive threshold at its reset value. */
const THRESHOLD = 96;
/** It also interrupts once the line has been idle for this many byte times. */
const IDLE_BYTES = 4;

export interface Receiver {
  /** On the wire or in the FIFO. */
  readonly unread: number;
  readonly lost: number;
  /** When it next may call back, in us. */
  readonly next: number;
  /** `byteUs` is undefined while no port listens. */
  listen(byteUs: number | undefined): void;
  send(bytes: Uint8Array): void;
  read(into: Uint8Array): number | undefined;
  /** Calls back if that is due, and says whether it was. */
  deliver(onReadable: ((bytes: number) => void) | undefined): boolean;
}

/** Bytes arrive at once, a FIFO at a time, and wait for as long as nobody reads them. */
export class IdealReceiver implements Receiver {
  unread = 0;
  readonly lost = 0;
  readonly next = Infinity;
  /** Those before `#head` have been read. */
  #pieces: Uint8Array[] = [];
  #head = 0;
  #readable = false;

  listen(): void {
    this.#readable = true;
  }

  send(bytes: Uint8Array): void {
    for (let i = 0; i < bytes.length; i += FIFO_BYTES) {
      this.#pieces.push(bytes.subarray(i, i + FIFO_BYTES));
    }
    this.unread += bytes.length;
    this.#readable = true;
  }

  read(into: Uint8Array): number | undefined {
    if (this.unread === 0) return undefined;
    const piece = this.#pieces[this.#head];
    const count = Math.min(piece.length, into.length);
    into.set(piece.subarray(0, count));
    if (count < piece.length) this.#pieces[this.#head] = piece.subarray(count);
    else this.#head++;
    if (this.#head * 2 >= this.#pieces.length) {
      this.#pieces = this.#pieces.slice(this.#head);
      this.#head = 0;
    }
    this.unread -= count;
    if (count > 0) this.#readable = true;
    return count;
  }

  deliver(onReadable: ((bytes: number) => void) | undefined): boolean {
    if (!this.#readable || this.unread === 0) return false;
    this.#readable = false;
    onReadable?.(this.#pieces[this.#head].length);
    return true;
  }
}

/**
 * The ESP32's FIFO under the SDK's port: bytes come at the baud rate, and what does not fit is
 * lost. An interrupt masks itself and posts one callback. A read that finds bytes unmasks it, and
 * so does the callback's end; an idle time that has passed meanwhile is forgotten.
 */
export class RealReceiver implements Receiver {
  readonly #timeline: Timeline;
  readonly #peer: { readonly flowControl: boolean };
  /** Those before `#head` have arrived. */
  #wire: number[] = [];
  #head = 0;
  readonly #fifo: number[] = [];
  #byteUs: number | undefined;
  /** When the next byte on the wire is complete, and when the line will count as idle. */
  #arrival = 0;
  #idle = Infinity;
  #masked = false;
  #posted = false;
  #lost = 0;

  constructor(timeline: Timeline, peer: { readonly flowControl: boolean }) {
    this.#timeline = timeline;
    this.#peer = peer;
  }

  get unread(): number {
    this.#catchUp();
    return this.#coming + this.#fifo.length;
  }

  get lost(): number {
    this.#catchUp();
    return this.#lost;
  }

  get next(): number {
    this.#catchUp();
    if (this.#byteUs === undefined) return Infinity;
    if (this.#posted) return this.#timeline.us;
    if (this.#coming === 0 || this.#held) return Math.ceil(this.#idle);
    const bytes = Math.min(this.#coming, Math.max(1, THRESHOLD - this.#fifo.length));
    return Math.ceil(this.#arrival + (bytes - 1) * this.#byteUs);
  }

  get #coming(): number {
    return this.#wire.length - this.#head;
  }

  /** Flow control stops a byte short of a full FIFO, which the firmware would take for a loss. */
  get #held(): boolean {
    const ready = this.#byteUs !== undefined && this.#fifo.length < FIFO_BYTES - 1;
    return this.#peer.flowControl && !ready;
  }

  listen(byteUs: number | undefined): void {
    this.#catchUp();
    this.#lost += this.#fifo.splice(0).length;
    this.#byteUs = byteUs;
    this.#arrival = this.#timeline.us + (byteUs ?? 0);
    this.#idle = Infinity;
    this.#masked = this.#posted = false;
  }

  send(bytes: Uint8Array): void {
    this.#catchUp();
    if (this.#coming === 0) {
      this.#wire = [];
      this.#head = 0;
      this.#arrival = this.#timeline.us + (this.#byteUs ?? 0);
    }
    for (const byte of bytes) this.#wire.push(byte);
  }

  read(into: Uint8Array): number | undefined {
    this.#catchUp();
    if (this.#fifo.length === 0) return undefined;
    if (this.#held) this.#arrival = this.#timeline.us + (this.#byteUs as number);
    const bytes = this.#fifo.splice(0, into.length);
    into.set(bytes);
    this.#unmask();
    return bytes.length;
  }

  deliver(onReadable: ((bytes: number) => void) | undefined): boolean {
    this.#catchUp();
    if (!this.#posted) return false;
    this.#posted = false;
    // Without a callback, the port leaves the interrupt off.
    if (!onReadable) return false;
    if (this.#fifo.length > 0) onReadable(this.#fifo.length);
    this.#catchUp();
    this.#unmask();
    return true;
  }

  #unmask(): void {
    this.#masked = false;
    if (this.#fifo.length >= THRESHOLD) this.#interrupt();
  }

  #interrupt(): void {
    if (!this.#masked) this.#masked = this.#posted = true;
  }

  /** Lets the bytes in whose time has come. */
  #catchUp(): void {
    const now = this.#timeline.us;
    const fifo = this.#fifo;
    const byteUs = this.#byteUs;
    while (this.#coming > 0 && this.#arrival <= now && !this.#held) {
      const byte = this.#wire[this.#head++];
      if (byteUs === undefined || fifo.length === FIFO_BYTES) this.#lost++;
      else if (fifo.push(byte) >= THRESHOLD) this.#interrupt();
      this.#idle = this.#arrival + IDLE_BYTES * (byteUs ?? 0);
      this.#arrival += byteUs ?? 0;
    }
    if (this.#idle > now) return;
    this.#idle = Infinity;
    if (fifo.length > 0) this.#interrupt();
  }
}

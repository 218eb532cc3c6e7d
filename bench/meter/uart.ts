/**
 * The ESP32's UART as the SDK's serial.c drives it. Unlike the emulator's, it knows when each line
 * ends while scripts run, and is served apart from timers, so that a command can be counted alone.
 */
import type { Serial, SerialOptions } from "../../modules/base/io.js";

const FIFO_BYTES = 128;
/** The receiver interrupts at this many bytes, or when the line has been idle for a while. */
const RECEIVE_THRESHOLD = 96;
const IDLE_BYTE_TIMES = 4;
/** The transmitter interrupts when no more than this many bytes are left. */
const TRANSMIT_THRESHOLD = 10;
/** Start bit, eight data bits, stop bit. */
const BITS_A_BYTE = 10;
const LINE_FEED = 10;

/** A line from the robot, and when its last byte had left. */
export interface Line {
  readonly text: string;
  readonly us: number;
}

export class Uart implements Serial {
  /** Bytes that found the FIFO full. */
  lostBytes = 0;
  /** The robot's lines. The last may still be in the FIFO. */
  readonly lines: Line[] = [];
  readonly #clock: { readonly us: number };
  readonly #options: SerialOptions;
  readonly #byteUs: number;
  /** Bytes on their way in, from `#arrived` on, with the time at which each is whole. */
  readonly #coming: { byte: number; us: number }[] = [];
  #arrived = 0;
  readonly #fifo: number[] = [];
  /** When the idle interrupt comes, unless a byte comes first. */
  #idleUs = Infinity;
  /** The receive interrupt turns itself off, and a read or the end of `onReadable` turns it on. */
  #listening = true;
  #readable = false;
  /** When the transmit FIFO will be empty, and whether its interrupt is on. */
  #sentUs = 0;
  #writing = true;
  #line: number[] = [];

  constructor(clock: { readonly us: number }, options: SerialOptions) {
    this.#clock = clock;
    this.#options = options;
    this.#byteUs = (BITS_A_BYTE * 1e6) / options.baud;
  }

  /** The peer sends from `us` on, or as soon as its wire is free. Returns when the last byte is in. */
  send(text: string, us: number): number {
    let end = Math.max(us, this.#coming.at(-1)?.us ?? 0);
    for (const byte of Buffer.from(text)) this.#coming.push({ byte, us: (end += this.#byteUs) });
    return end;
  }

  read(into: Uint8Array): number | undefined {
    this.#receive();
    if (this.#fifo.length === 0) return undefined;
    const bytes = this.#fifo.splice(0, into.length);
    into.set(bytes);
    this.#listen();
    return bytes.length;
  }

  write(bytes: Uint8Array): void {
    if (bytes.length > this.#room()) throw new Error("output full");
    this.#sentUs = Math.max(this.#sentUs, this.#clock.us);
    for (const byte of bytes) {
      this.#sentUs += this.#byteUs;
      if (byte !== LINE_FEED) this.#line.push(byte);
      else
        this.lines.push({ text: Buffer.from(this.#line.splice(0)).toString(), us: this.#sentUs });
    }
    this.#writing = true;
  }

  close(): void {}

  /** No callback is due before this time, unless the firmware writes. */
  get next(): number {
    this.#receive();
    if (this.#readable) return this.#clock.us;
    return Math.min(this.#coming[this.#arrived]?.us ?? Infinity, this.#idleUs, this.#writableUs());
  }

  /** Makes the callbacks that are due, as one message to the main loop does. */
  deliver(): void {
    this.#receive();
    if (this.#readable) {
      this.#readable = false;
      if (this.#fifo.length > 0) this.#options.onReadable?.(this.#fifo.length);
      this.#receive();
      this.#listen();
    }
    if (this.#writableUs() <= this.#clock.us) {
      this.#writing = false;
      this.#options.onWritable?.(this.#room());
    }
  }

  #writableUs(): number {
    return this.#writing ? this.#sentUs - TRANSMIT_THRESHOLD * this.#byteUs : Infinity;
  }

  #room(): number {
    const unsent = Math.ceil((this.#sentUs - this.#clock.us) / this.#byteUs - 1e-6);
    return FIFO_BYTES - Math.max(unsent, 0);
  }

  #listen(): void {
    this.#listening = true;
    if (this.#fifo.length >= RECEIVE_THRESHOLD) this.#interrupt();
  }

  #interrupt(): void {
    if (this.#listening) this.#readable = true;
    this.#listening = false;
  }

  #idleUntil(us: number): void {
    if (this.#idleUs > us) return;
    this.#idleUs = Infinity;
    if (this.#fifo.length > 0) this.#interrupt();
  }

  /** Catches up with what the hardware has done while scripts ran. */
  #receive(): void {
    const now = this.#clock.us;
    while (this.#coming[this.#arrived]?.us <= now) {
      const { byte, us } = this.#coming[this.#arrived++];
      this.#idleUntil(us - this.#byteUs);
      this.#idleUs = us + IDLE_BYTE_TIMES * this.#byteUs;
      if (this.#fifo.length < FIFO_BYTES) this.#fifo.push(byte);
      else this.lostBytes++;
      if (this.#fifo.length >= RECEIVE_THRESHOLD) this.#interrupt();
    }
    this.#idleUntil(now);
  }
}

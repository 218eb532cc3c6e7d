import type { Serial, SerialClass, SerialOptions } from "../../base/io.js";
import type { Pins } from "./pins.js";
import type { Timeline } from "./timeline.js";
import { decode, encode } from "./utf8.js";

const FIFO_BYTES = 128;
/** The ESP32 port calls `onWritable` once fewer bytes than this are left to send. */
const LOW_WATER = 10;
/** Start bit, eight data bits, stop bit. */
const BITS_A_BYTE = 10;
const LINE_FEED = 10;

/** The far end of the firmware's UART. Its callbacks come from the main loop. */
export interface UartPeer {
  /** The bytes arrive at once, a FIFO at a time, and wait for as long as nobody reads them. */
  send(data: Uint8Array | string): void;
  onData: ((bytes: Uint8Array) => void) | undefined;
  /** Each line that the firmware sends, without its line feed. */
  onLine: ((line: string) => void) | undefined;
  /** Stops reading, so that the transmit FIFO fills up and stays full. */
  pause(): void;
  resume(): void;
  /** Bytes that the firmware has not read yet. */
  readonly unread: number;
  /** Bytes in the firmware's transmit FIFO. */
  readonly unsent: number;
}

interface Connection {
  readonly byteUs: number;
  readonly onReadable: ((bytes: number) => void) | undefined;
  readonly onWritable: ((bytes: number) => void) | undefined;
}

/** One UART with both its ends. Outbound bytes take their time at the baud rate. */
export class Uart implements UartPeer {
  onData: UartPeer["onData"];
  onLine: UartPeer["onLine"];
  unread = 0;
  connection: Connection | undefined;
  readonly #timeline: Timeline;
  /** In pieces of at most a FIFO; those before `#head` have been read. */
  #inbound: Uint8Array[] = [];
  #head = 0;
  #readable = false;
  #writable = false;
  #paused = false;
  readonly #fifo: number[] = [];
  /** When the first byte of the FIFO began to leave. */
  #since = 0;
  #arrived: number[] = [];
  #line: number[] = [];

  constructor(timeline: Timeline) {
    this.#timeline = timeline;
  }

  get unsent(): number {
    this.#drain();
    return this.#fifo.length;
  }

  /** When the transmit FIFO will be empty, in us. */
  get next(): number {
    const { length } = this.#fifo;
    if (length === 0 || this.#paused || !this.connection) return Infinity;
    return Math.ceil(this.#since + length * this.connection.byteUs);
  }

  send(data: Uint8Array | string): void {
    const bytes = typeof data === "string" ? encode(data) : Uint8Array.from(data);
    for (let i = 0; i < bytes.length; i += FIFO_BYTES) {
      this.#inbound.push(bytes.subarray(i, i + FIFO_BYTES));
    }
    this.unread += bytes.length;
    this.#readable = true;
  }

  pause(): void {
    this.#drain();
    this.#paused = true;
  }

  resume(): void {
    this.#drain();
    this.#paused = false;
  }

  connect(connection: Connection | undefined): void {
    // The hardware goes on sending what it holds after a close.
    if (!this.#paused) this.#arrived.push(...this.#fifo);
    this.#fifo.length = 0;
    this.connection = connection;
    this.#readable = this.#writable = true;
  }

  read(into: Uint8Array): number | undefined {
    if (this.unread === 0) return undefined;
    const piece = this.#inbound[this.#head];
    const count = Math.min(piece.length, into.length);
    into.set(piece.subarray(0, count));
    if (count < piece.length) this.#inbound[this.#head] = piece.subarray(count);
    else this.#head++;
    if (this.#head * 2 >= this.#inbound.length) {
      this.#inbound = this.#inbound.slice(this.#head);
      this.#head = 0;
    }
    this.unread -= count;
    if (count > 0) this.#readable = true;
    return count;
  }

  write(bytes: Uint8Array): void {
    if (bytes.length > FIFO_BYTES - this.unsent) throw new Error("output full");
    for (const byte of bytes) this.#fifo.push(byte);
    this.#writable = true;
  }

  /** Makes the callbacks that are due at either end. False if there was none. */
  deliver(): boolean {
    const left = this.unsent;
    const arrived = this.#arrived.length > 0;
    if (arrived) this.#handOver();
    const writable = this.#writable && left < LOW_WATER && this.connection !== undefined;
    if (writable) {
      this.#writable = false;
      this.connection?.onWritable?.(FIFO_BYTES - this.unsent);
    }
    const readable = this.#readable && this.unread > 0 && this.connection !== undefined;
    if (readable) {
      this.#readable = false;
      this.connection?.onReadable?.(this.#inbound[this.#head].length);
    }
    return arrived || writable || readable;
  }

  #drain(): void {
    const now = this.#timeline.us;
    const fifo = this.#fifo;
    if (fifo.length > 0 && !this.#paused && this.connection) {
      const { byteUs } = this.connection;
      const count = now >= this.next ? fifo.length : Math.floor((now - this.#since) / byteUs);
      for (const byte of fifo.splice(0, count)) this.#arrived.push(byte);
      this.#since += count * byteUs;
    }
    if (fifo.length === 0 || this.#paused) this.#since = now;
  }

  #handOver(): void {
    const bytes = this.#arrived;
    this.#arrived = [];
    this.onData?.(Uint8Array.from(bytes));
    if (!this.onLine) return;
    for (const byte of bytes) {
      if (byte === LINE_FEED) this.onLine?.(decode(this.#line.splice(0)));
      else this.#line.push(byte);
    }
  }
}

/** The ECMA-419 Serial class as the ESP32 port has it, in its "buffer" format. */
export function serialClass(uart: Uart, pins: Pins): SerialClass {
  return class MachineSerial implements Serial {
    #pins: number[] | undefined;

    constructor({ receive, transmit, baud, onReadable, onWritable }: SerialOptions) {
      if (!(baud > 0)) throw new RangeError("invalid baud");
      if (uart.connection) throw new RangeError("port in use");
      pins.take([receive, transmit]);
      this.#pins = [receive, transmit];
      uart.connect({
        byteUs: (BITS_A_BYTE * 1e6) / baud,
        onReadable: onReadable?.bind(this),
        onWritable: onWritable?.bind(this),
      });
    }

    read(into: Uint8Array): number | undefined {
      return this.#open().read(into);
    }

    write(bytes: Uint8Array): void {
      this.#open().write(bytes);
    }

    close(): void {
      if (this.#pins === undefined) return;
      pins.free(this.#pins);
      this.#pins = undefined;
      uart.connect(undefined);
    }

    #open(): Uart {
      if (this.#pins === undefined) throw new SyntaxError("the serial port is closed");
      return uart;
    }
  };
}

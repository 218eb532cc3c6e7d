import type { Serial, SerialClass, SerialOptions } from "../../base/io.js";
import type { Pins } from "./pins.js";
import type { Timeline } from "./timeline.js";
import { FIFO_BYTES, IdealReceiver, RealReceiver, type Receiver } from "./uart-receivers.js";
import { decode, encode } from "./utf8.js";

/** "real" is the ESP32's. On an "ideal" UART, inbound bytes take no time and are never lost. */
export type UartModel = "ideal" | "real";

/** The ESP32 port calls `onWritable` once fewer bytes than this are left to send. */
const LOW_WATER = 10;
/** Start bit, eight data bits, stop bit. */
const BITS_A_BYTE = 10;
const LINE_FEED = 10;
/** Keeps a byte from being a rounding error short of its time. */
const ROUNDING_US = 0.01;
/** For this port, SDK 8.2.3 gives UART 2 the pins, but reads and writes UART 1. */
const BROKEN_PORT = 2;

/** The far end of the firmware's UART. Its callbacks come from the main loop. */
export interface UartPeer {
  /** The bytes follow those that were sent before, without a pause. */
  send(data: Uint8Array | string): void;
  onData: ((bytes: Uint8Array) => void) | undefined;
  /** Each line that the firmware sends, without its line feed. */
  onLine: ((line: string) => void) | undefined;
  /** Stops reading, so that the transmit FIFO fills up and stays full. */
  pause(): void;
  resume(): void;
  /** Whether to hold bytes back that a real UART would lose. An ESP32 has no wire to ask for it. */
  flowControl: boolean;
  /** Bytes that the firmware has not read yet. */
  readonly unread: number;
  /** Bytes that met a full FIFO, or no port. */
  readonly lost: number;
  /** Bytes in the firmware's transmit FIFO. */
  readonly unsent: number;
}

interface Connection {
  readonly byteUs: number;
  /** Whether the pins lead to the UART that is read and written. */
  readonly wired: boolean;
  readonly onReadable: ((bytes: number) => void) | undefined;
  readonly onWritable: ((bytes: number) => void) | undefined;
}

/** One UART with both its ends. Outbound bytes take their time at the baud rate. */
export class Uart implements UartPeer {
  onData: UartPeer["onData"];
  onLine: UartPeer["onLine"];
  flowControl = false;
  connection: Connection | undefined;
  readonly real: boolean;
  readonly #timeline: Timeline;
  readonly #receiver: Receiver;
  #writable = false;
  #paused = false;
  readonly #fifo: number[] = [];
  /** When the first byte of the FIFO began to leave. */
  #since = 0;
  #arrived: number[] = [];
  #line: number[] = [];

  constructor(timeline: Timeline, model: UartModel) {
    this.#timeline = timeline;
    this.real = model === "real";
    this.#receiver = this.real ? new RealReceiver(timeline, this) : new IdealReceiver();
  }

  get unread(): number {
    return this.#receiver.unread;
  }

  get lost(): number {
    return this.#receiver.lost;
  }

  get unsent(): number {
    this.#drain();
    return this.#fifo.length;
  }

  /** When a callback may next be due at either end, in us. */
  get next(): number {
    const refills = this.real && this.#writable && this.#fifo.length >= LOW_WATER;
    return Math.min(this.#downTo(refills ? LOW_WATER - 1 : 0), this.#receiver.next);
  }

  send(data: Uint8Array | string): void {
    this.#receiver.send(typeof data === "string" ? encode(data) : Uint8Array.from(data));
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
    if (!this.#paused && this.connection?.wired) this.#arrived.push(...this.#fifo);
    this.#fifo.length = 0;
    this.connection = connection;
    this.#writable = true;
    this.#receiver.listen(connection?.wired ? connection.byteUs : undefined);
  }

  read(into: Uint8Array): number | undefined {
    return this.#receiver.read(into);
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
    const { connection } = this;
    const readable = connection !== undefined && this.#receiver.deliver(connection.onReadable);
    return arrived || writable || readable;
  }

  /** When the transmit FIFO will hold only `left` bytes, in us. */
  #downTo(left: number): number {
    const count = this.#fifo.length - left;
    if (count === 0 || this.#paused || !this.connection) return Infinity;
    return Math.ceil(this.#since + count * this.connection.byteUs);
  }

  #drain(): void {
    const now = this.#timeline.us;
    const fifo = this.#fifo;
    if (fifo.length > 0 && !this.#paused && this.connection) {
      const { byteUs, wired } = this.connection;
      const count = Math.min(fifo.length, Math.floor((now - this.#since + ROUNDING_US) / byteUs));
      const gone = fifo.splice(0, count);
      if (wired) this.#arrived.push(...gone);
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
    readonly lossless = !uart.real;
    #pins: number[] | undefined;

    constructor({ port, receive, transmit, baud, onReadable, onWritable }: SerialOptions) {
      if (!(baud > 0)) throw new RangeError("invalid baud");
      if (uart.connection) throw new RangeError("port in use");
      pins.take([receive, transmit]);
      this.#pins = [receive, transmit];
      uart.connect({
        byteUs: (BITS_A_BYTE * 1e6) / baud,
        wired: !uart.real || port !== BROKEN_PORT,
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

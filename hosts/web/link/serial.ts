import { messageOf } from "../../../modules/base/check.js";
import { LINE_LIMITS, OUTBOX_LIMITS } from "../../../modules/control/limits.js";
import type { Link } from "./link.js";

/** What we use of Web Serial, which TypeScript's DOM types lack. */
interface Port {
  readonly readable: ReadableStream<Uint8Array> | null;
  readonly writable: WritableStream<Uint8Array> | null;
  open(options: { baudRate: number; bufferSize: number }): Promise<void>;
  close(): Promise<void>;
}

const { serial } = navigator as { serial?: { requestPort(): Promise<Port> } };

export const HAS_SERIAL = serial !== undefined;

/** How long a robot may think, in ms, beyond the time that the bytes take. */
const THINKING = 3000;
const BITS_A_BYTE = 10;
/** At a wrong baud rate, a line's end may never come. */
const LONGEST_LINE = 65_536;

/** A real robot, over Web Serial. */
export class SerialLink implements Link {
  onLine: Link["onLine"];
  /** The port has gone, as when the cable is pulled. */
  onLost: (() => void) | undefined;
  readonly baud: number;
  readonly patience: number;
  readonly #writer: WritableStreamDefaultWriter<Uint8Array>;
  readonly #ended: Promise<void>;
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  #closing = false;

  /** Lets the user choose a port. Undefined if they choose none. */
  static async choose(baud: number): Promise<SerialLink | undefined> {
    try {
      const port = await serial?.requestPort();
      await port?.open({ baudRate: baud, bufferSize: LONGEST_LINE });
      return port && new SerialLink(port, baud);
    } catch (error) {
      if (error instanceof DOMException && error.name === "NotFoundError") return undefined;
      const cure = "Close any other program that has it, such as a serial monitor or xsbug.";
      throw new Error(`Cannot open the port: ${messageOf(error)} ${cure}`, { cause: error });
    }
  }

  private constructor(port: Port, baud: number) {
    const exchange = LINE_LIMITS.bytes + OUTBOX_LIMITS.bytes;
    this.baud = baud;
    this.patience = THINKING + (exchange * BITS_A_BYTE * 1000) / baud;
    this.#writer = (port.writable as WritableStream<Uint8Array>).getWriter();
    this.#ended = this.#run(port);
    // Ends whatever half a line the robot holds.
    this.send("");
  }

  send(line: string): void {
    // A write fails when the port has gone, which the reading side finds and tells.
    this.#writer.write(new TextEncoder().encode(`${line}\n`)).catch(() => {});
  }

  async close(): Promise<void> {
    this.#closing = true;
    await Promise.allSettled([this.#reader?.cancel(), this.#ended]);
  }

  async #run(port: Port): Promise<void> {
    // A framing or overrun error ends a stream, and the port then offers a new one.
    for (let ended = false; !ended && !this.#closing && port.readable;) {
      const reader = (this.#reader = port.readable.getReader());
      ended = await this.#read(reader).catch(() => false);
      reader.releaseLock();
    }
    await Promise.allSettled([this.#writer.abort()]);
    this.#writer.releaseLock();
    await Promise.allSettled([port.close()]);
    if (!this.#closing) this.onLost?.();
  }

  async #read(reader: ReadableStreamDefaultReader<Uint8Array>): Promise<true> {
    const decoder = new TextDecoder();
    for (let rest = ""; ;) {
      const { done, value } = await reader.read();
      if (done) return true;
      const lines = (rest + decoder.decode(value, { stream: true })).split("\n");
      rest = (lines.pop() as string).slice(-LONGEST_LINE);
      for (const line of lines) this.onLine?.(line);
    }
  }
}

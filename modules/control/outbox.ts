import type { Serial } from "../base/io.js";
import { encode } from "./utf8.js";

/** What may wait for a peer that does not read. The first line is always taken, whatever its size. */
export const OUTBOX_LIMITS = Object.freeze({ bytes: 4096, lines: 64 });

/** XS marks each object that it stringifies, and throws for one in flash. So those are copied. */
function outOfFlash(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || !Object.isFrozen(value)) return value;
  return Array.isArray(value) ? [...value] : { ...value };
}

/**
 * Sends JSON lines as fast as the port takes them, and never waits for it. When it is full, whole
 * lines are dropped, and one "dropped" event later says how many.
 */
export class Outbox {
  readonly #serial: Serial;
  /** Lines that wait, as text, which takes fewer slots than bytes do. */
  readonly #lines: string[] = [];
  #size = 0;
  #dropped = 0;
  /** The rest of the line that is going out. */
  #sending: Uint8Array | undefined;
  #room = 0;

  constructor(serial: Serial) {
    this.#serial = serial;
  }

  send(message: object): void {
    const line = `${JSON.stringify(message, outOfFlash)}\n`;
    const waiting = this.#lines.length;
    const full = waiting >= OUTBOX_LIMITS.lines || this.#size + line.length > OUTBOX_LIMITS.bytes;
    if (this.#dropped > 0 || (full && waiting > 0)) this.#dropped++;
    else {
      this.#lines.push(line);
      this.#size += line.length;
    }
    this.drain(this.#room);
  }

  /** `room` is how many bytes the port can take now. */
  drain(room: number): void {
    while (room > 0) {
      const bytes = this.#sending ?? this.nextLine();
      if (!bytes) break;
      const count = Math.min(room, bytes.length);
      this.#sending = bytes;
      try {
        this.#serial.write(bytes.subarray(0, count));
      } catch {
        // The port had less room than it said. It calls again when it has more.
        room = 0;
        break;
      }
      room -= count;
      this.#sending = count < bytes.length ? bytes.subarray(count) : undefined;
    }
    this.#room = room;
  }

  private nextLine(): Uint8Array | undefined {
    const line = this.#lines.shift();
    if (line !== undefined) {
      this.#size -= line.length;
      return encode(line);
    }
    const lines = this.#dropped;
    this.#dropped = 0;
    return lines > 0 ? encode(`${JSON.stringify({ event: "dropped", lines })}\n`) : undefined;
  }
}

import type { Serial } from "../base/io.js";
import { OUTBOX_LIMITS } from "./limits.js";
import { encode } from "./utf8.js";

/**
 * Sends JSON lines as fast as the port takes them, and never waits for it. When it is full, whole
 * lines are dropped, and one "dropped" event later says how many.
 */
export class Outbox {
  private readonly serial: Serial;
  /** Lines that wait, as text, which takes fewer slots than bytes do. */
  private readonly lines: string[] = [];
  private size = 0;
  private dropped = 0;
  /** The rest of the line that is going out. */
  private sending: Uint8Array | undefined;
  private room = 0;

  constructor(serial: Serial) {
    this.serial = serial;
  }

  /** No part of `message` may lie in flash: XS marks what it stringifies, and would throw. */
  send(message: object): void {
    const line = `${JSON.stringify(message)}\n`;
    const waiting = this.lines.length;
    const full = waiting >= OUTBOX_LIMITS.lines || this.size + line.length > OUTBOX_LIMITS.bytes;
    if (this.dropped > 0 || (full && waiting > 0)) this.dropped++;
    else {
      this.lines.push(line);
      this.size += line.length;
    }
    this.drain(this.room);
  }

  /** `room` is how many bytes the port can take now. */
  drain(room: number): void {
    while (room > 0) {
      const bytes = this.sending ?? this.nextLine();
      if (!bytes) break;
      const { length } = bytes;
      this.sending = bytes;
      try {
        this.serial.write(length > room ? bytes.subarray(0, room) : bytes);
      } catch {
        // The port had less room than it said. It calls again when it has more.
        room = 0;
        break;
      }
      this.sending = length > room ? bytes.subarray(room) : undefined;
      room = length > room ? 0 : room - length;
    }
    this.room = room;
  }

  private nextLine(): Uint8Array | undefined {
    const line = this.lines.shift();
    if (line !== undefined) {
      this.size -= line.length;
      return encode(line);
    }
    const lines = this.dropped;
    this.dropped = 0;
    return lines > 0 ? encode(`${JSON.stringify({ event: "dropped", lines })}\n`) : undefined;
  }
}

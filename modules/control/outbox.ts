import type { Serial } from "../base/io.js";
import { OUTBOX_LIMITS } from "./limits.js";
import { encode } from "../base/utf8.js";

/**
 * Sends JSON lines as fast as the port takes them, and never waits for it. When it is full, whole
 * lines are dropped, and one "dropped" event later says how many. There is always room for one
 * reply, so that no crowd of events costs a peer the one that it waits for.
 */
export class Outbox {
  private readonly serial: Serial;
  /** Lines that wait, as text, which takes fewer slots than bytes do. */
  private readonly lines: string[] = [];
  private size = 0;
  private dropped = 0;
  /** How many of them go out before no reply waits any more. */
  private untilReplied = 0;
  /** The line that is going out, and how many of its bytes have gone. */
  private sending: Uint8Array | undefined;
  private sent = 0;
  private room = 0;

  constructor(serial: Serial) {
    this.serial = serial;
  }

  /** No part of `message` may lie in flash: XS marks what it stringifies, and would throw. */
  send(message: object, isReply = false): void {
    const line = `${JSON.stringify(message)}\n`;
    // While the port has room, nothing waits.
    if (this.room > 0) this.sending = encode(line);
    else this.enqueue(line, isReply);
    this.drain(this.room);
  }

  /** `room` is how many bytes the port can take now. */
  drain(room: number): void {
    while (room > 0) {
      const bytes = (this.sending ??= this.size + this.dropped > 0 ? this.nextLine() : undefined);
      if (!bytes) break;
      const { sent } = this;
      const left = bytes.length - sent;
      const count = left < room ? left : room;
      try {
        // Cheaper on XS than `subarray`.
        this.serial.write(
          sent === 0 && count === left ? bytes : new Uint8Array(bytes.buffer, sent, count),
        );
      } catch {
        // The port had less room than it said. It calls again when it has more.
        room = 0;
        break;
      }
      room -= count;
      this.sent = count < left ? sent + count : 0;
      if (count === left) this.sending = undefined;
    }
    this.room = room;
  }

  private enqueue(line: string, isReply: boolean): void {
    const waiting = this.lines.length;
    const full = waiting >= OUTBOX_LIMITS.lines || this.size + line.length > OUTBOX_LIMITS.bytes;
    const awaited = isReply && this.untilReplied === 0;
    if (!awaited && (this.dropped > 0 || (full && waiting > 0))) {
      this.dropped++;
      return;
    }
    this.lines.push(line);
    this.size += line.length;
    if (isReply) this.untilReplied = waiting + 1;
  }

  private nextLine(): Uint8Array {
    const line = this.lines.shift();
    if (line !== undefined) {
      this.size -= line.length;
      if (this.untilReplied > 0) this.untilReplied--;
      return encode(line);
    }
    const lines = this.dropped;
    this.dropped = 0;
    return encode(`${JSON.stringify({ event: "dropped", lines })}\n`);
  }
}

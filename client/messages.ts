import type { Message } from "./protocol.js";

/** At a wrong baud rate, a line's end may never come. */
const LONGEST_LINE = 65_536;
/** How the firmware begins each of its lines. */
const BEGINNING = /\{\s*"(?:id|ok|event)"/g;

/** The message that ends a line, after any noise or half a line. */
function messageIn(line: string): Message | undefined {
  for (const { index } of line.matchAll(BEGINNING)) {
    try {
      const message = JSON.parse(line.slice(index));
      if (typeof message.ok === "boolean" || typeof message.event === "string") return message;
    } catch {
      // A later beginning may be the one.
    }
  }
  return undefined;
}

/** Cuts bytes into messages, and passes over all else: boot messages, noise, broken lines. */
export class MessageReader {
  /** How many characters were no part of a message. */
  noise = 0;
  readonly #decoder = new TextDecoder();
  #rest = "";

  /** Whether anything has come that was not understood, or is still no whole line. */
  get garbled(): boolean {
    return this.noise > 0 || this.#rest !== "";
  }

  read(bytes: Uint8Array): Message[] {
    const lines = (this.#rest + this.#decoder.decode(bytes, { stream: true })).split("\n");
    this.#rest = (lines.pop() as string).slice(-LONGEST_LINE);
    return lines.flatMap((line) => {
      const message = messageIn(line);
      const size = message ? JSON.stringify(message).length : 0;
      this.noise += Math.max(0, line.trim().length - size);
      return message ? [message] : [];
    });
  }
}

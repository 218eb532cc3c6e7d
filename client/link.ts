import { messageOf } from "../modules/base/check.js";
import { MessageReader } from "./messages.js";
import { type ClientEvent, type Message, RobotError } from "./protocol.js";
import type { Connection, Transport } from "./transport.js";

/** In ms, between two tries to open a lost connection. */
const REOPEN_AFTER = 250;

export interface LinkListener {
  onMessage(message: Message): void;
  onChange(event: ClientEvent & { event: "disconnected" | "reconnected" }): void;
}

/** A transport that is kept open, as lines out and messages in. */
export class Link {
  readonly transport: Transport;
  reader = new MessageReader();
  /** Why it is not open. */
  trouble: string | undefined;
  readonly #listener: LinkListener;
  readonly #reopens: boolean;
  #connection: Connection | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #closed = false;

  constructor(transport: Transport, reopens: boolean, listener: LinkListener) {
    this.transport = transport;
    this.#reopens = reopens;
    this.#listener = listener;
  }

  get isOpen(): boolean {
    return this.#connection !== undefined;
  }

  /** Whether it will never be open again. */
  get isDead(): boolean {
    return this.#closed || (!this.isOpen && !this.#reopens);
  }

  async open(): Promise<void> {
    const reader = new MessageReader();
    let lost: Error | undefined;
    let connection: Connection | undefined;
    try {
      connection = await this.transport.open({
        onData: (bytes) => reader.read(bytes).forEach((it) => this.#listener.onMessage(it)),
        onLost: (error) => {
          lost = error;
          if (connection && connection === this.#connection) this.#lose(error);
        },
      });
      if (lost) throw lost;
    } catch (error) {
      this.trouble = messageOf(error);
      throw new RobotError("unreachable", this.trouble, { cause: error });
    }
    if (this.#closed) return connection.close();
    this.reader = reader;
    this.#connection = connection;
  }

  write(text: string): void {
    this.#connection?.write(new TextEncoder().encode(text));
  }

  async close(): Promise<void> {
    const connection = this.#connection;
    this.#closed = true;
    this.#connection = undefined;
    clearTimeout(this.#timer);
    await connection?.close();
  }

  #lose(error: Error): void {
    this.#connection = undefined;
    this.trouble = `${this.transport.name} has gone: ${error.message}`;
    this.#listener.onChange({ event: "disconnected", error: this.trouble });
    if (this.#reopens) this.#reopenSoon();
  }

  #reopenSoon(): void {
    if (this.#closed) return;
    const reopened = (): void => {
      if (!this.#closed) this.#listener.onChange({ event: "reconnected" });
    };
    const failed = (): void => this.#reopenSoon();
    this.#timer = setTimeout(() => void this.open().then(reopened, failed), REOPEN_AFTER);
  }
}

import type { Command, Link } from "./link.js";
import { fit, LAST_ID } from "./wire.js";

/** Commands without a reply. Two, so that a slider need not wait for a long status to arrive. */
const WINDOW = 2;

export type Message = Readonly<Record<string, unknown>>;

/** No reply came in time. */
export class Silence extends Error {}

interface Request {
  readonly command: Command;
  readonly subject: string | undefined;
  readonly resolve: (reply: Message | undefined) => void;
  readonly reject: (error: Error) => void;
  timer?: ReturnType<typeof setTimeout>;
}

function parse(line: string): Message {
  try {
    // A robot that has just started leaves noise before its first brace.
    return JSON.parse(line.slice(line.indexOf("{"))) ?? {};
  } catch {
    return {};
  }
}

/** Sends commands over a link no faster than the robot answers, and pairs them with the replies. */
export class Remote {
  readonly #link: Link;
  readonly #onEvent: (event: Message) => void;
  readonly #waiting: Request[] = [];
  readonly #sent = new Map<unknown, Request>();
  #id = 0;
  #closed = false;

  constructor(link: Link, onEvent: (event: Message) => void) {
    this.#link = link;
    this.#onEvent = onEvent;
    link.onLine = (line) => this.#hear(parse(line));
  }

  /**
   * The reply, or a rejection with the robot's error. A command that still waits gives way to a
   * later one of the same `subject`, and then gives undefined, as all do after `close`.
   */
  async ask<Reply = Message>(command: Command, subject?: string): Promise<Reply | undefined> {
    if (this.#closed) return undefined;
    const { excess } = fit(command);
    if (excess) throw new Error(`This command is too long for the UART: ${excess}.`);
    const stale = this.#waiting.findIndex((it) => subject !== undefined && it.subject === subject);
    if (stale >= 0) this.#waiting.splice(stale, 1)[0].resolve(undefined);
    return new Promise((resolve, reject) => {
      this.#waiting.push({ command, subject, resolve: resolve as Request["resolve"], reject });
      this.#sendWaiting();
    });
  }

  close(): void {
    this.#closed = true;
    this.#link.onLine = undefined;
    for (const request of this.#waiting.splice(0)) request.resolve(undefined);
    for (const id of this.#sent.keys()) this.#take(id)?.resolve(undefined);
  }

  #sendWaiting(): void {
    const { patience } = this.#link;
    for (const request of this.#waiting.splice(0, WINDOW - this.#sent.size)) {
      const id = (this.#id = (this.#id % LAST_ID) + 1);
      this.#sent.set(id, request);
      if (patience !== undefined) request.timer = setTimeout(() => this.#giveUp(id), patience);
      this.#link.send(JSON.stringify({ id, ...request.command }));
    }
  }

  #take(id: unknown): Request | undefined {
    const request = this.#sent.get(id);
    clearTimeout(request?.timer);
    this.#sent.delete(id);
    return request;
  }

  #giveUp(id: unknown): void {
    const request = this.#take(id);
    request?.reject(new Silence(`The robot did not answer "${request.command.cmd}".`));
    this.#sendWaiting();
  }

  #hear(message: Message): void {
    if (message.event === "dropped") {
      for (const id of [...this.#sent.keys()]) this.#giveUp(id);
    }
    if (message.event !== undefined) return this.#onEvent(message);
    const request = this.#take(message.id);
    if (message.ok) request?.resolve(message);
    else request?.reject(new Error(`The robot refused "${request.command.cmd}": ${message.error}`));
    this.#sendWaiting();
  }
}

import { messageOf } from "../modules/base/check.js";
import { Courier, Overtaken, Silence, type Timing } from "./courier.js";
import { Endings } from "./endings.js";
import { fit } from "./fit.js";
import { Link } from "./link.js";
import {
  type ClientEvent,
  type Command,
  type Message,
  type PlayEnding,
  RobotError,
} from "./protocol.js";
import { isLasting, Settings, targetOf } from "./settings.js";
import type { Transport } from "./transport.js";

export interface SessionOptions extends Timing {
  /** In ms, between two pings. */
  readonly heartbeat: number;
  readonly reconnect: boolean;
  readonly restore: boolean;
}

export interface Answer {
  readonly reply: Message;
  readonly done: Promise<PlayEnding>;
}

interface Request {
  readonly command: Command;
  readonly target: string | undefined;
  /** In `Date.now()`: when it gives up waiting for its turn. */
  readonly deadline: number;
  /** Its own caller, and those of the commands that have given way to it. */
  readonly callers: { resolve(answer: Answer): void; reject(error: unknown): void }[];
}

/** The queue of commands to one robot, its heartbeat, and what follows a restart. */
export class Session {
  readonly #options: SessionOptions;
  readonly #emit: (event: ClientEvent) => void;
  readonly #link: Link;
  readonly #courier: Courier;
  readonly #settings = new Settings();
  readonly #endings = new Endings((command) => this.#settings.forget(command));
  readonly #queue: Request[] = [];
  #heartbeat: number;
  #timer: ReturnType<typeof setInterval> | undefined;
  #pingDue = false;
  #busy = true;
  #crash: string | undefined;
  #closed = false;

  constructor(transport: Transport, options: SessionOptions, emit: (event: ClientEvent) => void) {
    this.#options = options;
    this.#emit = emit;
    this.#heartbeat = options.heartbeat;
    this.#link = new Link(transport, options.reconnect, {
      onMessage: (message) => this.#hear(message),
      onChange: (event) => {
        this.#courier.hear();
        emit(event);
        if (event.event === "reconnected") this.#beat();
      },
    });
    this.#courier = new Courier(this.#link, options);
  }

  /** Whether the firmware is version 0.1, which has no `ping`. */
  get old(): boolean {
    return this.#courier.old;
  }

  async open(): Promise<void> {
    try {
      await this.#link.open();
      await this.#courier.greet();
    } catch (error) {
      await this.close();
      throw error;
    }
    // Opening a port restarts many boards, and there is nothing to put back yet.
    this.#courier.restarted = this.#busy = false;
    this.#setHeartbeat(this.#heartbeat);
  }

  /** A command that still waits gives way to a later one with the same `target`. */
  async ask(command: Command, target = targetOf(command)): Promise<Answer> {
    if (this.#closed) throw closed();
    const { excess } = fit(command);
    if (excess) throw new RobotError("refused", `The command is too long for the UART: ${excess}.`);
    const at = this.#queue.findIndex((it) => target !== undefined && it.target === target);
    const callers = at < 0 ? [] : this.#queue.splice(at, 1)[0].callers;
    const deadline = Date.now() + this.#options.patience;
    return new Promise((resolve, reject) => {
      this.#queue.push({ command, target, deadline, callers: [...callers, { resolve, reject }] });
      void this.#work();
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearInterval(this.#timer);
    this.#endings.loseAll();
    for (const request of this.#queue.splice(0)) fail(request, closed());
    const closing = this.#link.close();
    this.#courier.hear();
    await closing;
  }

  #hear(message: Message): void {
    this.#courier.hear(message);
    const { event } = message;
    if (event === undefined) return;
    if (event === "done") return this.#endings.hear(message);
    if (event === "state" && !this.#courier.restarted) {
      this.#settings.moodBecame(message.name as string | null);
    }
    this.#emit(message as ClientEvent);
    if (event !== "ready") return;
    this.#crash = message.crash as string | undefined;
    void this.#work();
  }

  #setHeartbeat(ms: number): void {
    clearInterval(this.#timer);
    this.#timer = ms > 0 && !this.#closed ? setInterval(() => this.#beat(), ms) : undefined;
  }

  #beat(): void {
    this.#pingDue = true;
    void this.#work();
  }

  async #work(): Promise<void> {
    if (this.#busy) return;
    this.#busy = true;
    while (!this.#closed) {
      try {
        if (this.#courier.restarted) await this.#restore();
        else if (this.#pingDue) {
          await this.#courier.greet().finally(() => (this.#pingDue = false));
        } else if (this.#queue.length > 0) await this.#carry(this.#queue.shift() as Request);
        else break;
      } catch (error) {
        if (!(error instanceof Silence)) continue;
        // Those that have waited as long would only wait in turn for a robot that is not there.
        const late = (it: Request): boolean => it.deadline <= Date.now() || this.#link.isDead;
        const unsent = new RobotError("unreachable", messageOf(error));
        while (this.#queue.length > 0 && late(this.#queue[0])) {
          fail(this.#queue.shift() as Request, unsent);
        }
        if (this.#link.isDead) break;
      }
    }
    this.#busy = false;
  }

  async #carry(request: Request): Promise<void> {
    const { command } = request;
    const ending = this.#endings.expect(command);
    try {
      const reply = await this.#courier.deliver(command, ending.sentAs);
      if (!reply.ok) throw new RobotError("refused", String(reply.error));
      ending.confirm(this.#settings.note(command));
      if (command.cmd === "watchdog") this.#followWatchdog(command.timeout as number);
      for (const { resolve } of request.callers) resolve({ reply, done: ending.done });
    } catch (error) {
      const wasSent = ending.cancel();
      if (error instanceof Overtaken && (!wasSent || isLasting(command))) {
        return void this.#queue.unshift(request);
      }
      const overtaken = `The robot has restarted, and "${command.cmd}" may have run before that.`;
      if (this.#closed) fail(request, closed());
      else if (error instanceof Overtaken) fail(request, new RobotError("uncertain", overtaken));
      else fail(request, error);
      if (error instanceof Silence) throw error;
    }
  }

  #followWatchdog(timeout: number): void {
    const usual = this.#heartbeat;
    this.#setHeartbeat(timeout > 0 ? Math.min(usual || Infinity, timeout / 3) : usual);
  }

  /** Throws if the robot restarts or goes away meanwhile, and then begins again. */
  async #restore(): Promise<void> {
    const courier = this.#courier;
    const failures: string[] = [];
    // First, so that the robot's present run is the one that is known.
    await courier.greet();
    courier.restarted = false;
    this.#endings.loseAll(this.#options.restore);
    try {
      for (const command of this.#options.restore ? this.#settings.replay() : []) {
        const reply = await courier.deliver(command, (id) => this.#endings.renew(command, id));
        // An update may well have outlived what it changed.
        if (!reply.ok && command.cmd !== "update") failures.push(`${command.cmd}: ${reply.error}`);
      }
    } catch (error) {
      courier.restarted = true;
      throw error;
    }
    this.#emit({ event: "restarted", crash: this.#crash, failures });
    this.#crash = undefined;
  }
}

function closed(): RobotError {
  return new RobotError("closed", "The client is closed.");
}

function fail({ callers }: Request, error: unknown): void {
  for (const { reject } of callers) reject(error);
}

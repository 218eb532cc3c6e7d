import { LAST_ID } from "./fit.js";
import type { Link } from "./link.js";
import { type Command, type Message, RobotError } from "./protocol.js";

/** Commands that change nothing, and so may always be asked again. */
const QUESTIONS = ["status", "list", "describe", "ping", "definition", "definitions"];
/** In ms: what these may take beyond the usual. */
const SLOW: Readonly<Record<string, number>> = { selftest: 5000, save: 1000 };
/** What firmware 0.1 says to a ping. */
const NO_PING = /^unknown (cmd "ping"|key "mark")/;
const BITS_A_BYTE = 10;
const LONG_REPLY = 1500;

export interface Timing {
  /** In ms: for a reply before asking after it, and for the robot before giving up. */
  readonly timeout: number;
  readonly patience: number;
}

/** What has become of a command whose reply has not come. */
type Fate = "ran" | "refused" | "not run" | "unknown";

/** Nothing has answered for as long as the client waits. */
export class Silence extends RobotError {}

/** Thrown for a command that a restart has overtaken. Whatever it did is undone. */
export class Overtaken extends Error {}

/**
 * Carries one command at a time to the robot, and its reply back. When a reply is in doubt it pings,
 * and the robot says which line it has last obeyed; so a line is repeated only if it has not run.
 */
export class Courier {
  /** Set when the robot is found to have restarted, for whoever puts things back to clear. */
  restarted = false;
  /** Whether the firmware lacks `ping`, as version 0.1 does. */
  old = false;
  readonly #link: Link;
  readonly #timing: Timing;
  /** Random, so that a reply to an earlier client is not taken for ours. */
  #id = Math.floor(Math.random() * (LAST_ID / 2));
  readonly #replies = new Map<unknown, Message>();
  /** Whether the robot has refused a line without an id, or dropped output, since we last sent. */
  #complaint: "unreadable" | "dropped" | undefined;
  #wake: (() => void) | undefined;
  /** The last line that the robot is known to have read, and what tells its present run. */
  #lastId: unknown;
  #mark: unknown;
  #uptime = 0;

  constructor(link: Link, timing: Timing) {
    this.#link = link;
    this.#timing = timing;
  }

  /** Takes in all that comes. Without a message, the link has opened, gone or closed. */
  hear(message?: Message): void {
    if (message?.event === "ready") this.#noteRestart();
    else if (message?.event === "dropped") this.#complaint = "dropped";
    else if (message && message.event === undefined) {
      if (message.id === undefined) this.#complaint ??= "unreadable";
      else this.#replies.set(message.id, message);
    }
    this.#wake?.();
  }

  /** The reply, also if it is a refusal. `onSent` learns each id that the command goes out with. */
  async deliver(command: Command, onSent?: (id: number) => void): Promise<Message> {
    const deadline = Date.now() + this.#timing.patience + (SLOW[command.cmd] ?? 0);
    const isQuestion = QUESTIONS.includes(command.cmd);
    do {
      await this.#until(() => this.#link.isOpen, deadline - Date.now());
      if (!this.#link.isOpen) break;
      if (this.restarted) throw new Overtaken();
      const { reader } = this.#link;
      const { noise } = reader;
      this.#replies.clear();
      const id = this.#write(command, "");
      onSent?.(id);
      const inDoubt = (): boolean => !!this.#complaint || this.restarted || !this.#link.isOpen;
      await this.#until(() => this.#replies.has(id) || inDoubt(), this.#timeFor(command));
      let fate: Fate = "unknown";
      if (!this.#replies.has(id)) {
        const unreadable = this.#complaint === "unreadable";
        const answer = await this.#ping(deadline, isQuestion ? "unreachable" : "uncertain", id);
        // An old firmware cannot say. But it has answered no line of ours, and has refused one.
        const clean = reader === this.#link.reader && reader.noise === noise;
        if (answer && this.old) fate = unreadable && clean ? "not run" : "unknown";
        else if (answer) fate = this.#fateOf(id, answer);
      }
      const reply = this.#replies.get(id);
      if (reply && command.cmd !== "ping") this.#lastId = id;
      if (reply) return reply;
      if (fate === "ran" && !isQuestion && command.cmd !== "selftest") return { id, ok: true };
      if (fate !== "ran" && this.restarted) throw new Overtaken();
      // A refusal has changed nothing, and asking again brings its reason.
      if (isQuestion || fate === "not run" || fate === "refused") continue;
      const message = `The reply to "${command.cmd}" was lost, so it may or may not have run.`;
      throw new RobotError("uncertain", message);
    } while (Date.now() < deadline);
    throw this.#silence("unreachable");
  }

  /** Makes sure that the robot is there, feeds its watchdog, and finds a restart that was missed. */
  async greet(): Promise<void> {
    await this.#ping(Date.now() + this.#timing.patience, "unreachable");
  }

  #fateOf(id: number, { lastId, lastOk }: Message): Fate {
    const before = this.#lastId;
    this.#lastId = lastId;
    if (lastId === id) return lastOk ? "ran" : "refused";
    // Any other id is another client's, or our own with a digit garbled.
    return lastId === before ? "not run" : "unknown";
  }

  /** The answer to a ping; undefined if the reply to `awaited` has come first. */
  async #ping(
    deadline: number,
    code: "unreachable" | "uncertain",
    awaited?: number,
  ): Promise<Message | undefined> {
    const sent: number[] = [];
    const answered = (): number | undefined => sent.find((id) => this.#replies.has(id));
    if (awaited === undefined) this.#replies.clear();
    do {
      await this.#until(() => this.#link.isOpen, deadline - Date.now());
      if (!this.#link.isOpen) break;
      const mark = Math.random().toString(36).slice(2, 10);
      const command = this.old ? { cmd: "status" } : { cmd: "ping", mark };
      // The line's end first, for whatever half a line the robot holds.
      sent.push(this.#write(command, "\n"));
      await this.#until(
        () => answered() !== undefined || !this.#link.isOpen,
        this.#timeFor(command),
      );
      const answer = this.#replies.get(answered());
      if (!this.old && NO_PING.test(String(answer?.error))) {
        this.old = true;
        return this.#ping(deadline, code, awaited);
      }
      if (answer?.ok) {
        this.#noteRun(answer);
        if (awaited === undefined) this.#lastId = answer.lastId;
        return answer;
      }
      if (this.#replies.has(awaited)) return undefined;
      // The ping itself was garbled.
      this.#replies.delete(answered());
    } while (Date.now() < deadline);
    throw this.#silence(code);
  }

  #noteRun({ mark, uptime = 0 }: Message): void {
    const other = this.#mark !== undefined && mark !== this.#mark;
    if (other || (uptime as number) < this.#uptime) this.restarted = true;
    this.#mark = mark;
    this.#uptime = uptime as number;
  }

  #noteRestart(): void {
    this.restarted = true;
    this.old = false;
    this.#mark = undefined;
    this.#uptime = 0;
  }

  #write(command: Command, lead: string): number {
    const id = (this.#id = (this.#id % LAST_ID) + 1);
    this.#complaint = undefined;
    this.#link.write(`${lead}${JSON.stringify({ id, ...command })}\n`);
    return id;
  }

  #timeFor(command: Command): number {
    const { baud } = this.#link.transport;
    const bytes = JSON.stringify(command).length + LONG_REPLY;
    const onWire = baud ? (bytes * BITS_A_BYTE * 1000) / baud : 0;
    return this.#timing.timeout + onWire + (SLOW[command.cmd] ?? 0);
  }

  /** Waits for `isDone`, for at most `ms`, and not for a link that is dead. */
  #until(isDone: () => boolean, ms: number): Promise<void> {
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        resolve();
      };
      const timer = Number.isFinite(ms) ? setTimeout(end, ms) : undefined;
      this.#wake = () => void ((isDone() || this.#link.isDead) && end());
      this.#wake();
    });
  }

  #silence(code: "unreachable" | "uncertain"): RobotError {
    const { isOpen, trouble, reader, transport } = this.#link;
    const { name, baud } = transport;
    const rate = baud === undefined ? "" : ` at ${baud} baud`;
    let message = `No robot answers on ${name}${rate}.`;
    if (!isOpen) message = trouble ?? `${name} is closed.`;
    else if (baud && reader.garbled && this.#mark === undefined && this.#uptime === 0) {
      message = `What comes from ${name} is garbled${rate}: the robot's baud rate is likely another.`;
    } else if (baud) {
      message += ` Check that the adapter is on the pins of the board file's "uart", with RX and TX`;
      message += " crossed, and that the baud rate is the same.";
    }
    return new Silence(code, message);
  }
}

import type { Board } from "../../modules/base/board.js";
import type { Status } from "../../modules/robot/status.js";
import { Emulator } from "./link/emulator.js";
import { introduce } from "./link/introduce.js";
import type { Command, Link } from "./link/link.js";
import { type Message, Remote, Silence } from "./link/remote.js";
import { complain, dismiss } from "./notice.js";
import type { Panel } from "./panels/panel.js";

const STATUS_EVERY = 500;
/** After a stall, or in a hidden tab, the emulator skips time rather than hurry to catch up. */
const LONGEST_STEP = 100;

export interface SessionOptions {
  readonly board: Board;
  readonly panels: readonly Panel[];
  /** A real robot. Without one, the commands go to the emulator. */
  readonly link?: Link;
  /** Whether the robot answered when it was last asked for its status. */
  readonly onContact?: (answering: boolean) => void;
}

/** The page's time with one robot: it runs the emulator, and keeps the panels up to date. */
export class Session {
  readonly #options: SessionOptions;
  readonly #emulator: Emulator;
  readonly #remote: Remote;
  /** Empty until they are attached, and again once closed. */
  #panels: readonly Panel[] = [];
  #frame = 0;

  constructor(options: SessionOptions) {
    this.#options = options;
    this.#emulator = new Emulator(options.board);
    this.#remote = new Remote(options.link ?? this.#emulator, (event) => this.#hear(event));
    this.#animate(performance.now());
  }

  /** Hands the robot to the panels. `first` is sent before they see it. */
  async start(first?: Command): Promise<void> {
    if (first) await this.#remote.ask(first);
    const profile = await introduce(this.#remote);
    if (!profile) return;
    const { link, panels } = this.#options;
    const { state, warnings, brightness } = profile.status;
    if (state !== null) this.#preview({ cmd: "state", name: state });
    for (const name of warnings) this.#preview({ cmd: "warn", name });
    this.#preview({ cmd: "brightness", value: brightness });

    const send = this.#send.bind(this);
    this.#panels = panels;
    for (const panel of panels) {
      panel.attach({ ...profile, emulator: this.#emulator, real: link !== undefined, send });
      panel.status?.(profile.status);
    }
    void this.#poll();
  }

  close(): void {
    this.#panels = [];
    this.#remote.close();
    cancelAnimationFrame(this.#frame);
  }

  async #send(command: Command, subject: string): Promise<Message | undefined> {
    try {
      const reply = await this.#remote.ask(command, subject);
      if (!reply) return undefined;
      dismiss();
      this.#preview(command);
      // A status is ten times a slider's command, and would hold up the next.
      if (command.cmd !== "update" && command.cmd !== "brightness") void this.#refresh();
      return reply;
    } catch (error) {
      complain(error);
      return undefined;
    }
  }

  /** A real robot cannot tell what it shows, so the emulator does as it does. */
  #preview(command: Command): void {
    if (this.#options.link) this.#emulator.send(JSON.stringify(command));
  }

  #hear(event: Message): void {
    for (const panel of this.#panels) panel.event?.(event);
    if (event.event === "error") complain(`The robot reports: ${event.error}`);
  }

  async #poll(): Promise<void> {
    while (this.#panels.length > 0) {
      await new Promise((resolve) => setTimeout(resolve, STATUS_EVERY));
      await this.#refresh();
    }
  }

  async #refresh(): Promise<void> {
    try {
      const status = await this.#remote.ask<Status>({ cmd: "status" }, "status");
      if (!status) return;
      this.#options.onContact?.(true);
      for (const panel of this.#panels) panel.status?.(status);
    } catch (error) {
      if (error instanceof Silence) this.#options.onContact?.(false);
      else complain(error);
    }
  }

  #animate(then: number): void {
    this.#frame = requestAnimationFrame((now) => {
      this.#emulator.advance(Math.max(0, Math.min(now - then, LONGEST_STEP)));
      for (const panel of this.#panels) panel.frame?.(now);
      this.#animate(now);
    });
  }
}

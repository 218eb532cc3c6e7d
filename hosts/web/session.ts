import {
  type ClientEvent,
  type Command,
  type Message,
  RobotClient,
  RobotError,
  type Transport,
} from "../../client/browser.js";
import { withBuiltIn } from "../../modules/effects/table.js";
import type { Catalog, Status } from "../../modules/robot/status.js";
import { Emulator } from "./link/emulator.js";
import { introduce } from "./link/introduce.js";
import { complain, dismisser } from "./notice.js";
import type { Panel } from "./panels/panel.js";
import type { Design } from "./project.js";

const STATUS_EVERY = 500;
/** After a stall, or in a hidden tab, the emulator skips time rather than hurry to catch up. */
const LONGEST_STEP = 100;
/** In ms: how long a robot that the page leaves is waited for. */
const FAREWELL = 1000;

function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

export interface SessionOptions {
  readonly design: Design;
  readonly panels: readonly Panel[];
  /** A real robot. Without one, the commands go to the emulator. */
  readonly link?: Transport;
  /** Whether the robot answered when it was last asked for its status. */
  readonly onContact?: (answering: boolean) => void;
  readonly onLost?: () => void;
}

/** The page's time with one robot: it runs the emulator, and keeps the panels up to date. */
export class Session {
  readonly #options: SessionOptions;
  readonly #emulator: Emulator;
  #client: RobotClient | undefined;
  #closed = false;
  /** Empty until they are attached, and again once closed. */
  #panels: readonly Panel[] = [];
  #frame = 0;

  constructor(options: SessionOptions) {
    this.#options = options;
    this.#emulator = new Emulator(options.design);
    this.#animate(performance.now());
  }

  /** Hands the robot to the panels. `first` is sent before they see it. */
  async start(first?: Command): Promise<void> {
    const { link, panels, design } = this.#options;
    // The emulator stands still in a hidden tab. The page's own polls feed a watchdog.
    const waits = link ? {} : { timeout: Infinity, patience: Infinity };
    const options = { ...waits, heartbeat: 0, reconnect: false, restore: false };
    const client = (this.#client = await RobotClient.connect(link ?? this.#emulator, options));
    if (this.#closed) return client.close();
    client.on("*", (event) => this.#hear(event));
    if (first) await client.send(first);
    const profile = await introduce(client, withBuiltIn(design.effects).effects);
    const { state, warnings, brightness } = profile.status;
    if (state !== null) this.#preview({ cmd: "state", name: state });
    for (const name of warnings) this.#preview({ cmd: "warn", name });
    this.#preview({ cmd: "brightness", value: brightness });

    const calls = { send: this.#send.bind(this), ask: this.#ask.bind(this) };
    this.#panels = panels;
    for (const panel of panels) {
      panel.attach({ ...profile, emulator: this.#emulator, real: link !== undefined, ...calls });
      panel.status?.(profile.status);
    }
    void this.#poll();
  }

  async close(): Promise<void> {
    const leaving = this.#options.link ? this.#panels : [];
    this.#closed = true;
    this.#panels = [];
    cancelAnimationFrame(this.#frame);
    for (const panel of leaving) panel.detach?.();
    // Commands go in order, so its reply tells that the panels' last ones are through.
    if (leaving.length > 0) await Promise.race([this.#ask({ cmd: "list" }), sleep(FAREWELL)]);
    await this.#client?.close();
  }

  async #send(command: Command, subject: string): Promise<Message | undefined> {
    for (const panel of this.#panels) panel.command?.(command, subject);
    const dismiss = dismisser();
    try {
      const reply = await this.#client?.send(command, subject);
      if (this.#closed) return undefined;
      dismiss();
      this.#preview(command);
      const whole = command.part === command.parts;
      if (command.cmd === "forget" || (command.cmd === "define" && whole)) void this.#relist();
      // A status is ten times a slider's command, and would hold up the next.
      if (command.cmd !== "update" && command.cmd !== "brightness") void this.#refresh();
      return reply;
    } catch (error) {
      if (!this.#closed) complain(error);
      return undefined;
    }
  }

  async #ask<Reply>(command: Command, subject?: string): Promise<Reply | undefined> {
    const reply = await this.#client?.send(command, subject).catch(() => undefined);
    return this.#closed ? undefined : (reply as Reply | undefined);
  }

  async #relist(): Promise<void> {
    const catalog = await this.#ask<Catalog>({ cmd: "list" });
    if (catalog) for (const panel of this.#panels) panel.catalog?.(catalog);
  }

  /** A real robot cannot tell what it shows, so the emulator does as it does. */
  #preview(command: Command): void {
    if (this.#options.link) this.#emulator.send(JSON.stringify(command));
  }

  #hear(event: ClientEvent): void {
    if (event.event === "disconnected") return this.#options.onLost?.();
    if (event.event === "restarted") return void this.#relist();
    for (const panel of this.#panels) panel.event?.({ ...event });
    if (event.event === "error") complain(`The robot reports: ${event.error}`);
  }

  async #poll(): Promise<void> {
    while (this.#panels.length > 0) {
      await sleep(STATUS_EVERY);
      await this.#refresh();
    }
  }

  async #refresh(): Promise<void> {
    try {
      const status = (await this.#client?.send({ cmd: "status" }, "status")) as unknown as Status;
      this.#options.onContact?.(true);
      for (const panel of this.#panels) panel.status?.(status);
    } catch (error) {
      if (this.#closed) return;
      if (error instanceof RobotError && error.code === "unreachable")
        this.#options.onContact?.(false);
      else complain(error);
    }
  }

  #animate(then: number): void {
    this.#frame = requestAnimationFrame((now) => {
      // First, so that an error in one frame does not stop the page.
      this.#animate(now);
      this.#emulator.advance(Math.max(0, Math.min(now - then, LONGEST_STEP)));
      for (const panel of this.#panels) panel.frame?.(now);
    });
  }
}

import type { Device } from "./device.js";
import type { Lifecycle } from "./lifecycle.js";
import { PatternController, type PatternPort } from "./pattern-controller.js";
import type { PatternTiming } from "./pattern.js";
import type { Routes } from "./routes.js";

/** What the patterns need of the driver's lifecycle. */
export type PatternHost = Pick<
  Lifecycle<string>,
  "flush" | "watchOver" | "running" | "off" | "unsent" | "inStep"
>;

/** A standalone driver's three pattern controllers, less the registers of its chip. */
export abstract class PatternSet implements PatternPort {
  abstract readonly channels: number;
  abstract readonly shapeKeys: readonly string[];
  readonly all = Object.freeze([0, 1, 2].map((index) => new PatternController(this, index)));
  readonly device: Device;
  readonly routes: Routes;
  due = 0;
  halting = 0;
  /** Whether a read has failed that may have cleared the news of a pattern's end. */
  doubt = false;
  protected readonly lifecycle: PatternHost;

  constructor(device: Device, lifecycle: PatternHost, routes: Routes) {
    this.device = device;
    this.lifecycle = lifecycle;
    this.routes = routes;
  }

  abstract setUp(
    index: number,
    mode: number,
    low: number,
    high: number,
    timing: PatternTiming,
  ): void;
  abstract setMode(index: number, mode: number | undefined): void;

  /** The controllers that should be running, as bits. */
  get playing(): number {
    let bits = 0;
    for (let i = 0; i < this.all.length; i++) if (this.all[i].playing) bits |= 1 << i;
    return bits;
  }

  flush(): void {
    const { registers } = this.device;
    const rerouted = this.routes.changed;
    this.lifecycle.flush();
    // Back on page 0, a `start` or `switch` that follows is one write.
    if (rerouted && registers.page > 0 && !registers.closed) registers.select(0);
  }

  isRunning(index: number): boolean {
    return !this.lifecycle.off && this.readRunning(index);
  }

  /** Takes the controllers that are `halting` to their low level. Their own mode is left pending. */
  haltDue(): void {
    for (let i = 0; this.halting !== 0; i++) {
      if (this.halting & (1 << i)) this.halt(i);
      this.halting &= ~(1 << i);
    }
  }

  /** Starts the controllers that are due, on a chip that is awake and has their set-up. */
  startDue(): void {
    if (this.due === 0) return;
    this.run(this.due);
    this.due = 0;
  }

  /** Readies the playing patterns, and returns what restarts them with one write. */
  rewind(): () => void {
    const { lifecycle } = this;
    lifecycle.flush();
    if (lifecycle.running && lifecycle.inStep && this.playing && !this.device.closed) {
      this.due = this.playing;
      lifecycle.unsent = true;
      this.clearRun(this.due);
    }
    return () => {
      if (this.due) lifecycle.flush();
    };
  }

  /** Calls the `onDone` that are due. */
  announce(): void {
    for (let i = 0; i < this.all.length; i++) this.all[i].announce();
  }

  /** Whether a controller was started on a pattern that ends by itself, and has not been seen to. */
  protected mayEnd(index: number): boolean {
    return this.all[index].finite && !(this.due & (1 << index));
  }

  protected abstract readRunning(index: number): boolean;
  protected abstract halt(index: number): void;
  /** These two take a bit for each controller. */
  protected abstract run(controllers: number): void;
  protected abstract clearRun(controllers: number): void;
}

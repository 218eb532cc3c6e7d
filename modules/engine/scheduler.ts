import { Alarm, type Clock } from "../base/clock.js";
import { type FrameReport, FrameStats } from "./frame-stats.js";

/**
 * The share of a period that lies at least between two frames when commands call for them. It
 * bounds what a flood of commands can take, and leaves time to finish a frame within one period.
 */
const LEAST_GAP = 0.4;

/** Draws and sends one frame. Returns when the picture next changes. */
export interface Framer {
  frame(now: number): number;
}

/** The one timer behind all frames. It sleeps until the picture changes, and never catches up. */
export class Scheduler {
  readonly #clock: Clock;
  readonly #framer: Framer;
  readonly #period: number;
  readonly #alarm: Alarm;
  readonly #stats = new FrameStats();
  /** When the next frame is due, and when the last one began. */
  #slot = 0;
  #last = -Infinity;

  constructor(clock: Clock, fps: number, framer: Framer) {
    this.#clock = clock;
    this.#framer = framer;
    this.#period = 1000 / fps;
    this.#alarm = new Alarm(clock, (now) => this.run(now));
  }

  /** Asks for a frame soon, because something has changed. */
  wake(): void {
    const time = Math.max(this.#clock.now(), this.#last + this.#period * LEAST_GAP);
    if (time < this.#alarm.due) this.#alarm.set((this.#slot = time));
  }

  report(): FrameReport {
    return this.#stats.report(this.#clock.now(), this.#alarm.due !== Infinity);
  }

  close(): void {
    this.#alarm.close();
  }

  private run(now: number): void {
    const period = this.#period;
    let next = this.#slot + period;
    const due = this.#framer.frame((this.#last = now));
    const end = this.#clock.now();
    this.#stats.count(now, end - now);
    if (end > next) {
      this.#stats.late++;
      next += period * Math.ceil((end - next) / period);
    }
    if (due > next) next = due;
    if (next < this.#alarm.due) this.#alarm.set((this.#slot = next));
  }
}

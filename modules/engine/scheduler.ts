import { type Clock, LONGEST_SLEEP } from "../base/clock.js";
import { Pace, type PaceReport } from "./pace.js";

/**
 * The share of a period that lies at least between two frames when commands call for them. It
 * bounds what a flood of commands can take, and leaves time to finish a frame within one period.
 */
const LEAST_GAP = 0.4;
const NEVER = Infinity;

export interface FrameReport extends PaceReport {
  /** Frames that ended after the next was due, which was then skipped. */
  readonly lateFrames: number;
}

export interface FrameMaker {
  /** Draws and sends one frame. Returns when the picture next changes. */
  frame(now: number): number;
}

/**
 * The one timer behind all frames. It sleeps until the picture changes, and never catches up.
 *
 * Unlike an Alarm it lets the host's timer repeat, so that a steady frame need not set it.
 */
export class Scheduler {
  private readonly clock: Clock;
  private readonly maker: FrameMaker;
  private readonly pace: Pace;
  /** When the next frame is due, and when the last one began. */
  private slot = NEVER;
  private began = -NEVER;
  private timer: object | undefined;
  private lateFrames = 0;

  constructor(clock: Clock, fps: number, maker: FrameMaker) {
    this.clock = clock;
    this.maker = maker;
    this.pace = new Pace(fps);
    this.timer = clock.Timer.set(this.run.bind(this), LONGEST_SLEEP, LONGEST_SLEEP);
    clock.Timer.schedule(this.timer);
  }

  /** Asks for a frame soon, because something has changed. */
  wake(): void {
    const now = this.clock.now();
    const { period, slowed } = this.pace;
    const time = Math.max(now, this.began + (slowed ? period : period * LEAST_GAP));
    if (time < this.slot) this.aim(time - now);
    // A frame that is overdue only because the caller has held the machine is not a late one.
    if (time < this.slot || this.slot < now) this.slot = time;
  }

  /** The same for a change that can go with the next frame of a moving picture. */
  nudge(): void {
    if (this.slot > this.began + this.pace.period + 1) this.wake();
  }

  report(): FrameReport {
    return { ...this.pace.report(this.slot !== NEVER), lateFrames: this.lateFrames };
  }

  close(): void {
    this.clock.Timer.clear(this.timer);
    this.timer = undefined;
  }

  private run(): void {
    const { clock, pace, slot } = this;
    const began = clock.now();
    if (began < slot) return this.aim(slot - began);
    this.slot = NEVER;
    this.began = began;
    const due = this.maker.frame(began);
    const now = clock.now();
    const repaced = pace.note(began, now - began);
    const period = pace.period;
    let next = slot + period;
    if (now > next) {
      this.lateFrames++;
      next += period * Math.ceil((now - next) / period);
    } else if (due <= next && this.slot === NEVER && !repaced) {
      // The host's timer repeats without drift, and is on its way to `next` already.
      this.slot = next;
      return;
    }
    // A callback of this frame may have asked for the next.
    if (this.slot === NEVER) this.slot = Math.max(due, next);
    if (this.slot !== NEVER) return this.aim(this.slot - now);
    pace.rest();
    if (this.timer) clock.Timer.schedule(this.timer);
  }

  private aim(wait: number): void {
    const delay = Math.min(Math.max(0, Math.ceil(wait)), LONGEST_SLEEP);
    if (this.timer) this.clock.Timer.schedule(this.timer, delay, Math.floor(this.pace.period));
  }
}

import { type Clock, LONGEST_SLEEP } from "../base/clock.js";

/**
 * The share of a period that lies at least between two frames when commands call for them. It
 * bounds what a flood of commands can take, and leaves time to finish a frame within one period.
 */
const LEAST_GAP = 0.4;
/** The span over which the frame rate is counted, in ms. */
const WINDOW = 1000;
const NEVER = Infinity;

export interface FrameReport {
  /** Frames since the start. */
  readonly frames: number;
  /** Frames a second, over about the last one. A still picture has none. */
  readonly frameRate: number;
  /** Frames that ended after the next was due, which was then skipped. */
  readonly lateFrames: number;
  /** From the timer to the last byte, in ms: of the last frame, and of the slowest. */
  readonly frameTime: number;
  readonly maxFrameTime: number;
}

export interface Framer {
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
  private readonly framer: Framer;
  private readonly period: number;
  private timer: object | undefined;
  /** When the next frame is due, and when the last one began. */
  private slot = NEVER;
  private began = -NEVER;
  private frames = 0;
  private lateFrames = 0;
  private frameTime = 0;
  private maxFrameTime = 0;
  /** When the present window ends, and the frames before it; the same for the window before. */
  private windowEnd = WINDOW;
  private before = 0;
  private earlierEnd = WINDOW;
  private earlier = 0;

  constructor(clock: Clock, fps: number, framer: Framer) {
    this.clock = clock;
    this.framer = framer;
    this.period = 1000 / fps;
    this.timer = clock.Timer.set(this.run.bind(this), LONGEST_SLEEP, LONGEST_SLEEP);
    clock.Timer.schedule(this.timer);
  }

  /** Asks for a frame soon, because something has changed. */
  wake(): void {
    const now = this.clock.now();
    const time = Math.max(now, this.began + this.period * LEAST_GAP);
    // A frame that is overdue only because the caller has held the machine is not a late one.
    if (time < this.slot || this.slot < now) this.aim((this.slot = time) - now);
  }

  report(): FrameReport {
    const { frames, lateFrames, frameTime, maxFrameTime } = this;
    const now = this.clock.now();
    // A window that has only just opened says little by itself.
    const young = this.windowEnd - now > 0.75 * WINDOW;
    const span = now + WINDOW - (young ? this.earlierEnd : this.windowEnd);
    const count = frames - (young ? this.earlier : this.before);
    const frameRate = this.slot === NEVER || span === 0 ? 0 : Math.round((count * 1000) / span);
    return { frames, frameRate, lateFrames, frameTime, maxFrameTime };
  }

  close(): void {
    this.clock.Timer.clear(this.timer);
    this.timer = undefined;
  }

  private run(): void {
    let now = this.clock.now();
    if (now < this.slot) return this.aim(this.slot - now);
    if (now >= this.windowEnd) {
      this.earlierEnd = this.windowEnd;
      this.earlier = this.before;
      this.windowEnd = now + WINDOW;
      this.before = this.frames;
    }
    let next = this.slot + this.period;
    this.slot = NEVER;
    const due = this.framer.frame((this.began = now));
    now = this.clock.now();
    this.frames++;
    if ((this.frameTime = now - this.began) > this.maxFrameTime) this.maxFrameTime = this.frameTime;
    if (now > next) {
      this.lateFrames++;
      next += this.period * Math.ceil((now - next) / this.period);
    } else if (due <= next && this.slot === NEVER) {
      // The host's timer repeats without drift, and is on its way to `next` already.
      this.slot = next;
      return;
    }
    // A callback of this frame may have asked for the next.
    if (this.slot !== NEVER) return;
    if (due !== NEVER) this.aim((this.slot = Math.max(due, next)) - now);
    else if (this.timer) this.clock.Timer.schedule(this.timer);
  }

  private aim(wait: number): void {
    const delay = Math.min(Math.ceil(wait), LONGEST_SLEEP);
    if (this.timer) this.clock.Timer.schedule(this.timer, delay, Math.floor(this.period));
  }
}

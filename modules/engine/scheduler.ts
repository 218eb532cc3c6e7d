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

export interface Scheduler {
  /** Asks for a frame soon, because something has changed. */
  wake(): void;
  report(): FrameReport;
  close(): void;
}

/**
 * The one timer behind all frames. It sleeps until the picture changes, and never catches up.
 *
 * Its state is in a closure, and it has a timer of its own in place of an Alarm, because that is
 * half the instructions on XS: see the benchmark's one-pixel scene.
 */
export function startScheduler(clock: Clock, fps: number, framer: Framer): Scheduler {
  const period = 1000 / fps;
  const Timer = clock.Timer;
  /** When the next frame is due, and when the last one began. */
  let slot = NEVER;
  let began = -NEVER;
  let frames = 0;
  let lateFrames = 0;
  let frameTime = 0;
  let maxFrameTime = 0;
  /** The present window's start and the frames before it, and the rate in the window before. */
  let since = 0;
  let before = 0;
  let rate = 0;
  let timer: object | undefined = Timer.set(run, LONGEST_SLEEP, LONGEST_SLEEP);
  Timer.schedule(timer);

  function run(): void {
    const now = clock.now();
    if (now < slot) return aim(slot, now);
    if (now - since >= WINDOW) {
      rate = rateAt(now);
      since = now;
      before = frames;
    }
    let next = slot + period;
    slot = NEVER;
    const due = framer.frame((began = now));
    const end = clock.now();
    frames += 1;
    if ((frameTime = end - now) > maxFrameTime) maxFrameTime = frameTime;
    if (end > next) {
      lateFrames++;
      next += period * Math.ceil((end - next) / period);
    }
    if (due > next) next = due;
    // A callback of this frame may have asked for an earlier one.
    if (next <= slot) aim(next, end);
  }

  function aim(time: number, now: number): void {
    slot = time;
    if (!timer) return;
    if (time === NEVER) return Timer.schedule(timer);
    const wait = time - now;
    Timer.schedule(timer, wait < LONGEST_SLEEP ? Math.ceil(wait) : LONGEST_SLEEP, LONGEST_SLEEP);
  }

  function rateAt(now: number): number {
    return now > since ? ((frames - before) * 1000) / (now - since) : 0;
  }

  return {
    wake() {
      const now = clock.now();
      const time = Math.max(now, began + period * LEAST_GAP);
      if (time < slot) aim(time, now);
    },
    report() {
      const now = clock.now();
      const young = now - since < WINDOW / 4 && since > 0;
      const frameRate = slot === NEVER ? 0 : Math.round(young ? rate : rateAt(now));
      return { frames, frameRate, lateFrames, frameTime, maxFrameTime };
    },
    close() {
      Timer.clear(timer);
      timer = undefined;
    },
  };
}

/** The span over which the frame rate is counted, in ms. */
const WINDOW = 1000;
/**
 * In per cent of the time. Frames may take MOST. Beyond that they are spaced to take AIM, and again
 * whenever they have moved by LEEWAY from it, which keeps the rate from hunting.
 */
const MOST = 85;
const AIM = 70;
const LEEWAY = 6;

export interface PaceReport {
  /** Frames since the start. */
  readonly frames: number;
  /** Frames a second, over about the last one. A still picture has none. */
  readonly frameRate: number;
  /** The frames a second that it has come down to, if frames take too long for the board's. */
  readonly slowedTo: number | null;
  /** From the timer to the last byte, in ms: of the last frame, and of the slowest. */
  readonly frameTime: number;
  readonly maxFrameTime: number;
}

/** Counts and times frames, and spaces them evenly when they would leave no time for the rest. */
export class Pace {
  /** From one frame to the next, in ms. */
  period: number;
  private frames = 0;
  private frameTime = 0;
  private maxFrameTime = 0;
  /** The running mean of the frames' times, in hundredths of a ms. */
  private cost = 0;
  /** When the last frame began; when the first of this window did, and its number. */
  private last = -Infinity;
  private opened = -Infinity;
  private first = 0;
  /** The rate of the last whole window, or 0. */
  private rate = 0;
  private readonly shortest: number;

  constructor(fps: number) {
    // A whole period stays an integer, which XS works with faster.
    this.period = this.shortest = 1000 % fps ? 1000 / fps : (1000 / fps) | 0;
  }

  get slowed(): boolean {
    return this.period > this.shortest;
  }

  /** Notes a frame. Returns whether the period has changed. */
  note(began: number, time: number): boolean {
    this.frames++;
    this.frameTime = time;
    if (time > this.maxFrameTime) this.maxFrameTime = time;
    if (began - this.opened >= WINDOW) this.openWindow(began);
    this.last = began;

    const period = this.period;
    // One frame that something has held up says little of the next.
    const cost = (this.cost += (100 * (time > 2 * period ? 2 * period : time) - this.cost) >> 4);
    if (cost <= MOST * this.shortest) {
      if (period === this.shortest || cost > AIM * this.shortest) return false;
      this.period = this.shortest;
    } else if (Math.abs(cost - AIM * period) <= LEEWAY * period) return false;
    else this.period = Math.ceil(cost / AIM);
    return true;
  }

  /** No frame is due, and those before say nothing of the rate of those to come. */
  rest(): void {
    this.opened = this.last = -Infinity;
  }

  report(moving: boolean): PaceReport {
    const { frames, frameTime, maxFrameTime } = this;
    const frameRate = moving ? Math.round(this.rate || this.rateUntil(this.last)) : 0;
    const slowedTo = this.slowed ? Math.round(10_000 / this.period) / 10 : null;
    return { frames, frameRate, slowedTo, frameTime, maxFrameTime };
  }

  /** Between the beginnings of frames, so that those at both ends are not both counted. */
  private rateUntil(time: number): number {
    return time > this.opened ? ((this.frames - this.first) * 1000) / (time - this.opened) : 0;
  }

  private openWindow(began: number): void {
    this.rate = began - this.last > WINDOW ? 0 : this.rateUntil(began);
    this.opened = began;
    this.first = this.frames;
  }
}

/** The span over which the frame rate is counted, in ms. */
const WINDOW = 1000;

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

export class FrameStats {
  late = 0;
  #frames = 0;
  #time = 0;
  #maxTime = 0;
  /** The present window's start and the frames before it, and the rate in the window before. */
  #since = 0;
  #before = 0;
  #rate = 0;

  count(start: number, time: number): void {
    if (start - this.#since >= WINDOW) {
      this.#rate = this.rateAt(start);
      this.#since = start;
      this.#before = this.#frames;
    }
    this.#frames++;
    if ((this.#time = time) > this.#maxTime) this.#maxTime = time;
  }

  report(now: number, drawing: boolean): FrameReport {
    const settled = now - this.#since < WINDOW / 4 && this.#since > 0;
    return {
      frames: this.#frames,
      frameRate: drawing ? Math.round(settled ? this.#rate : this.rateAt(now)) : 0,
      lateFrames: this.late,
      frameTime: this.#time,
      maxFrameTime: this.#maxTime,
    };
  }

  private rateAt(now: number): number {
    return now > this.#since ? ((this.#frames - this.#before) * 1000) / (now - this.#since) : 0;
  }
}

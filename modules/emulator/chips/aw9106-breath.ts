/** The four phases of a blink, in us. */
export interface BlinkTimes {
  readonly rise: number;
  readonly on: number;
  readonly fall: number;
  readonly off: number;
}

/** A fade has 64 steps, 0 to this. */
export const TOP = 63;

/** The step of a fade that is `part` of the way up, from 0 to 1. */
function step(part: number): number {
  return Math.max(0, Math.min(TOP, Math.floor(part * (TOP + 1))));
}

function period({ rise, on, fall, off }: BlinkTimes): number {
  return rise + on + fall + off;
}

/** One channel's BLINK: a delay, and then cycle after cycle. Times are in us. */
export class Blink {
  /** Whether the present cycle is the last. */
  ending = false;
  #cycleStart: number;
  /** The present cycle's own copy, since a change applies only from the next. None in the delay. */
  #times: BlinkTimes | undefined;

  constructor(start: number) {
    this.#cycleStart = start;
  }

  /** Moves on to `now`, with `times` in force since the last call. False once it has ended. */
  advance(now: number, times: BlinkTimes): boolean {
    if (this.#times === undefined && this.ending) return false;
    const next = this.#cycleStart + (this.#times ? period(this.#times) : 0);
    if (now < next) return true;
    const length = period(times);
    this.#cycleStart = length === 0 ? now : now - ((now - next) % length);
    this.#times = times;
    return !this.ending;
  }

  /** Its step at `now`, or `undefined` if all four times are zero. */
  step(now: number): number | undefined {
    if (this.#times === undefined) return 0;
    if (period(this.#times) === 0) return undefined;
    const { rise, on, fall } = this.#times;
    const time = now - this.#cycleStart;
    if (time < rise) return step(time / rise);
    if (time < rise + on) return TOP;
    return time < rise + on + fall ? TOP - step((time - rise - on) / fall) : 0;
  }
}

/** One channel's SMART-FADE: a single fade, after which it holds. Times are in us. */
export class SmartFade {
  #rising = false;
  #from = 0;
  #start = 0;
  #duration = 0;

  /** Starts at step `from`. `duration` is the time of all 64 steps. */
  begin(now: number, rising: boolean, from: number, duration: number): void {
    this.#rising = rising;
    this.#from = from;
    this.#start = now;
    this.#duration = duration;
  }

  hold(lit: boolean): void {
    this.begin(0, lit, 0, 0);
  }

  step(now: number): number {
    const taken = this.#duration === 0 ? TOP : step((now - this.#start) / this.#duration);
    return this.#rising ? Math.min(TOP, this.#from + taken) : Math.max(0, this.#from - taken);
  }
}

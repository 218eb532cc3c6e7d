/**
 * The power limit over time. It falls at once, but stays down for as long as a repeating effect
 * may take to come round again. Otherwise a blinking zone would make its steady neighbours pump.
 */

/** The limit moves in steps under 1 %, so that a moving picture seldom has to be encoded twice. */
const STEPS = 128;
/** It keeps the highest pressure of this second and of the five before. */
const SECONDS = 6;
/** Afterwards the light doubles in 2 s, or faster if it would not be back within 3 s. */
const DOUBLING = 2000;
const LONGEST_RETURN = 3000;

/** The highest step that is no more than `factor`, nor than 1. */
export function stepUnder(factor: number): number {
  return factor >= 1 ? 1 : STEPS / Math.ceil(STEPS / factor);
}

export class Limiter {
  /** The most that the brightness may be, from 0 to 1. */
  cap = 1;
  /** When it will rise, if the picture stays as it is. */
  due = Infinity;
  /** For each of the last seconds, the lowest cap that a frame needed. */
  private readonly lows = [1, 1, 1, 1, 1, 1];
  private second = 0;
  /** What the last frame needed. It shows until the next. */
  private needed = 1;
  /** Where and when the light began to return; 0 while it does not. */
  private from = 0;
  private since = 0;

  /** Goes on to `now`, at which a frame needs this cap. Returns the cap to use. */
  follow(now: number, needed = this.needed): number {
    const lows = this.lows;
    const second = Math.floor(now / 1000);
    // Nobody has watched for so long that all of the return is over.
    if (now > this.due + SECONDS * 1000 + LONGEST_RETURN) this.cap = 1;
    for (let it = second; it > this.second && it > second - SECONDS; it--) {
      lows[it % SECONDS] = this.needed;
    }
    this.second = second;
    this.needed = needed;
    if (needed < lows[second % SECONDS]) lows[second % SECONDS] = needed;

    let lowest = Infinity;
    let until = 0;
    for (let it = second + SECONDS; it > second; it--) {
      if (lows[it % SECONDS] >= lowest) continue;
      lowest = lows[it % SECONDS];
      until = it * 1000;
    }
    this.cap = lowest > this.cap ? Math.min(lowest, this.returning(now)) : lowest;
    if (this.cap === lowest) this.from = 0;
    this.due = this.cap < lowest ? now + 1 : needed > lowest ? until : Infinity;
    return this.cap;
  }

  private returning(now: number): number {
    if (this.from === 0) {
      this.from = this.cap;
      this.since = now;
    }
    const length = Math.min(-Math.log2(this.from) * DOUBLING, LONGEST_RETURN);
    return Math.max(this.cap, stepUnder(this.from ** (1 - (now - this.since) / length)));
  }
}

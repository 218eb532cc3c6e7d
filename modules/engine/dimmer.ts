import type { Board } from "../base/board.js";
import { Limiter, stepUnder } from "./limiter.js";
import { allowance, capFor, notePeak } from "./power.js";
import { FULL_LEVEL, levelAt, type Ramp, rampTo, steady } from "./ramp.js";
import type { Segment } from "./segment.js";

/**
 * The factor on each segment's light: the robot's brightness or the power limit's cap, whichever is
 * lower, times its zone's brightness and any fade to sleep.
 */
export class Dimmer {
  /** Up to this demand in mA, a frame need not call `limit`. */
  unchecked = -1;
  /** When `follow` must be called, because a factor moves by itself. */
  due = 0;
  /** What was last asked for single zones, by their index. */
  readonly zones: number[] = [];
  private readonly board: Board;
  private readonly segments: readonly Segment[];
  private limiter = new Limiter();
  private master: Ramp;
  private awake = FULL_LEVEL;
  /** The robot's brightness now, and when the last fade of any brightness ends. */
  private level: number;
  private fadesEnd = 0;
  private allowed = 0;
  private cap = 1;
  /** Whether the sum of the segments' demands is all that the limit needs to know. */
  private plain = true;
  /** Whether any segment is urgent, and any offline. */
  private urgent = false;
  private offline = false;

  constructor(board: Board, segments: readonly Segment[]) {
    this.board = board;
    this.segments = segments;
    this.level = board.brightness;
    this.master = steady(board.brightness);
  }

  /** What was last asked for. */
  get brightness(): number {
    return this.master.to;
  }

  /** Whether the budget holds the picture below the brightness that was asked for. */
  get limited(): boolean {
    return this.segments.some((it) => it.demand > 0 && this.cap < (it.urgent ? 1 : this.level));
  }

  setBrightness(value: number, fade: number, now: number): void {
    this.master = rampTo(this.master, value, fade, now);
    this.follow(now);
  }

  /** Where zones overlap, the last call counts. */
  setZones(zones: readonly number[], value: number, fade: number, now: number): void {
    for (const zone of zones) this.zones[zone] = value;
    for (const segment of this.segments) {
      if (!zones.some((zone) => segment.spots[zone] !== undefined)) continue;
      segment.brightness = rampTo(segment.brightness, value, fade, now);
    }
    this.follow(now);
  }

  /** Fades all but urgent warnings out for sleep, or in again. Returns when that is done. */
  setAwake(awake: boolean, fade: number, now: number): number {
    this.awake = rampTo(this.awake, awake ? 1 : 0, fade, now);
    this.follow(now);
    return this.awake.end;
  }

  scaleOf({ urgent, weight }: Segment): number {
    return urgent ? this.cap : (this.level < this.cap ? this.level : this.cap) * weight;
  }

  /** Follows a change of the layers, of a breath's colour, or of which chips are online. */
  review(): void {
    const segments = this.segments;
    let breathes = false;
    let urgent = false;
    this.offline = false;
    for (let i = 0, count = segments.length; i < count; i++) {
      const segment = segments[i];
      if (segment.twin) segment.peak = segment.twin.peak;
      else notePeak(segment);
      breathes ||= segment.peak > 0;
      urgent ||= segment.urgent;
      this.offline ||= !segment.port.online;
    }
    // What the limit remembers would dim an urgent warning, or what comes back after it.
    if (urgent !== this.urgent) this.limiter = new Limiter();
    this.urgent = urgent;
    this.plain = !breathes && !urgent && !this.offline;
    this.allowed = allowance(this.board, segments);
    this.unchecked = -1;
  }

  /** Moves the factors on to `now`, before a frame is drawn with them. */
  follow(now: number): void {
    const { segments, master, limiter } = this;
    const awake = levelAt(this.awake, now);
    this.level = levelAt(master, now);
    this.fadesEnd = Math.max(master.end, this.awake.end);
    for (let i = 0; i < segments.length; i++) {
      const { brightness } = segments[i];
      segments[i].weight = awake * levelAt(brightness, now);
      if (brightness.end > this.fadesEnd) this.fadesEnd = brightness.end;
    }
    if (now >= limiter.due) this.cap = limiter.follow(now);
    this.unchecked = -1;
    this.due = 0;
  }

  /** Fits the cap to a frame whose segments ask for `demand` mA. Returns whether it has moved. */
  limit(demand: number, now: number): boolean {
    const { segments, level, allowed, plain, limiter } = this;
    const needed = plain ? allowed / demand : capFor(segments, level, allowed, now, false);
    const before = this.cap;
    let cap = limiter.follow(now, stepUnder(needed));
    if (this.offline) cap = Math.min(cap, stepUnder(capFor(segments, level, allowed, now, true)));
    this.cap = cap;
    const fading = now < this.fadesEnd;
    // A cap that is above the brightness rises unseen.
    this.due = fading ? now + 1 : cap < level || this.urgent ? limiter.due : Infinity;
    this.unchecked = plain && cap === 1 && !fading ? allowed : -1;
    return cap !== before;
  }
}

import { CLEAR, type Color } from "../effects/color.js";
import { hasClear, parseOption, setListItem } from "../effects/options.js";
import type { Effect, Values } from "../effects/effect.js";
import type { BreathTimes } from "../base/output.js";
import { pixels } from "../effects/still.js";
import { checkFade, checkOpacity, type ParsedPlay } from "./request.js";
import type { Ending, Playing, PlayRequest } from "./types.js";

/** How a play reaches the engine that runs it. */
export interface Keeper {
  /** Its picture must be drawn again; with `layout`, what it hides or how it runs has changed. */
  changed(play: Play, layout: boolean): void;
  /** Only this pixel has changed, so the effect need not draw and the frame need not compare. */
  changedPixel(play: Play, pixel: number, color: Color): void;
  /** Its effect has thrown, for the first time. */
  failed(play: Play, error: string): void;
  dismiss(play: Play, fade: number): void;
  now(): number;
}

/** One request to play: an effect with its options and its times, shared by all its zones. */
export class Play implements Playing {
  private readonly keeper: Keeper;
  readonly effect: Effect;
  readonly values: Values;
  readonly fade: number;
  readonly hold: boolean;
  private readonly repeat: number;
  readonly onDone: PlayRequest["onDone"];
  opacity: number;
  /** Whether it hides what lies under it. */
  opaque: boolean;
  private seeThrough: boolean;
  start: number;
  end: number;
  /** How many layers show it. */
  layers = 0;
  ending: Ending | undefined;
  /** What the effect threw. */
  error: string | undefined;
  /** The times of the chips' pattern controllers, while they run it. */
  times: BreathTimes | undefined;
  reason: string | undefined;

  constructor(request: ParsedPlay, start: number, keeper: Keeper) {
    this.keeper = keeper;
    this.effect = request.effect;
    this.values = request.values;
    this.fade = request.fade;
    this.hold = request.hold;
    this.repeat = request.repeat;
    this.onDone = request.onDone;
    this.opacity = request.opacity;
    this.seeThrough = hasClear(this.effect, this.values);
    this.opaque = this.opacity === 1 && !this.seeThrough;
    this.start = start;
    this.end = start + request.duration;
    this.countRepeats();
  }

  get active(): boolean {
    return this.layers > 0;
  }

  get hardware(): boolean {
    return this.times !== undefined;
  }

  get period(): number | undefined {
    const { times, values } = this;
    if (times) return times.rise + times.on + times.fall + times.off;
    return typeof values.period === "number" ? values.period : undefined;
  }

  /** Throws what `set` would throw, and returns the value as the effect takes it. */
  check(option: string, value: unknown): unknown {
    return option === "opacity" ? checkOpacity(value) : parseOption(this.effect, option, value);
  }

  set(option: string, value: unknown): void {
    const checked = this.check(option, value);
    const { period, values } = this;
    const before = values[option];
    if (option === "opacity") this.opacity = checked as number;
    else values[option] = checked;
    const recheck = before === CLEAR || checked === CLEAR || typeof checked === "object";
    this.changed(recheck, option === "period" && (this.hardware || this.repeat > 0));
    // Only now is the period known that is really used: the chips round it, and software does not.
    if (period === undefined || period === this.period || this.ending !== undefined) return;
    // It takes over at the phase that the old one has reached.
    const now = this.keeper.now();
    this.start = now - ((now - this.start) * (this.period as number)) / period;
    this.countRepeats();
  }

  setItem(option: string, index: number, color: unknown): void {
    const list = this.values[option] as Int32Array;
    const before = list?.[index];
    setListItem(this.values, option, index, color);
    if (list[index] === before) return;
    const recheck = before === CLEAR || list[index] === CLEAR;
    if (recheck || this.effect !== pixels) this.changed(recheck, false);
    else this.keeper.changedPixel(this, index, list[index]);
  }

  stop(fade?: number): void {
    this.keeper.dismiss(this, checkFade(fade));
  }

  /** The effect has thrown: the engine takes it off before the frame goes out. */
  fail(error: string): void {
    if (this.error !== undefined) return;
    this.error = error;
    this.keeper.failed(this, error);
  }

  /** Sets the end of a play that was given a repeat count, by the period now in use. */
  countRepeats(): void {
    if (this.repeat > 0) this.end = this.start + this.repeat * (this.period as number);
  }

  /** `hasClear` allocates, so it is asked only when a transparent colour has come or gone. */
  private changed(recheck: boolean, retimed: boolean): void {
    const wasOpaque = this.opaque;
    if (recheck) this.seeThrough = hasClear(this.effect, this.values);
    this.opaque = this.opacity === 1 && !this.seeThrough;
    this.keeper.changed(this, retimed || this.opaque !== wasOpaque);
  }
}

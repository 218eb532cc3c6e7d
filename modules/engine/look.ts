import { CLEAR } from "../effects/color.js";
import type { Effect, Values } from "../effects/effect.js";
import { parseOption } from "../effects/options.js";
import { copyValues, hasClear, type KnownEffect, sameValue } from "../effects/table.js";
import type { Breath } from "./breath.js";
import { checkOpacity, type Plan } from "./request.js";

/**
 * An effect as it runs: its options and its times. The zones of a play share one, until a command
 * changes only some of them. A field that is only declared takes no slot until it is set.
 */
export class Look {
  readonly effect: Effect;
  values: Values;
  /** Whether those are a plan's in flash, which are copied only when one is changed. */
  private borrowed: boolean;
  start: number;
  end: number;
  /** Whether it hides what lies under it. */
  opaque = false;
  opacity: number;
  readonly lighten: boolean;
  /** Set while it follows the chips' own ramps, whether they or software run it. */
  declare breath: Breath | undefined;
  readonly known: KnownEffect;
  readonly repeat: number;
  readonly hold: boolean;
  /** Whether it was asked to run on the chips. */
  readonly hardware: boolean;
  /** The fade at its end. */
  readonly fadeOut: number;
  /** What the effect threw. */
  declare error: string | undefined;

  constructor(plan: Plan | Look, start: number, end: number, fadeOut: number) {
    this.known = plan.known;
    this.effect = plan.known.effect;
    this.borrowed = Object.isFrozen(plan.values);
    this.values = this.borrowed ? plan.values : copyValues(plan.known, plan.values);
    this.opacity = plan.opacity;
    this.lighten = plan.lighten;
    this.repeat = plan.repeat;
    this.hold = plan.hold;
    this.hardware = plan.hardware;
    this.fadeOut = fadeOut;
    this.start = start;
    this.end = end;
    this.noteOpacity();
  }

  /** The period really used, for an effect that has one. */
  get period(): number | undefined {
    const period = this.breath?.period ?? this.values.period ?? this.effect.periodOf?.(this.values);
    return typeof period === "number" ? period : undefined;
  }

  /** Another that goes on in phase with it, and can be changed by itself. */
  fork(): Look {
    const look = new Look(this, this.start, this.end, this.fadeOut);
    look.breath = this.breath;
    return look;
  }

  takes(option: string): boolean {
    return option === "opacity" || this.known.keys.includes(option);
  }

  /** Throws for a bad value, and returns a good one as `has` and `set` take it. */
  check(option: string, value: unknown, attend?: () => void): unknown {
    return option === "opacity"
      ? checkOpacity(value)
      : parseOption(this.effect, option, value, attend);
  }

  /** Throws if a checked value does not go with the other options. It allocates nothing. */
  checkAmongOthers(option: string, checked: unknown): void {
    const { effect } = this;
    if (!effect.check || option === "opacity") return;
    const values = this.ownValues();
    const before = values[option];
    values[option] = checked;
    try {
      effect.check(values);
    } finally {
      values[option] = before;
    }
  }

  has(option: string, checked: unknown): boolean {
    return sameValue(option === "opacity" ? this.opacity : this.values[option], checked);
  }

  /** A new period also needs `keepPhase`. */
  set(option: string, checked: unknown): void {
    if (option === "opacity") {
      this.opacity = checked as number;
      return this.noteOpacity();
    }
    const values = this.ownValues();
    const before = values[option];
    const isList = typeof checked === "object";
    values[option] = isList ? (checked as Int32Array).slice() : checked;
    if (isList || before === CLEAR || checked === CLEAR) this.noteOpacity();
  }

  /** Its values, for a caller that will change them. */
  ownValues(): Values {
    if (this.borrowed) this.values = copyValues(this.known, this.values);
    this.borrowed = false;
    return this.values;
  }

  /** Whether it draws the same as `other` would at the same phase. */
  isLike(other: Look): boolean {
    if (this.effect !== other.effect || this.hardware !== other.hardware) return false;
    if (this.opacity !== other.opacity || this.lighten !== other.lighten) return false;
    return this.known.keys.every((key) => sameValue(this.values[key], other.values[key]));
  }

  /** Goes on at `now` from where something stands that began at `start` with `period`. */
  keepPhase(start: number, period: number | undefined, now: number): void {
    if (this.breath) this.start = this.breath.start;
    else if (period === undefined || period === this.period) this.start = start;
    else this.start = now - ((now - start) * (this.period as number)) / period;
  }

  noteOpacity(): void {
    this.opaque = this.opacity === 1 && !this.lighten && !hasClear(this.known, this.values);
  }
}

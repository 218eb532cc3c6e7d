import { freeze } from "../../base/freeze.js";

/** By time code, in ms. Code 0 is no time for a ramp, and `SHORTEST_HOLD_MS` for a hold. */
const PHASE_MS = freeze([
  0, 130, 260, 380, 510, 770, 1040, 1600, 2100, 2600, 3100, 4200, 5200, 6200, 7300, 8300,
]);
const SHORTEST_HOLD_MS = 40;
const RISE = 0;
const ON = 1;
const FALL = 2;

export interface PatternMode {
  readonly enabled: boolean;
  readonly automatic: boolean;
  /** Manual mode: whether it is switched to the top level, and whether it gets there by a ramp. */
  readonly on: boolean;
  readonly ramp: boolean;
}

/** One automatic run, in us of the chip's clock. */
interface Run {
  /** When the first rise began, or would have for a run that starts in a later phase. */
  readonly origin: number;
  readonly phases: readonly number[];
  readonly period: number;
  readonly end: number;
  readonly endsHigh: boolean;
}

/** A pattern controller of the AW20036 or AW20144. Times are in us of the chip's clock. */
export class PatternController {
  enabled = false;
  automatic = false;
  /** The controller's four timer registers, which both chips lay out alike. */
  readonly #timers: Uint8Array;
  readonly #manualRampMs: number | undefined;
  #run: Run | undefined;
  /** Outside a run, the output moves from `#from` to `#to` at a full swing in `#swing` us. */
  #from = 0;
  #to = 0;
  #since = 0;
  #swing = 0;

  constructor(timers: Uint8Array, manualRampMs: number | undefined) {
    this.#timers = timers;
    this.#manualRampMs = manualRampMs;
  }

  get running(): boolean {
    return this.#run !== undefined;
  }

  /** When the loop count is reached. */
  get end(): number {
    return this.#run?.end ?? Infinity;
  }

  setMode({ enabled, automatic, on, ramp }: PatternMode, now: number): void {
    const height = this.height(now);
    const entering = automatic && !this.automatic;
    this.enabled = enabled;
    this.automatic = automatic;
    if (entering || (automatic && !enabled)) this.stop();
    if (automatic) return;
    const rampMs = this.#manualRampMs ?? PHASE_MS[this.#timers[on ? 0 : 1] >> 4];
    this.#run = undefined;
    this.#from = height;
    this.#to = on ? 1 : 0;
    this.#since = now;
    this.#swing = ramp && enabled ? rampMs * 1000 : 0;
  }

  /** Takes the timer registers as they are now. Returns whether the mode lets it start. */
  start(now: number): boolean {
    if (!this.enabled || !this.automatic) return false;
    const [first, second, loop, countLow] = this.#timers;
    const phases = [first >> 4, first & 15, second >> 4, second & 15].map(
      (code, phase) => (PHASE_MS[code] || (phase % 2) * SHORTEST_HOLD_MS) * 1000,
    );
    const before = (phase: number): number => phases.slice(0, phase).reduce((a, b) => a + b, 0);
    const period = before(4);
    const begin = (loop >> 4) & 3;
    const endsHigh = loop >> 6 !== 0;
    const last = endsHigh ? RISE : FALL;
    const loops = ((loop & 15) << 8) | countLow;
    const origin = now - before(begin);
    const whole = begin <= last ? loops - 1 : loops;
    const end = loops === 0 ? Infinity : origin + whole * period + before(last + 1);
    this.#run = { origin, phases, period, end, endsHigh };
    return true;
  }

  stop(): void {
    this.#rest(0);
  }

  /** Ends a run whose loop count is reached, and says so, once. */
  finish(now: number): boolean {
    const run = this.#run;
    if (run === undefined || now < run.end) return false;
    this.#rest(run.endsHigh ? 1 : 0);
    return true;
  }

  /** Where the output is: 0 at the bottom level, 1 at the top. */
  height(now: number): number {
    const run = this.#run;
    if (run === undefined) {
      const moved = this.#swing === 0 ? 1 : (now - this.#since) / this.#swing;
      return this.#to ? Math.min(this.#from + moved, 1) : Math.max(this.#from - moved, 0);
    }
    if (now >= run.end) return run.endsHigh ? 1 : 0;
    const { phases } = run;
    const time = (now - run.origin) % run.period;
    if (time < phases[RISE]) return time / phases[RISE];
    const falling = time - phases[RISE] - phases[ON];
    if (falling < 0) return 1;
    return falling < phases[FALL] ? 1 - falling / phases[FALL] : 0;
  }

  #rest(height: number): void {
    this.#run = undefined;
    this.#from = this.#to = height;
    this.#swing = 0;
  }
}

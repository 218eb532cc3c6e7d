/** One pattern controller as users see it, apart from the registers of any one chip. */
import { checkBoolean, checkInteger, checkObject, refuse } from "../../base/check.js";
import { checkListener } from "../../bus/callbacks.js";
import { checkOptions, pick } from "../../bus/options.js";
import type { Device } from "./device.js";
import { patternTimes, TIMING_KEYS, type PatternTimes, type PatternTiming } from "./pattern.js";
import type { Routes } from "./routes.js";

/** A controller's mode, as bits in the order of PATxCFG. 0 is manual and low. */
export const AUTOMATIC = 1;
export const RAMP = 2;
const HIGH = 4;
const LOGARITHMIC = 8;

const TOP = 255;

/** The two levels that a pattern moves between, and the way. */
export interface PatternShape {
  /** From 0 to 255, the default. */
  readonly high?: number;
  /** From 0, the default, to `high`. */
  readonly low?: number;
  /** Ramps along the chip's logarithmic curve, which looks more even than a line. */
  readonly logarithmic?: boolean;
}

export interface PatternOptions extends PatternShape, PatternTiming {
  /** Called when the last repeat has ended. */
  readonly onDone?: () => void;
}

export interface ManualOptions extends PatternShape {
  /** Whether it starts at `high`. The default is false. */
  readonly on?: boolean;
  /** Whether `switch` moves smoothly. It does by default if `rise` or `fall` is given. */
  readonly ramp?: boolean;
  /** In ms. */
  readonly rise?: number;
  readonly fall?: number;
}

/** One of the three pattern controllers. All methods but `assign` flush the driver. */
export interface Pattern {
  /** Makes `channels` the only ones that follow this controller, from the next flush on. */
  assign(channels: readonly number[]): void;
  /** Sets an automatic pattern up and starts it. Returns the times that the chip really uses. */
  play(options: PatternOptions): PatternTimes;
  /** As `play`, but waits for `start`. */
  prepare(options: PatternOptions): PatternTimes;
  /** Runs the prepared pattern from its beginning, with one short write. */
  start(): void;
  /** Puts the controller under the control of `switch`. */
  manual(options?: ManualOptions): PatternTimes;
  /** In manual mode, goes to `high` or to `low`. */
  switch(on: boolean): void;
  /** Ends either mode. The channels show their own levels until the next pattern. */
  stop(): void;
  /** Asks the chip whether an automatic pattern is running. */
  readonly running: boolean;
}

/** What a driver does for its controllers. Only `flush` and `isRunning` use the bus. */
export interface PatternPort {
  readonly device: Device;
  readonly channels: number;
  /** The keys of `PatternShape` that the chip has. */
  readonly shapeKeys: readonly string[];
  readonly routes: Routes;
  /** A bit for each controller that the next flush of an awake chip is to start. */
  due: number;
  /** The same for those that it is to stop first, since clearing RUN may not. */
  halting: number;
  /** Throws, and changes nothing, if `timing` is bad. */
  setUp(index: number, mode: number, low: number, high: number, timing: PatternTiming): void;
  /** `undefined` turns the controller off. */
  setMode(index: number, mode: number | undefined): void;
  flush(): void;
  isRunning(index: number): boolean;
}

export class PatternController implements Pattern {
  readonly #port: PatternPort;
  readonly #index: number;
  #state: "off" | "manual" | "ready" | "playing" = "off";
  #mode = 0;
  #options: PatternOptions = {};
  /** The callback of a pattern that has ended, until `announce`. */
  #onDone: (() => void) | undefined;

  constructor(port: PatternPort, index: number) {
    this.#port = port;
    this.#index = index;
  }

  /** Whether it should be running, and so must be started again after standby or a reset. */
  get playing(): boolean {
    return this.#state === "playing";
  }

  /** Whether it is playing, and will end by itself. */
  get finite(): boolean {
    return this.playing && (this.#options.repeat ?? Infinity) !== Infinity;
  }

  get running(): boolean {
    this.#port.device.checkOpen();
    return this.#port.isRunning(this.#index);
  }

  assign(channels: readonly number[]): void {
    const port = this.#port;
    port.device.checkOpen();
    if (!Array.isArray(channels)) refuse("channels", "a list", channels);
    for (let i = 0; i < channels.length; i++) {
      checkInteger("channel", channels[i], 0, port.channels - 1);
    }
    port.routes.assign(this.#index, channels);
  }

  play(options: PatternOptions): PatternTimes {
    const times = this.stage(options);
    this.start();
    return times;
  }

  prepare(options: PatternOptions): PatternTimes {
    const times = this.stage(options);
    this.#port.halting |= 1 << this.#index;
    this.#port.flush();
    return times;
  }

  start(): void {
    const port = this.#port;
    port.device.checkOpen();
    if (this.#state !== "ready" && this.#state !== "playing") {
      throw new Error(`pattern ${this.#index} has nothing to start; call prepare or play first`);
    }
    port.setMode(this.#index, this.#mode);
    this.#state = "playing";
    port.due |= 1 << this.#index;
    port.flush();
  }

  manual(options: ManualOptions = {}): PatternTimes {
    this.checkOptions("manual", options, ["on", "ramp", "rise", "fall"]);
    const { rise, fall, on = false, ramp = (rise ?? fall) !== undefined } = options;
    const bits = (checkBoolean("on", on) ? HIGH : 0) | (checkBoolean("ramp", ramp) ? RAMP : 0);
    const times = this.setUp(options, { rise, fall }, bits);
    this.#state = "manual";
    this.#port.flush();
    return times;
  }

  switch(on: boolean): void {
    this.#port.device.checkOpen();
    if (this.#state !== "manual") {
      throw new Error(`pattern ${this.#index} is not in manual mode; call manual first`);
    }
    this.#mode = (this.#mode & ~HIGH) | (checkBoolean("on", on) ? HIGH : 0);
    this.#port.setMode(this.#index, this.#mode);
    this.#port.flush();
  }

  stop(): void {
    this.#port.device.checkOpen();
    this.disable();
    this.#port.flush();
  }

  /** Stops it in the shadow only. */
  disable(): void {
    const port = this.#port;
    port.setMode(this.#index, undefined);
    port.due &= ~(1 << this.#index);
    if (this.#state !== "off") port.routes.changeMode(this.#index, false);
    this.#state = "off";
  }

  /** Notes that the last repeat has ended. It holds its last level, through a reset too. */
  end(): void {
    this.#port.setMode(this.#index, this.#options.end === "high" ? HIGH : 0);
    this.#state = "ready";
    this.#onDone = this.#options.onDone;
  }

  /** Calls `onDone`, if the pattern has ended since the last time. */
  announce(): void {
    const onDone = this.#onDone;
    this.#onDone = undefined;
    this.#port.device.notify(onDone, undefined, this);
  }

  private stage(options: PatternOptions): PatternTimes {
    this.checkOptions("pattern", options, [...TIMING_KEYS, "onDone"]);
    checkListener("onDone", options.onDone);
    const times = this.setUp(options, options, AUTOMATIC);
    this.#options = pick(options, ["repeat", "end", "onDone"]);
    this.#state = "ready";
    return times;
  }

  private checkOptions(kind: string, options: object, keys: readonly string[]): void {
    this.#port.device.checkOpen();
    const known = [...this.#port.shapeKeys, ...keys];
    checkOptions(`${kind} option`, checkObject(`${kind} options`, options), known);
  }

  private setUp(shape: PatternShape, timing: PatternTiming, bits: number): PatternTimes {
    const { high = TOP, low = 0, logarithmic = false } = shape;
    checkInteger("high", high, 0, TOP);
    checkInteger("low", low, 0, high);
    const mode = bits | (checkBoolean("logarithmic", logarithmic) ? LOGARITHMIC : 0);
    const port = this.#port;
    port.setUp(this.#index, mode, low, high, timing);
    port.due &= ~(1 << this.#index);
    // New levels alone may reach LEDs that are lit, as when `manual` serves as a dimmer.
    const alike = this.#state === "manual" && mode === this.#mode;
    if (!alike) port.routes.changeMode(this.#index, true);
    this.#mode = mode;
    return patternTimes(timing);
  }
}

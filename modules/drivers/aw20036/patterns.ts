import { checkBoolean, checkInteger, checkKeys, checkObject, refuse } from "../../base/check.js";
import { checkCallback, type Device } from "../shared/device.js";
import {
  patternTimes,
  TIMING_KEYS,
  type PatternTimes,
  type PatternTiming,
} from "../shared/pattern.js";
import type { Controllers } from "./controllers.js";
import type { Core } from "./core.js";
import * as Reg from "./map.js";
import type { Picture } from "./picture.js";

/** The two levels that a pattern moves between. Each LED's DIM scales them. */
export interface PatternLevels {
  /** From 0 to 255, the default. */
  readonly high?: number;
  /** From 0, the default, to `high`. */
  readonly low?: number;
}

export interface PatternOptions extends PatternLevels, PatternTiming {
  /** Called when the last repeat has ended. It needs the `interrupt` pin, or `poll`. */
  readonly onDone?: () => void;
}

export interface ManualOptions extends PatternLevels {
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

/** The parts of the driver that a pattern works with. */
export interface PatternHost {
  readonly device: Device;
  readonly core: Core;
  readonly controllers: Controllers;
  readonly picture: Picture;
  flush(): void;
}

export class PatternController implements Pattern {
  readonly #host: PatternHost;
  readonly #index: number;
  #state: "off" | "manual" | "ready" | "playing" = "off";
  #options: PatternOptions = {};
  /** The callback of a pattern that has ended, until `announce`. */
  #onDone: (() => void) | undefined;

  constructor(host: PatternHost, index: number) {
    this.#host = host;
    this.#index = index;
  }

  /** Whether it should be running, and so must be started again after standby or a reset. */
  get playing(): boolean {
    return this.#state === "playing";
  }

  get running(): boolean {
    const status = this.#host.core.registers.read(Reg.PATGO) >> Reg.PATTERN_SHIFT;
    return (status & (1 << this.#index)) !== 0;
  }

  assign(channels: readonly number[]): void {
    const { device, core, picture } = this.#host;
    device.checkOpen();
    if (!Array.isArray(channels)) refuse("channels", "a list", channels);
    for (const channel of channels) checkInteger("channel", channel, 0, core.channels - 1);
    picture.assign(this.#index, channels);
  }

  play(options: PatternOptions): PatternTimes {
    const times = this.prepare(options);
    this.start();
    return times;
  }

  prepare(options: PatternOptions): PatternTimes {
    this.#host.device.checkOpen();
    const keys = [...TIMING_KEYS, "high", "low", "onDone"];
    checkKeys("pattern option", checkObject("pattern options", options), keys);
    checkCallback("onDone", options.onDone);
    const times = this.setUp(options, Reg.PATMD);
    this.#options = { ...options };
    this.#state = "ready";
    this.#host.flush();
    return times;
  }

  start(): void {
    const { device, core, controllers } = this.#host;
    device.checkOpen();
    if (this.#state !== "ready" && this.#state !== "playing") {
      throw new Error(`pattern ${this.#index} has nothing to start; call prepare or play first`);
    }
    controllers.set(Reg.PATCFG + this.#index, Reg.PATMD);
    this.#host.flush();
    if (core.active) controllers.start(1 << this.#index);
    this.#state = "playing";
  }

  manual(options: ManualOptions = {}): PatternTimes {
    this.#host.device.checkOpen();
    const keys = ["high", "low", "on", "ramp", "rise", "fall"];
    checkKeys("manual option", checkObject("manual options", options), keys);
    const { on = false, ramp = (options.rise ?? options.fall) !== undefined, ...rest } = options;
    const level = checkBoolean("on", on) ? Reg.SWITCH : 0;
    const times = this.setUp(rest, level | (checkBoolean("ramp", ramp) ? Reg.RAMPE : 0));
    this.#state = "manual";
    this.#host.flush();
    return times;
  }

  switch(on: boolean): void {
    const { device, controllers } = this.#host;
    device.checkOpen();
    if (this.#state !== "manual") {
      throw new Error(`pattern ${this.#index} is not in manual mode; call manual first`);
    }
    const register = Reg.PATCFG + this.#index;
    const level = checkBoolean("on", on) ? Reg.SWITCH : 0;
    controllers.set(register, (controllers.get(register) & ~Reg.SWITCH) | level);
    this.#host.flush();
  }

  stop(): void {
    this.#host.device.checkOpen();
    this.disable();
    this.#host.flush();
  }

  /** Stops it in the shadow only. */
  disable(): void {
    if (this.#state !== "off") this.#host.controllers.disable(this.#index);
    this.#state = "off";
  }

  /** Takes the bits of ISRFLT. A pattern that has ended holds its last level, through a reset too. */
  note(flags: number): void {
    if (!this.playing || !(flags & (1 << (this.#index + Reg.PATTERN_SHIFT)))) return;
    const level = this.#options.end === "high" ? Reg.SWITCH : 0;
    this.#host.controllers.set(Reg.PATCFG + this.#index, level);
    this.#state = "ready";
    this.#onDone = this.#options.onDone;
  }

  /** Calls `onDone`, if the pattern has ended since the last time. */
  announce(): void {
    const onDone = this.#onDone;
    this.#onDone = undefined;
    this.#host.device.notify(onDone, undefined);
  }

  private setUp(options: PatternLevels & PatternTiming, mode: number): PatternTimes {
    const { high = Reg.FULL_FADE, low = 0, repeat = Infinity } = options;
    checkInteger("high", high, 0, Reg.FULL_FADE);
    checkInteger("low", low, 0, high);
    const { controllers } = this.#host;
    controllers.setUp(this.#index, options, mode);
    controllers.set(Reg.FADEH + this.#index, high);
    controllers.set(Reg.FADEL + this.#index, low);
    controllers.enable(this.#index, true, repeat !== Infinity);
    return patternTimes(options);
  }
}

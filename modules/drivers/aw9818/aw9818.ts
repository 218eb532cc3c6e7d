import { checkBoolean, checkChoice, checkInteger, checkObject } from "../../base/check.js";
import { Finding, type ClockRole } from "../../base/chip.js";
import { freeze } from "../../base/freeze.js";
import { checkOptions } from "../../bus/options.js";
import { wait, type PinSpec } from "../../bus/power.js";
import { checkCurrent, stepWithin } from "../shared/currents.js";
import { Device, type DeviceOptions } from "../shared/device.js";
import type { Fault as AnyFault, FaultCallbacks } from "../shared/faults.js";
import { checkLevels } from "../shared/levels.js";
import { Lifecycle, type Watcher } from "../shared/lifecycle.js";
import { Core } from "./core.js";
import { Fades, FOREVER } from "./fades.js";
import {
  BUS,
  CHANNELS,
  COLUMNS,
  CURRENTS,
  FDTM_SHIFT,
  FULL,
  IMAX_SHIFT,
  RESET_TIME,
  RSTN,
  SW_RSTN,
} from "./registers.js";
import { Ticker } from "./ticker.js";

export { ClockGroup } from "../shared/clock-group.js";
export type Fault = AnyFault<"lost">;

/** A setting that is left out keeps its value. */
export interface AW9818Settings {
  /** The most that an LED may take at the peak, 10 to 40 mA. The default is 20. */
  readonly current?: number;
  /**
   * "matrix" (the default) shows the levels as they are. In the others a level is the peak of a
   * fade: "half" has `fadeIn` and `fadeOut`, and "full" has `pulse`.
   */
  readonly mode?: "matrix" | "half" | "full";
  readonly clock?: ClockRole;
  /** With false, new levels and times wait until no LED at all is fading. The default is true. */
  readonly updateWhileFading?: boolean;
}

export type AW9818Configuration = Required<AW9818Settings>;

export interface AW9818Options extends DeviceOptions, AW9818Settings, FaultCallbacks<"lost"> {
  /** The pin on SHDN. Leave it out if SHDN is tied high, or if a ClockGroup drives it. */
  readonly enable?: PinSpec;
  /** The pin on INTN. Without it, the driver polls while an LED is fading. */
  readonly interrupt?: PinSpec;
  /** Called when an LED's fade, or the last of its pulses, has ended. A flush follows. */
  readonly onDone?: (channel: number) => void;
}

/** In the order of their bits in LED_MODE. */
const MODES = freeze(["half", "full", "matrix"]);
const CLOCK_ROLES = freeze(["own", "master", "follower"]);
/** The ms of each FDTM code. */
const HALF_TIMES = freeze([0, 500, 1000, 2000]);
const FULL_TIMES = freeze([0, 1000, 2000, 4000]);

const DEFAULTS: AW9818Configuration = freeze({
  current: 20,
  mode: "matrix",
  clock: "own",
  updateWhileFading: true,
});
const SETTING_KEYS = freeze(Object.keys(DEFAULTS));
const KINDS = freeze([{ kind: "lost", flag: Finding.lost }]);

const FACTS = freeze({
  ...BUS,
  pinOption: "enable",
  pinName: "SHDN",
  options: ["interrupt", "onDone", "onFault", "onRecover", ...SETTING_KEYS],
});

/** Checks `settings`, and gives what `old` becomes under them. */
function merge(old: AW9818Configuration, settings: AW9818Settings): AW9818Configuration {
  const { current = old.current, mode = old.mode, clock = old.clock } = settings;
  const { updateWhileFading = old.updateWhileFading } = settings;
  checkCurrent("AW9818", current, 10, 40, "lower levels");
  const step = stepWithin(CURRENTS, current);
  checkChoice("mode", mode, MODES);
  checkChoice("clock", clock, CLOCK_ROLES);
  checkBoolean("updateWhileFading", updateWhileFading);
  return Object.freeze({ current: CURRENTS[step], mode, clock, updateWhileFading });
}

/**
 * The AW9818, a driver for 11 x 7 LEDs that can each fade by itself. Channel `11 * column + row`
 * counts both from 0. Levels and fades are noted in a shadow, and `flush` sends and starts them.
 * What is asked of an LED that is still fading waits for the end of that fade.
 */
export class AW9818 {
  /** The `target` of the options, if they had one. */
  declare target?: unknown;
  readonly #device: Device;
  readonly #core: Core;
  readonly #fades: Fades;
  readonly #lifecycle: Lifecycle<"lost">;
  readonly #ticker: Ticker;
  readonly #onDone: AW9818Options["onDone"];
  #settings: AW9818Configuration;

  /** Resets the chip, whatever it was doing, and leaves it awake and dark. */
  constructor(options: AW9818Options) {
    checkObject("AW9818 options", options);
    this.#settings = merge(DEFAULTS, options);
    this.#onDone = options.onDone;
    const device = (this.#device = new Device(FACTS, options, this));
    const core = (this.#core = new Core(device.registers, device.timer));
    this.#fades = new Fades(core);
    this.#ticker = new Ticker(device, (look) => this.tick(look));
    const steps = {
      kinds: KINDS,
      guard: core,
      pulse: [RESET_TIME, RESET_TIME] as const,
      inspect: () => (core.verify() ? 0 : Finding.lost),
      halts: () => false,
      load: () => this.load(),
      start: () => this.start(),
      stop: () => core.disable(),
      send: () => this.send(),
      announce: () => false,
    };
    const lifecycle = (this.#lifecycle = new Lifecycle(device, steps, options));
    this.store();
    device.start(() => {
      device.powerUp(...steps.pulse);
      device.listen(() => this.service());
      try {
        lifecycle.start();
      } finally {
        // Nothing is fading yet, and a failure must leave no timer behind.
        this.#ticker.close();
      }
    });
  }

  /** Every setting, as the chip really has it. */
  get configuration(): AW9818Configuration {
    return this.#settings;
  }

  /** The peak current at full level, in mA: the largest step not above what was asked. */
  get current(): number {
    return this.#settings.current;
  }

  /** Average over peak current, which the scan of the columns sets. */
  get duty(): number {
    return 1 / COLUMNS;
  }

  get channels(): number {
    return CHANNELS;
  }

  get clock(): ClockRole {
    return this.#settings.clock;
  }

  /** False after `sleep` or `shutDown`. */
  get running(): boolean {
    return this.#lifecycle.running;
  }

  /**
   * Changes the settings that are given, at once. More current flushes first. A new clock role
   * passes through sleep. A new mode passes through a reset, which keeps the levels and drops all fades without `onDone`.
   */
  configure(settings: AW9818Settings): void {
    this.#device.checkOpen();
    checkOptions("AW9818 setting", checkObject("settings", settings), SETTING_KEYS);
    const old = this.#settings;
    const { current, mode, clock } = (this.#settings = merge(old, settings));
    if (mode !== old.mode) this.dropFades();
    this.store();
    this.#lifecycle.apply(() => {
      if (clock !== old.clock) this.#lifecycle.pause();
      if (current > old.current) this.send();
      if (current !== old.current) this.#core.writeMode();
    });
  }

  /** Sets an LED's DIM: 0 (dark) to 63. */
  setLevel(channel: number, level: number): void {
    this.checkChannel(channel);
    this.#fades.setData(channel, FULL, checkInteger("level", level, 0, FULL));
  }

  /** Sets the levels of consecutive channels. If one is refused, none is set. */
  setLevels(levels: ArrayLike<number>, first = 0): void {
    const count = checkLevels(levels, CHANNELS - this.checkChannel(first), FULL);
    for (let i = 0; i < count; i++) this.#fades.setData(first + i, FULL, levels[i]);
  }

  getLevel(channel: number): number {
    return this.#fades.data[this.checkChannel(channel)] & FULL;
  }

  /** In "half" mode, has a dark LED fade in to its level and stay there. */
  fadeIn(channel: number, ms: (typeof HALF_TIMES)[number] = 1000): void {
    this.ask("fadeIn", "half", channel, ms, 1);
  }

  /** In "half" mode, has a lit LED fade out. */
  fadeOut(channel: number, ms: (typeof HALF_TIMES)[number] = 1000): void {
    this.ask("fadeOut", "half", channel, ms, 0);
  }

  /**
   * In "full" mode, has an LED fade in and out within `ms`, `repeat` times more, in place of any
   * pulses that it had left. `repeat` may be Infinity, or 0 to end after the present pulse.
   */
  pulse(channel: number, ms: (typeof FULL_TIMES)[number] = 2000, repeat = 1): void {
    const count = repeat === Infinity ? FOREVER : checkInteger("repeat", repeat, 0, FOREVER - 1);
    this.ask("pulse", "full", channel, ms, count);
  }

  /** Whether the LED's fade has begun, and the driver has not yet learnt of its end. */
  isFading(channel: number): boolean {
    return this.#fades.isBusy(this.checkChannel(channel));
  }

  /** Sends what has changed; during sleep that waits. After a bus error it stays pending. */
  flush(): void {
    this.#lifecycle.flush();
  }

  /** Darkens every LED at once: all levels become 0, and fades are dropped without `onDone`. */
  clear(): void {
    this.#device.checkOpen();
    // Only a reset can end a fade.
    if (this.#settings.mode !== "matrix") this.dropFades();
    for (let channel = 0; channel < CHANNELS; channel++) this.#fades.setData(channel, 0xff, 0);
    this.flush();
  }

  /** Enters sleep. The driver keeps the picture, which may still be changed. */
  sleep(): void {
    this.#lifecycle.sleep();
  }

  /** Holds SHDN low, until `wake` or `reset`. The driver keeps the picture, as in sleep. */
  shutDown(): void {
    this.#lifecycle.shutDown();
  }

  /** Ends `sleep` or `shutDown`. */
  wake(): void {
    this.#lifecycle.wake();
  }

  /** Resets the chip, through SHDN if there is a pin, and rebuilds it. Lit LEDs fade in again. */
  reset(): void {
    this.#lifecycle.reset(this.#device.pin !== undefined);
  }

  /** Looks for ended fades and a silent reset, and restores the chip where it can. */
  poll(): void {
    this.#lifecycle.poll();
    if (!this.#device.closed) this.collect(false);
  }

  /** Answers an INTN that someone else watches. Returns whether the chip had asked. */
  service(): boolean {
    this.#device.checkOpen();
    return this.#settings.mode !== "matrix" && this.collect(true);
  }

  /** For a ClockGroup: its enable pin is about to fall, or has risen again. */
  hold(held: boolean): void {
    this.#lifecycle.hold(held);
  }

  /** For a ClockGroup: `watcher` is told when the chip stops, and each time it starts. */
  watch(watcher: Watcher | undefined, beforeStart?: () => void): void {
    this.#lifecycle.watcher = watcher;
    this.#lifecycle.beforeStart = beforeStart;
  }

  /** Darkens the chip, if it still answers, and frees the bus, the pins and the timers. */
  close(): void {
    const device = this.#device;
    if (device.closed) return;
    this.#lifecycle.close();
    this.#ticker.close();
    try {
      // Unlike sleep, a reset also lets go of CLKIO and of a shared INTN.
      if (!this.#lifecycle.off) device.registers.write(RSTN, SW_RSTN);
    } catch {
      // A chip that has gone must not keep the bus and the pins from being freed.
    }
    device.pin?.write(0);
    // A pin that is freed may float high, and a shorter pulse might be no clean reset.
    if (device.pin) wait(device.timer, RESET_TIME);
    device.close();
  }

  private checkChannel(channel: number): number {
    this.#device.checkOpen();
    return checkInteger("channel", channel, 0, CHANNELS - 1);
  }

  private store(): void {
    const { current, mode, updateWhileFading } = this.#settings;
    this.#core.mode = (CURRENTS.indexOf(current) << IMAX_SHIFT) | MODES.indexOf(mode);
    this.#fades.updates = updateWhileFading;
  }

  private load(): void {
    this.#core.load();
    this.#fades.forget();
  }

  private start(): boolean {
    const core = this.#core;
    // A sleeping chip may miss an UPDATE, so only a reset can take its old picture away.
    if (this.#fades.wouldFlash && core.verify()) this.load();
    core.enable(this.clock);
    this.send();
    return core.awake;
  }

  private dropFades(): void {
    this.#fades.cancel();
    this.#lifecycle.broken = true;
  }

  private ask(method: string, mode: string, channel: number, ms: number, count: number): void {
    this.checkChannel(channel);
    if (this.#settings.mode !== mode) {
      throw new Error(`${method} needs the mode "${mode}", not "${this.#settings.mode}"`);
    }
    const code = checkChoice("the time in ms", ms, mode === "half" ? HALF_TIMES : FULL_TIMES);
    this.#fades.setData(channel, ~FULL, code << FDTM_SHIFT);
    this.#fades.ask(channel, count);
  }

  /** Whatever this leaves undone, the ticker takes up. */
  private send(): void {
    try {
      this.#fades.flush();
    } finally {
      if (this.#core.awake && this.#fades.unsettled) this.#ticker.start();
    }
  }

  /** Reads which fades have ended, tells the user, and starts what was waiting for them. */
  private collect(everywhere: boolean): boolean {
    if (this.#lifecycle.off) return false;
    const fades = this.#fades;
    const asked = fades.collect(true) || (everywhere && fades.collect(false));
    this.follow();
    return asked;
  }

  private follow(): void {
    const device = this.#device;
    const fades = this.#fades;
    for (let channel = fades.nextEnded(); channel >= 0; channel = fades.nextEnded()) {
      device.notify(this.#onDone, channel);
    }
    if (!device.closed && fades.unsettled) this.flush();
  }

  /** Returns whether it needs another. */
  private tick(look: boolean): boolean {
    if (!this.running || this.#lifecycle.broken) return false;
    this.#fades.tick();
    if (look) this.poll();
    else this.follow();
    return this.#fades.unsettled;
  }
}

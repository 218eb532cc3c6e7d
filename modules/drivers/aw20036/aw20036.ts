import { checkBoolean, checkInteger, checkObject, refuse } from "../../base/check.js";
import type { ClockRole } from "../../base/chip.js";
import { freeze } from "../../base/freeze.js";
import { checkOptions, pick } from "../../bus/options.js";
import { wait, type PinSpec } from "../../bus/power.js";
import { Device, type DeviceOptions } from "../shared/device.js";
import type { Fault as AnyFault, FaultCallbacks } from "../shared/faults.js";
import { checkLevels } from "../shared/levels.js";
import { Lifecycle, type Watcher } from "../shared/lifecycle.js";
import type { Pattern } from "../shared/pattern-controller.js";
import { Core, type Setup } from "./core.js";
import { FAULT_KINDS, Health, type FaultKind } from "./health.js";
import {
  BUS,
  CHANNELS,
  CLEAR_TIME,
  CLOCK_ROLES,
  COLUMN_DUTY,
  DISABLE_TIME,
  ENABLE_TIME,
  EXPEN,
  FAULTS,
  FCD,
  FULL_DIM,
  FULL_EXPONENTIAL_FADE,
  FULL_FADE,
  IMAX,
  IMAX_SHIFT,
} from "./map.js";
import { Patterns } from "./patterns.js";
import { Picture } from "./picture.js";
import {
  decodeSettings,
  DEFAULT_SETUP,
  dimmerOf,
  encodeSettings,
  SETTING_KEYS,
  SETUP_KEYS,
  type AW20036Configuration,
  type AW20036Settings,
} from "./settings.js";

export { ClockGroup } from "../shared/clock-group.js";
export type { PatternTimes } from "../shared/pattern.js";
export type { ManualOptions, Pattern, PatternOptions } from "../shared/pattern-controller.js";
export type { AW20036Configuration, AW20036Settings } from "./settings.js";
export type Fault = AnyFault<FaultKind>;

export interface AW20036Options extends DeviceOptions, AW20036Settings, FaultCallbacks<FaultKind> {
  /** The pin on HWEN. Leave it out if HWEN is tied high, or if a ClockGroup drives it. */
  readonly enable?: PinSpec;
  /** The pin on INTN. Without it, call `poll` now and then. */
  readonly interrupt?: PinSpec;
}

const FACTS = freeze({
  ...BUS,
  pinOption: "enable",
  pinName: "HWEN",
  options: ["interrupt", "onFault", "onRecover", ...SETTING_KEYS],
});

/**
 * The AW20036, a driver for 3 x 12 LEDs. Channel `12 * column + row` counts both from 0. The setters
 * change a shadow, which `flush` sends; from it the chip is rebuilt after standby, a fault or a reset.
 */
export class AW20036 {
  /** The `target` of the options, if they had one. */
  declare target?: unknown;
  readonly #device: Device;
  readonly #core: Core;
  readonly #picture: Picture;
  readonly #patterns: Patterns;
  readonly #health: Health;
  readonly #lifecycle: Lifecycle<FaultKind>;

  /** Resets the chip, whatever it was doing, and leaves it awake and dark. */
  constructor(options: AW20036Options) {
    checkObject("AW20036 options", options);
    const setup = encodeSettings(DEFAULT_SETUP, options);
    const device = (this.#device = new Device(FACTS, options, this));
    const core = (this.#core = Object.assign(new Core(device.registers, device.timer), setup));
    const picture = (this.#picture = new Picture(core));
    const steps = {
      kinds: FAULT_KINDS,
      guard: core,
      pulse: [DISABLE_TIME, ENABLE_TIME] as const,
      inspect: (): number => this.#health.inspect(this.#lifecycle.running),
      halts: () => core.halted,
      load: () => this.load(),
      start: () => this.start(),
      stop: () => core.sleep(),
      send: () => this.#patterns.send(),
      announce: () => this.announce(),
    };
    const lifecycle = (this.#lifecycle = new Lifecycle(device, steps, options));
    this.#patterns = new Patterns(device, lifecycle, core, picture);
    this.#health = new Health(core, this.#patterns);
    device.start(() => {
      device.powerUp(...steps.pulse);
      device.listen(() => this.service());
      lifecycle.start();
      if (core.faults) lifecycle.watchOver();
    });
  }

  get patterns(): readonly Pattern[] {
    return this.#patterns.all;
  }

  /** Every setting, as the chip really has it. */
  get configuration(): AW20036Configuration {
    return decodeSettings(this.#core);
  }

  /** The peak current at full DIM and level, in mA: the largest step not above what was asked. */
  get current(): number {
    return IMAX[this.#core.global >> IMAX_SHIFT];
  }

  /** Average over peak current, which the scan of the columns sets. */
  get duty(): number {
    return COLUMN_DUTY / (this.#core.size + 1);
  }

  get channels(): number {
    return this.#core.channels;
  }

  get clock(): ClockRole {
    return CLOCK_ROLES[this.#core.clock];
  }

  /** False after `sleep` or `shutDown`, and while the chip protects itself from a fault. */
  get running(): boolean {
    return this.#core.active;
  }

  /**
   * Changes the settings that are given, at once. A new clock role passes through standby, and a
   * setting that can brighten an LED flushes first.
   */
  configure(settings: AW20036Settings): void {
    this.#device.checkOpen();
    checkOptions("AW20036 setting", checkObject("settings", settings), SETTING_KEYS);
    const core = this.#core;
    const old = pick(core, SETUP_KEYS);
    const setup = encodeSettings(core, settings);
    const highest = Math.max(...this.#picture.fades);
    if (highest > topLevel(setup)) {
      refuse("every level", `at most ${topLevel(setup)} before exponential is set`, highest);
    }
    Object.assign(core, setup);
    this.#lifecycle.apply(() => this.writeSetup(old));
  }

  /** Sets an LED's FADE: 0 (dark) to 255, or to 63 in exponential mode. */
  setLevel(channel: number, level: number): void {
    this.checkChannel(channel);
    this.#picture.setFade(channel, checkInteger("level", level, 0, topLevel(this.#core)));
  }

  /** Sets the levels of consecutive channels. If one is refused, none is set. */
  setLevels(levels: ArrayLike<number>, first = 0): void {
    const room = this.channels - this.checkChannel(first);
    const count = checkLevels(levels, room, topLevel(this.#core));
    for (let i = 0; i < count; i++) this.#picture.setFade(first + i, levels[i]);
  }

  getLevel(channel: number): number {
    return this.#picture.fades[this.checkChannel(channel)];
  }

  /** Sets an LED's DIM, 0 to 63 (the default), which scales its level and its pattern. */
  setDim(channel: number, dim: number): void {
    this.#picture.setDim(this.checkChannel(channel), checkInteger("dim", dim, 0, FULL_DIM));
  }

  getDim(channel: number): number {
    return this.#picture.dims[this.checkChannel(channel)];
  }

  /** Sets an LED's LEDON bit. A disabled LED is dark, and keeps its level. */
  setEnabled(channel: number, enabled: boolean): void {
    this.#picture.setEnabled(this.checkChannel(channel), checkBoolean("enabled", enabled));
  }

  /** Sends what has changed; in standby that waits. After a bus error it stays pending. */
  flush(): void {
    this.#lifecycle.flush();
  }

  /** Darkens every LED at once, with the chip's fast clear: all levels become 0, and patterns stop. */
  clear(): void {
    this.#device.checkOpen();
    for (const pattern of this.#patterns.all) pattern.disable();
    for (let channel = 0; channel < CHANNELS; channel++) this.#picture.setFade(channel, 0);
    this.#lifecycle.apply(() => {
      if (!this.#core.active) return;
      this.#core.registers.write(FCD, 1);
      wait(this.#device.timer, CLEAR_TIME);
      // The datasheet does not say which of DIM, FADE, PAT and LEDON a fast clear takes.
      this.#patterns.load();
    });
  }

  /** Enters standby. The driver keeps the picture, which may still be changed. */
  sleep(): void {
    this.#lifecycle.sleep();
  }

  /** Holds HWEN low, until `wake` or `reset`. The driver keeps the picture, as in standby. */
  shutDown(): void {
    this.#lifecycle.shutDown();
  }

  /** Ends `sleep` or `shutDown`, or will once a fault has passed. Patterns run from their beginning. */
  wake(): void {
    this.#lifecycle.wake();
  }

  /** Resets the chip, through HWEN if there is a pin, and rebuilds it: settings, picture and patterns. */
  reset(): void {
    this.#lifecycle.reset(this.#device.pin !== undefined);
  }

  /** Looks for faults, ended patterns and a silent reset, and restores the chip where it can. */
  poll(): void {
    this.#lifecycle.poll();
  }

  /** Answers an INTN that someone else watches. Returns whether the chip had asked. */
  service(): boolean {
    this.#device.checkOpen();
    if (this.#lifecycle.off) return false;
    try {
      const requests = this.#health.requests();
      if (requests & FAULTS) this.#lifecycle.poll();
      return requests !== 0;
    } finally {
      // Even after a bus error: the flags have been cleared, and will not ask again.
      if (this.announce()) this.#lifecycle.watchOver();
    }
  }

  /** For a ClockGroup: `watcher` is told when the chip stops, and each time it starts. */
  watch(watcher: Watcher | undefined, beforeStart?: () => void): void {
    this.#lifecycle.watcher = watcher;
    this.#lifecycle.beforeStart = beforeStart;
  }

  /** For a ClockGroup: readies the playing patterns, and returns the one write that restarts them. */
  rewind(): () => void {
    return this.#patterns.rewind();
  }

  /** For a ClockGroup: its enable pin is about to fall, or has risen again. */
  hold(held: boolean): void {
    this.#lifecycle.hold(held);
  }

  /** Darkens the chip, if it still answers, and frees the bus, the pins and the timers. */
  close(): void {
    const device = this.#device;
    if (device.closed) return;
    this.#lifecycle.close();
    try {
      if (!this.#lifecycle.off) this.#core.retire();
    } catch {
      // A chip that has gone must not keep the bus and the pins from being freed.
    }
    device.pin?.write(0);
    device.close();
  }

  private checkChannel(channel: number): number {
    this.#device.checkOpen();
    return checkInteger("channel", channel, 0, this.#core.channels - 1);
  }

  private load(): void {
    this.#core.rebuild();
    this.#picture.controllers.forget();
  }

  private start(): boolean {
    const core = this.#core;
    // A fault may have begun, or a pattern ended, since the last look.
    this.#health.requests();
    core.wake();
    if (core.active) this.#patterns.load();
    return core.active;
  }

  private announce(): boolean {
    this.#patterns.announce();
    return this.#health.waiting;
  }

  private writeSetup(old: Setup): void {
    const core = this.#core;
    if (old.clock !== core.clock) this.#lifecycle.pause();
    const between = dimmerOf(old, core);
    core.writeSetup(old, between);
    if (between.global !== core.global || between.size !== core.size) this.#patterns.send();
    core.writeSetup(between, core);
  }
}

function topLevel({ global }: Setup): number {
  return global & EXPEN ? FULL_EXPONENTIAL_FADE : FULL_FADE;
}

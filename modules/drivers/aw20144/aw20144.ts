import { checkInteger, checkNumber, checkObject } from "../../base/check.js";
import { Finding, type ClockRole } from "../../base/chip.js";
import { freeze } from "../../base/freeze.js";
import { checkOptions } from "../../bus/options.js";
import type { PinSpec } from "../../bus/power.js";
import { SparseBlock } from "../../bus/sparse-block.js";
import { Device, type DeviceOptions } from "../shared/device.js";
import type { Fault as AnyFault, FaultCallbacks } from "../shared/faults.js";
import { checkLevels } from "../shared/levels.js";
import { Lifecycle, type Watcher } from "../shared/lifecycle.js";
import type { Pattern } from "../shared/pattern-controller.js";
import { Core } from "./core.js";
import { detect, DETECT_TIME, type Detection } from "./detect.js";
import { FAULT_KINDS, Health, type AW20144Status, type FaultKind } from "./health.js";
import { Patterns } from "./patterns.js";
import { Picture } from "./picture.js";
import {
  BUS,
  CHANNELS,
  CHIPEN,
  codeWithin,
  CONTROLLERS,
  DEFAULT_REXT,
  DISABLE_TIME,
  ENABLE_TIME,
  FULL,
  fullCurrent,
  GCCR,
  GCR,
  LEAST_REXT,
  MOST_REXT,
  SINKS,
  SLOT_DUTY,
  SWSEL_SHIFT,
} from "./registers.js";
import {
  decodeSettings,
  encodeSettings,
  SETTING_KEYS,
  type AW20144Configuration,
  type AW20144Settings,
  type Change,
} from "./settings.js";

export { ClockGroup } from "../shared/clock-group.js";
export type { ManualOptions, Pattern, PatternOptions } from "../shared/pattern-controller.js";
export type { PatternTimes } from "../shared/pattern.js";
export type { AW20144Configuration, AW20144Settings, AW20144Status, Detection };
export type Fault = AnyFault<FaultKind>;

export interface AW20144Options extends DeviceOptions, AW20144Settings, FaultCallbacks<FaultKind> {
  /** The pin on EN. Leave it out if EN is tied high, or if a ClockGroup drives it. */
  readonly enable?: PinSpec;
  /** The resistor on ISET, in ohms. The default is 10,000, which allows 40 mA. */
  readonly rext?: number;
}

const FACTS = freeze({
  ...BUS,
  pinOption: "enable",
  pinName: "EN",
  options: ["rext", "onFault", "onRecover", ...SETTING_KEYS],
});

/** In mA. */
const DEFAULT_CURRENT = 20;

/**
 * The AW20144, a driver for 18 x 8 LEDs. Channel `18 * line + sink` counts both from 0. The setters
 * change a shadow, which `flush` sends; from it the chip is rebuilt after a fault or a reset.
 */
export class AW20144 {
  /** The `target` of the options, if they had one. */
  declare target?: unknown;
  readonly #device: Device;
  readonly #core: Core;
  readonly #health: Health;
  readonly #lifecycle: Lifecycle<FaultKind>;
  readonly #patterns: Patterns;
  readonly #picture: Picture;
  readonly #rext: number;
  #clock: ClockRole = "own";

  /** Resets the chip, whatever it was doing, and leaves it awake and dark. */
  constructor(options: AW20144Options) {
    checkObject("AW20144 options", options);
    const { rext = DEFAULT_REXT } = options;
    this.#rext = checkNumber("rext", rext, LEAST_REXT, MOST_REXT, "ohms");
    const changes = encodeSettings(options, rext);
    const device = (this.#device = new Device(FACTS, options, this));
    const core = (this.#core = new Core(device.registers, device.timer, SparseBlock));
    const health = (this.#health = new Health(core));
    const picture = (this.#picture = new Picture(core));
    const steps = {
      kinds: FAULT_KINDS,
      guard: core,
      pulse: [DISABLE_TIME, ENABLE_TIME] as const,
      inspect: () => this.inspect(),
      halts: (faults: number) => health.halts(faults),
      load: () => core.load(),
      start: () => this.start(),
      stop: () => core.disable(),
      send: () => this.send(),
      announce: () => this.announce(),
    };
    const lifecycle = (this.#lifecycle = new Lifecycle(device, steps, options));
    this.#patterns = new Patterns(device, lifecycle, core, picture.routes);
    core.setup.set(GCCR, codeWithin(DEFAULT_CURRENT, fullCurrent(rext)));
    this.store(options, changes);
    device.start(() => {
      device.powerUp(...steps.pulse);
      lifecycle.start();
    });
  }

  get patterns(): readonly Pattern[] {
    return this.#patterns.all;
  }

  /** Every setting, as the chip really has it. */
  get configuration(): AW20144Configuration {
    const others = { current: this.current, clock: this.#clock, page4: this.#picture.page4 };
    return decodeSettings(this.#core.setup.bytes, others);
  }

  /** The peak current at full scale, in mA: the largest step not above what was asked. */
  get current(): number {
    return (fullCurrent(this.#rext) * this.#core.setup.bytes[GCCR]) / FULL;
  }

  /** Average over peak current at full level. It is known for the default PWM frequency only. */
  get duty(): number {
    return (SLOT_DUTY * SINKS) / this.channels;
  }

  get channels(): number {
    return this.#core.scanned;
  }

  get clock(): ClockRole {
    return this.#clock;
  }

  /** False after `sleep` or `shutDown`, and while the chip protects itself from a fault. */
  get running(): boolean {
    return this.#lifecycle.running;
  }

  /**
   * Changes the settings that are given, at once. A new clock role passes through standby, and more
   * current or lines flush first.
   */
  configure(settings: AW20144Settings): void {
    this.#device.checkOpen();
    checkOptions("AW20144 setting", checkObject("settings", settings), SETTING_KEYS);
    const clock = this.#clock;
    const old = this.#core.setup.bytes.slice();
    this.store(settings, encodeSettings(settings, this.#rext));
    this.#lifecycle.apply(() => {
      if (clock !== this.#clock) this.#lifecycle.pause();
      this.writeSettings(old);
    });
  }

  /** Sets an LED's PWM: 0 (dark) to 255. */
  setLevel(channel: number, level: number): void {
    this.#core.levels.set(this.checkChannel(channel), checkInteger("level", level, 0, FULL));
  }

  /** Sets the levels of consecutive channels. If one is refused, none is set. */
  setLevels(levels: ArrayLike<number>, first = 0): void {
    const count = checkLevels(levels, this.channels - this.checkChannel(first), FULL);
    for (let i = 0; i < count; i++) this.#core.levels.set(first + i, levels[i]);
  }

  getLevel(channel: number): number {
    return this.#core.levels.bytes[this.checkChannel(channel)];
  }

  /** Sets an LED's SL, 0 to 255 (the default), which scales its current under level and pattern. */
  setScale(channel: number, scale: number): void {
    this.#picture.setScale(this.checkChannel(channel), checkInteger("scale", scale, 0, FULL));
  }

  getScale(channel: number): number {
    return this.#picture.scales[this.checkChannel(channel)];
  }

  /** Sends what has changed; under a fault that waits. After a bus error it stays pending. */
  flush(): void {
    this.#lifecycle.flush();
  }

  /** Darkens every LED: all levels become 0, and patterns stop. */
  clear(): void {
    this.#device.checkOpen();
    for (let i = 0; i < CONTROLLERS; i++) this.#patterns.all[i].disable();
    for (let channel = 0; channel < CHANNELS; channel++) this.#core.levels.set(channel, 0);
    this.flush();
  }

  /** Enters standby. The chip keeps the picture, which may still be changed. */
  sleep(): void {
    this.#lifecycle.sleep();
  }

  /** Holds EN low, until `wake` or `reset`. The driver keeps the picture, as in standby. */
  shutDown(): void {
    this.#lifecycle.shutDown();
  }

  /** Ends `sleep` or `shutDown`, or will once a fault has passed. Patterns run from their beginning. */
  wake(): void {
    this.#lifecycle.wake();
  }

  /** Resets the chip and rebuilds it: settings, picture and patterns. */
  reset(): void {
    this.#lifecycle.reset(false);
  }

  /** Looks for faults, ended patterns and a silent reset, and restores the chip where it can. */
  poll(): void {
    this.#lifecycle.poll();
  }

  /** Polls, and gives the flags that the chip has shown since the last call. */
  status(): AW20144Status {
    this.poll();
    return this.#health.status();
  }

  /**
   * Finds the open and the shorted LEDs, and shows the picture again. All LEDs glow meanwhile, each
   * within its scale, and the call blocks for `ms` in each of the two tests. A place without an LED counts as open.
   */
  detect(ms = DETECT_TIME): Detection {
    checkNumber("the time of a test", ms, 1, 10_000, "ms");
    this.flush();
    this.poll();
    const lifecycle = this.#lifecycle;
    // After a failure, the next flush or poll must bring the picture back.
    lifecycle.unsent = true;
    this.#picture.unsure = true;
    const found = detect(this.#core, this.#picture.scales, ms);
    lifecycle.flush();
    return found;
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

  /** Darkens the chip, if it still answers, and frees the bus, the pin and the timer. */
  close(): void {
    const device = this.#device;
    if (device.closed) return;
    this.#lifecycle.close();
    try {
      if (!this.#lifecycle.off) this.#core.disable();
    } catch {
      // A chip that has gone must not keep the bus and the pin from being freed.
    }
    device.pin?.write(0);
    device.close();
  }

  private checkChannel(channel: number): number {
    this.#device.checkOpen();
    return checkInteger("channel", channel, 0, this.#core.scanned - 1);
  }

  private store(settings: AW20144Settings, changes: readonly Change[]): void {
    const { bytes } = this.#core.setup;
    for (const [register, mask, bits] of changes)
      bytes[register] = (bytes[register] & ~mask) | bits;
    this.#clock = settings.clock ?? this.#clock;
    this.#picture.page4 = settings.page4 ?? this.#picture.page4;
  }

  /** Sends the registers that differ from `old`. What can brighten an LED waits for the picture. */
  private writeSettings(old: Uint8Array): void {
    const core = this.#core;
    const { bytes } = core.setup;
    const raises = (register: number): boolean => {
      if (register === GCCR) return bytes[GCCR] > old[GCCR];
      return register === GCR && bytes[GCR] >> SWSEL_SHIFT > old[GCR] >> SWSEL_SHIFT;
    };
    const changed = [...old.keys()].filter((register) => bytes[register] !== old[register]);
    const write = (register: number): void => core.writeSetting(register);
    changed.filter((register) => !raises(register)).forEach(write);
    if (changed.some(raises)) this.send();
    changed.filter(raises).forEach(write);
  }

  private send(): void {
    this.#patterns.haltDue();
    this.#picture.flush();
    if (this.running) this.#patterns.startDue();
  }

  private announce(): boolean {
    this.#patterns.announce();
    return this.#patterns.finite;
  }

  private inspect(): number {
    const found = this.#health.inspect();
    if (this.running && !(found & Finding.lost)) this.#patterns.inspect();
    return found;
  }

  private start(): boolean {
    const core = this.#core;
    this.send();
    core.enable(this.#clock);
    // Protection clears CHIPEN at once under a fault that no poll has found yet.
    if (core.lost || !(core.registers.read(GCR) & CHIPEN)) return false;
    this.#patterns.due = this.#patterns.playing;
    this.#patterns.startDue();
    return true;
  }
}

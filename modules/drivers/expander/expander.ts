import { checkBoolean, checkChoice, checkInteger } from "../../base/check.js";
import { checkObject } from "../../base/check.js";
import { freeze } from "../../base/freeze.js";
import { checkOptions } from "../../bus/options.js";
import { wait, type PinSpec } from "../../bus/power.js";
import type { Registers } from "../../bus/registers.js";
import { Device, type DeviceOptions } from "../shared/device.js";
import type { Core } from "./core.js";
import { bankClass, digitalClass } from "./digital.js";
import type { ExpanderBankClass, ExpanderDigitalClass } from "./digital.js";
import { checkCurrent, checkPins, lowestPin, rangeCurrent, rangeWithin } from "./layout.js";
import type { Layout } from "./layout.js";
import type { Listener } from "./listener.js";
import { Pins } from "./pins.js";

/** What `configure` can change. The constructor takes these too. */
export interface ExpanderSettings {
  /** The constant-current LED pins. New ones start dark, and former ones become inputs. */
  readonly leds?: readonly number[];
  /** The most mA at level 255. The widest range within it is used; the default is the narrowest. */
  readonly current?: number;
  /**
   * Sets the port that can be open drain (P0, or OUT4 and OUT5) as a whole. Left out, each pin
   * behaves as its `mode` says, and pins that are not open stay as they are.
   */
  readonly pushPull?: boolean;
}

export interface ExpanderOptions extends DeviceOptions, ExpanderSettings {
  /** The host's pin on RSTN or SHDN. */
  readonly reset?: PinSpec;
  /** The host's pin on INTN. Without it, inputs that have `onReadable` are polled. */
  readonly interrupt?: PinSpec;
  /** The time between those polls in ms. The default is 20. */
  readonly interval?: number;
  /** "keep", the default, leaves GPIO pins as they are. "reset" gives them their strap levels. */
  readonly start?: "keep" | "reset";
}

/** What a chip's own class tells the shared one. */
export interface ExpanderKind<C extends Core> {
  readonly layout: Layout;
  readonly fullScale: number;
  /** The chip's own keys for the constructor alone, and for `configure` as well. */
  readonly options: readonly string[];
  readonly settings: readonly string[];
  makeCore(registers: Registers): C;
}

const OPTIONS = freeze(["interrupt", "interval", "start"]);
const SETTINGS = freeze(["leds", "current", "pushPull"]);
/** The waits around the reset pin in us: the longest that any known driver uses. */
const RESET_LOW = 1000;
const RESET_SETTLE = 6000;

/** All that the standalone AW9523B and AW9106 share: an ECMA-419 I/O provider with LED pins. */
export class Expander<C extends Core = Core, Settings extends ExpanderSettings = ExpanderSettings> {
  /** The option of that name. */
  declare target?: unknown;
  readonly Digital: ExpanderDigitalClass;
  readonly DigitalBank: ExpanderBankClass;
  protected readonly core: C;
  protected readonly listener: Listener;
  readonly #kind: ExpanderKind<C>;
  readonly #device: Device;
  readonly #pins: Pins;

  constructor(kind: ExpanderKind<C>, options: ExpanderOptions & Settings) {
    const keys = [...OPTIONS, ...SETTINGS, ...kind.options, ...kind.settings];
    const device = new Device({ ...kind.layout, pinOption: "reset", options: keys }, options, this);
    let reset: boolean;
    try {
      reset = checkChoice("start", options.start ?? "keep", ["keep", "reset"]) === 1;
      const interval = checkInteger("interval", options.interval ?? 20, 1, 60_000);
      this.#kind = kind;
      this.#device = device;
      this.core = kind.makeCore(device.registers);
      this.#pins = new Pins(device, this.core, options.interrupt ? undefined : interval);
      this.listener = this.#pins.listener;
      this.adopt(options);
    } catch (error) {
      device.close();
      throw error;
    }
    this.Digital = digitalClass(this.#pins);
    this.DigitalBank = bankClass(this.#pins);
    // The reset pin opens high, since a moment of low would drive every pin to its strap level.
    device.start(() => this.begin(reset), 1);
  }

  /** The mA of an LED at level 255, in the range that is set. */
  get current(): number {
    return rangeCurrent(this.#kind.fullScale, this.core.range);
  }

  /** The pins that this chip's address straps set high after a reset, with bit n for pin n. */
  get straps(): number {
    return this.core.straps;
  }

  /** Changes the settings that are given, at once. Levels that wait for `flush` go out too. */
  configure(settings: Settings): void {
    this.checkOpen();
    const known = [...SETTINGS, ...this.#kind.settings];
    checkOptions(`${this.core.layout.name} setting`, checkObject("settings", settings), known);
    this.adopt(settings);
    this.flush();
  }

  /** Sets an LED pin to a level from 0 to 255, linear in current. `flush` sends it. */
  setLevel(channel: number, level: number): void {
    this.checkLed(channel);
    this.core.setLevel(channel, checkInteger("level", level, 0, 255));
  }

  /** Sends what has changed. After a bus error it throws, and the changes stay pending. */
  flush(): void {
    this.checkOpen();
    try {
      this.core.flush();
    } finally {
      this.listener.update();
    }
  }

  /** Turns every LED off, at once. */
  clear(): void {
    this.checkOpen();
    this.core.clear();
    this.flush();
  }

  /** Darkens the LEDs, and keeps their levels for `wake`. GPIO pins go on working. */
  sleep(): void {
    this.checkOpen();
    this.core.asleep = this.core.pending = true;
    this.flush();
  }

  /** Holds the reset pin low, for the least supply current. The chip lets go of its set-up. */
  shutDown(): void {
    this.checkOpen();
    const { pin, timer } = this.#device;
    const { pinName } = this.core.layout;
    if (!pin) throw new Error(`shutDown needs the option reset: the host's pin on ${pinName}`);
    pin.write(0);
    // `close` may free the pin at once, and a short pulse would leave the chip half reset.
    wait(timer, RESET_LOW);
    this.core.forget();
    this.core.shutDown = true;
    this.listener.update();
  }

  /** Ends `sleep` or `shutDown`, and shows the picture again. */
  wake(): void {
    this.checkOpen();
    if (this.core.shutDown) this.resetChip();
    this.core.asleep = false;
    this.core.pending = true;
    this.flush();
  }

  /** Resets the chip and builds it up again. Meanwhile, every pin drives its strap level. */
  reset(): void {
    this.checkOpen();
    this.resetChip();
    this.flush();
  }

  /**
   * Reads the inputs and calls their `onReadable`. If the chip has lost its set-up, as after a dip
   * in its supply, this builds it up again. Returns whether this or any other call has found such a
   * reset since the last answer.
   */
  poll(): boolean {
    this.checkOpen();
    this.listener.poll();
    const { wasReset } = this.core;
    this.core.wasReset = false;
    return wasReset;
  }

  /** Darkens the LEDs, masks the interrupts and frees all. Outputs keep their levels. */
  close(): void {
    const { core } = this;
    if (this.#device.closed) return;
    core.clear();
    core.makeInputs(core.inputs.watched, 0);
    try {
      if (!core.shutDown) core.apply();
    } catch (error) {
      this.#device.report(error);
    }
    this.#pins.close();
    this.#device.close();
  }

  /** Checks all of `settings`, and only then takes them over. It sends nothing. */
  protected adopt(settings: Settings): void {
    const { core } = this;
    const { layout, fullScale } = this.#kind;
    const { current, pushPull } = settings;
    const leds = settings.leds === undefined ? core.leds : checkPins("leds", settings.leds, layout);
    this.#pins.checkFree(leds, 0);
    if (current !== undefined) checkCurrent(current, fullScale, layout);
    const driven = core.driven & layout.ports[0].pins;
    if (pushPull !== undefined && !checkBoolean("pushPull", pushPull) && driven) {
      throw new Error(`pushPull cannot be off while pin ${lowestPin(driven)} is open as an Output`);
    }
    core.setLeds(leds);
    if (current !== undefined) core.range = rangeWithin(fullScale, current);
    core.pushPull = pushPull ?? core.pushPull;
  }

  protected checkOpen(): void {
    this.#device.checkOpen();
  }

  protected checkLed(channel: number): void {
    const { core } = this;
    this.checkOpen();
    checkInteger("channel", channel, 0, core.levels.length - 1);
    if ((core.leds >> channel) & 1) return;
    throw new RangeError(`channel ${channel} is not an LED pin; list it in the option leds`);
  }

  private begin(reset: boolean): void {
    const device = this.#device;
    // The supply may have only just come, and the reset pin may have been low until now.
    const settle = Math.max(this.core.layout.startUp * 1000, device.pin ? RESET_SETTLE : 0);
    if (settle > 0) wait(device.timer, settle);
    if (reset) this.resetChip();
    this.core.apply();
    device.listen(() => this.listener.service(device.line));
  }

  private resetChip(): void {
    const { core } = this;
    const { pin, timer } = this.#device;
    core.forget();
    core.shutDown = false;
    // Should the reset fail, the retries must be under way.
    this.listener.update();
    if (pin) pin.pulse(timer, RESET_LOW, RESET_SETTLE);
    else core.reset(timer);
  }
}

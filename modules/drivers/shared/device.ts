import { checkObject, refuse } from "../../base/check.js";
import type { Timer } from "../../base/io.js";
import { Callbacks, checkListener } from "../../bus/callbacks.js";
import { InterruptLine } from "../../bus/interrupt-line.js";
import { checkOptions } from "../../bus/options.js";
import { checkPin, EnablePin, wait, type PinSpec } from "../../bus/power.js";
import { BusError, Registers, type BusFacts, type I2CSpec } from "../../bus/registers.js";

/** A host's Timer, whatever type it gives its handles. The SDK's are of a class of their own. */
export interface AnyTimer extends Pick<Timer, "set" | "delay"> {
  schedule(timer: never, delay?: number, repeat?: number): void;
  clear(timer: never): void;
}

/** The options that every standalone driver takes. */
export interface DeviceOptions {
  readonly i2c: I2CSpec;
  readonly timer: AnyTimer;
  /** The most data bytes in one transaction; 1 turns bursts off. */
  readonly burst?: number;
  /** Becomes the driver's `target`. In a callback, `this` is the driver. */
  readonly target?: unknown;
  /**
   * Takes errors that have no caller: from the interrupt, a timer, or one of your callbacks.
   * Without it, what a callback throws reaches the host as an uncaught exception.
   */
  readonly onError?: (error: unknown) => void;
}

/** What a standalone driver must know of its kind of chip. */
export interface DeviceFacts extends BusFacts {
  /** The option for the enable pin. */
  readonly pinOption: "enable" | "reset";
  /** That pin's name in the datasheet, such as "HWEN". */
  readonly pinName: string;
  /** The constructor's keys, other than `pinOption` and those of `DeviceOptions`. */
  readonly options: readonly string[];
}

interface PinOptions {
  readonly enable?: PinSpec;
  readonly reset?: PinSpec;
  readonly interrupt?: PinSpec;
}

export function checkTimer(timer: AnyTimer): Timer {
  return typeof timer?.delay === "function" ? timer : refuse("timer", "the host's Timer", timer);
}

/**
 * What a standalone driver holds of its host, from construction to `close`. The driver checks its
 * own options first, then makes a Device, and does all the rest of its start-up inside `start`.
 */
export class Device {
  readonly registers: Registers;
  readonly timer: Timer;
  /** The enable or reset pin, from `start` on. */
  pin: EnablePin | undefined;
  /** The interrupt line, from `listen` on. */
  line: InterruptLine | undefined;
  readonly #chip: DeviceFacts;
  readonly #options: DeviceOptions & PinOptions;
  readonly #callbacks: Callbacks;

  /** Checks the keys, pins and `on...` callbacks of `options`, and opens the I2C instance. */
  constructor(chip: DeviceFacts, options: DeviceOptions & PinOptions, driver?: object) {
    const given = checkObject(`${chip.name} options`, options);
    const keys = ["i2c", "timer", "burst", "target", "onError", chip.pinOption, ...chip.options];
    checkOptions(`${chip.name} option`, options, keys);
    this.timer = checkTimer(options.timer);
    for (const key of keys) {
      if (given[key] === undefined) continue;
      if (key === chip.pinOption || key === "interrupt") checkPin(key, given[key] as PinSpec);
      else if (key.startsWith("on")) checkListener(key, given[key]);
    }
    this.#chip = chip;
    this.#options = options;
    this.#callbacks = new Callbacks(driver, this.timer, options);
    this.registers = new Registers(chip, options.i2c, options.burst);
  }

  get closed(): boolean {
    return this.registers.closed;
  }

  /**
   * Opens the enable pin at `level` and runs `setUp`. If that throws, everything is freed, and a
   * bus error says what to check.
   */
  start(setUp: () => void, level: 0 | 1 = 0): void {
    const { pinName, pinOption } = this.#chip;
    const spec = this.#options[pinOption];
    try {
      if (spec) this.pin = new EnablePin(spec, level);
      setUp();
    } catch (error) {
      this.close();
      if (!(error instanceof BusError)) throw error;
      const pin = spec ? `${pinName} is wired to pin ${spec.pin}` : `${pinName} is high`;
      const cure = `check the wiring, the address straps, and that ${pin}`;
      throw new BusError(`${error.message}; ${cure}`, { cause: error });
    }
  }

  /** Pulses the enable pin, in us. Without one it still waits: the supply may have only just risen. */
  powerUp(low: number, settle: number): void {
    if (this.pin) this.pin.pulse(this.timer, low, settle);
    else wait(this.timer, settle);
  }

  /** The enable pin, which the public method `method` cannot do without. */
  needPin(method: string): EnablePin {
    const { pinName, pinOption } = this.#chip;
    if (this.pin) return this.pin;
    throw new Error(`${method} needs the option ${pinOption}: the host's pin on ${pinName}`);
  }

  /** Opens the `interrupt` pin, if there is one. `service` returns whether the chip had asked. */
  listen(service: () => boolean): void {
    const spec = this.#options.interrupt;
    const onError = (error: unknown): void => this.report(error);
    if (spec) this.line = new InterruptLine(spec, this.timer, { service, onError });
  }

  /** Throws once the driver is closed. Every public method but `close` begins with this. */
  checkOpen(): void {
    if (this.registers.closed) throw new Error(`${this.registers.name} is closed`);
  }

  /** Calls a user's callback on `self` or else the driver, unless that is closed. It never throws. */
  notify<T>(callback: ((value: T) => void) | undefined, value: T, self?: object): void {
    if (!this.closed) this.#callbacks.notify(callback, value, self);
  }

  /** Hands `onError` a failure of the driver's own that has no caller. It never throws. */
  report(error: unknown): void {
    if (!this.closed) this.#callbacks.report(error);
  }

  /** Frees the bus and the pins, and sends nothing. It may be called twice. */
  close(): void {
    this.line?.close();
    this.pin?.close();
    this.registers.close();
  }
}

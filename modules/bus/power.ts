import { checkInteger, checkObject, messageOf, refuse } from "../base/check.js";
import { freeze } from "../base/freeze.js";
import type { Digital, DigitalClass, DigitalOptions, Timer } from "../base/io.js";
import { checkOptions, pick } from "./options.js";

/** An ECMA-419 description of a pin: `{ io: device.io.Digital, pin: 25 }`. */
export interface PinSpec {
  /** Any Digital class: the SDK's typings of its options are narrower than `DigitalClass`. */
  readonly io: Pick<DigitalClass, keyof DigitalClass> & (new (options: never) => object);
  readonly pin: number;
  /** Replaces the default: `Output` for an enable pin, `InputPullUp` for an interrupt pin. */
  readonly mode?: number;
  /** For a pin that reaches the chip through an inverter. */
  readonly activeLow?: boolean;
  readonly format?: string;
  readonly target?: unknown;
}

/** What goes to the host as it is. */
const HOST_KEYS = freeze(["pin", "mode", "activeLow", "format", "target"]);

/** `name` is the option that holds the pin, for the message. */
export function checkPin(name: string, spec: PinSpec): void {
  checkOptions(`${name} option`, checkObject(name, spec), ["io", ...HOST_KEYS]);
  if (typeof spec.io !== "function") refuse(`${name}.io`, "a Digital class", spec.io);
  checkInteger(`${name}.pin`, spec.pin, 0, 255);
}

/** Opens a pin with `options`, of which `spec` may replace the mode. */
export function openPin(spec: PinSpec, options: Omit<DigitalOptions, "pin">): Digital {
  try {
    return new (spec.io as DigitalClass)({ ...options, ...pick(spec, HOST_KEYS) });
  } catch (cause) {
    const cure = "choose a free pin that has this mode; chips that share one need a single owner";
    throw new RangeError(`pin ${spec.pin} cannot be opened (${messageOf(cause)}); ${cure}`, {
      cause,
    });
  }
}

/** Blocks for at least `us` microseconds. `Timer.delay` counts ticks, and the first may be short. */
export function wait(timer: Timer, us: number): void {
  timer.delay(Math.ceil(us / 1000) + 1);
}

/** The pin on HWEN, EN, SHDN or RSTN: the chip runs while it is high. */
export class EnablePin {
  #pin: Digital | undefined;

  /** Opens the pin at `level`. A chip that must not be reset needs 1. */
  constructor(spec: PinSpec, level: 0 | 1 = 0) {
    this.#pin = openPin(spec, { mode: spec.io.Output, initialValue: level });
    // Older ports ignore initialValue.
    this.#pin.write(level);
  }

  write(level: 0 | 1): void {
    this.#pin?.write(level);
  }

  /** Holds the pin low for `low` microseconds, raises it, and waits `settle` more. */
  pulse(timer: Timer, low: number, settle: number): void {
    this.write(0);
    wait(timer, low);
    this.write(1);
    wait(timer, settle);
  }

  /** Frees the pin without changing its level. It may be called twice. */
  close(): void {
    this.#pin?.close();
    this.#pin = undefined;
  }
}

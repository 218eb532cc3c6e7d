import { checkInteger, checkKeys, checkObject, refuse } from "../base/check.js";
import type { Digital, DigitalClass, Timer } from "../base/io.js";

/** An ECMA-419 description of a pin: `{ io: device.io.Digital, pin: 25 }`. */
export interface PinSpec {
  /** Any Digital class: the SDK's typings of its options are narrower than `DigitalClass`. */
  readonly io: Pick<DigitalClass, keyof DigitalClass> & (new (options: never) => object);
  readonly pin: number;
  /** Replaces the default: `Output` for an enable pin, `InputPullUp` for an interrupt pin. */
  readonly mode?: number;
}

/** `name` is the option that holds the pin, for the message. */
export function checkPin(name: string, spec: PinSpec): void {
  checkKeys(`${name} option`, checkObject(name, spec), ["io", "pin", "mode"]);
  if (typeof spec.io !== "function") refuse(`${name}.io`, "a Digital class", spec.io);
  checkInteger(`${name}.pin`, spec.pin, 0, 255);
}

/** Blocks for at least `us` microseconds. `Timer.delay` counts ticks, and the first may be short. */
export function wait(timer: Timer, us: number): void {
  timer.delay(Math.ceil(us / 1000) + 1);
}

/** The pin on HWEN, EN, SHDN or RSTN: the chip runs while it is high. */
export class EnablePin {
  #pin: Digital | undefined;

  /** Opens the pin at `level`. A chip that must not be reset needs 1. */
  constructor({ io, pin, mode = io.Output }: PinSpec, level: 0 | 1 = 0) {
    this.#pin = new (io as DigitalClass)({ pin, mode, initialValue: level });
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

import { hex } from "../../base/names.js";

interface ClockPinState {
  /** The pin is an output, whether or not the oscillator runs. */
  readonly drives: boolean;
  /** The oscillator runs, and is on the pin. */
  readonly supplies: boolean;
  /** The chip is awake and runs on the pin. */
  readonly needs: boolean;
  /** A fault has changed the chip, and the firmware cannot know yet. */
  readonly unnoticed: boolean;
  /** The firmware's last transaction with the chip has failed. */
  readonly unreachable: boolean;
}

/** A chip's clock pin, as the wire sees it. */
export interface ClockPin {
  readonly address: number;
  state(): ClockPinState;
  violate(kind: string, message: string, excused: boolean): void;
  /** Whether the wire carries a clock. */
  feed(running: boolean): void;
}

/** The wire between the clock pins of a group. It takes one driver, and followers stall without. */
export class ClockLine {
  running = false;
  readonly #pins: ClockPin[] = [];
  readonly #drivers = new Set<ClockPin>();
  /** Drivers that stray bytes have made. */
  readonly #strays = new Set<ClockPin>();
  /** Followers that stray bytes have made. */
  readonly #strayFollowers = new Set<ClockPin>();
  readonly #followers = new Set<ClockPin>();
  readonly #starved = new Set<ClockPin>();
  /** The chip that the firmware last made the driver. */
  #master: ClockPin | undefined;

  /** Whether the clock is missing for a reason that the firmware cannot know yet. */
  get excused(): boolean {
    return !this.running && this.#master !== undefined && this.#master.state().unnoticed;
  }

  add(pin: ClockPin): void {
    this.#pins.push(pin);
  }

  settle(): void {
    for (const pin of this.#pins) {
      if (pin.state().drives) continue;
      this.#drivers.delete(pin);
      this.#strays.delete(pin);
    }
    for (const pin of this.#pins)
      if (pin.state().drives && !this.#drivers.has(pin)) this.#addDriver(pin);
    this.running = this.#pins.some((pin) => pin.state().supplies);
    for (const pin of this.#pins) {
      const { needs, unnoticed, unreachable } = pin.state();
      this.#noteFollower(pin, needs, unnoticed);
      if (!needs || this.running) this.#starved.delete(pin);
      else if (!this.#starved.has(pin)) {
        this.#starved.add(pin);
        const message = "is awake on an external clock, but no chip supplies one";
        const blameless = unnoticed || unreachable || this.#strayFollowers.has(pin);
        pin.violate("no-clock", message, this.excused || blameless);
      }
      pin.feed(this.running);
    }
  }

  #noteFollower(pin: ClockPin, follows: boolean, unnoticed: boolean): void {
    if (!follows) {
      this.#followers.delete(pin);
      this.#strayFollowers.delete(pin);
    } else if (!this.#followers.has(pin)) {
      this.#followers.add(pin);
      if (unnoticed) this.#strayFollowers.add(pin);
    }
  }

  #addDriver(pin: ClockPin): void {
    // A master that is set up again after a fault of its own is no stray.
    if (pin.state().unnoticed && pin !== this.#master) this.#strays.add(pin);
    else this.#master = pin;
    for (const other of this.#drivers) {
      const message = `drives the clock line, which ${hex(other.address)} already drives`;
      pin.violate("clock-conflict", message, this.#strays.has(pin) || this.#strays.has(other));
    }
    this.#drivers.add(pin);
  }
}

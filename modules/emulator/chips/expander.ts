import { checkInteger } from "../../base/check.js";
import { freeze } from "../../base/freeze.js";
import { hex } from "../../base/names.js";
import type { ModelOptions } from "./model.js";
import type { Switches } from "./switches.js";
import { UNPAGED_SWITCHES, type UnpagedFacts, UnpagedModel } from "./unpaged.js";

/** Each of these but CTL and RESET is a pair: port 0 here, and port 1 at the next address. */
export const Register = Object.freeze({
  INPUT: 0x00,
  OUTPUT: 0x02,
  CONFIG: 0x04,
  MASK: 0x06,
  CTL: 0x11,
  MODE: 0x12,
  RESET: 0x7f,
});
export const ID = 0x10;
export const DIM = 0x20;
const PUSH_PULL = 0x10;
const RANGE = 0x03;
const DEBOUNCE_US = 8;
const LONGEST_HISTORY = 1000;

/** Stands for the current of an LED without a resistor on a low pin, which nothing regulates. */
export const UNREGULATED_MA = 100;

/** "low" is a switch to ground, and "sink" a regulated current, which may be 0. */
export type PinState = "high" | "low" | "hi-z" | "sink";

/** Where a pin is in the registers. */
export interface PinPlace {
  /** Port 0 is the one that can be open drain. */
  readonly port: 0 | 1;
  readonly bit: number;
  /** Its DIM register, counted from the first. */
  readonly dim: number;
}

export interface ExpanderFacts extends UnpagedFacts {
  readonly pins: readonly PinPlace[];
}

export interface ExpanderOptions extends ModelOptions {
  /**
   * The pins that carry an LED without a resistor. A write that drives one low is a violation, and
   * while it is low its current is `UNREGULATED_MA`. Any other low pin counts as 0 mA.
   */
  readonly leds?: readonly number[];
}

/** What neither expander's datasheet says. */
export const EXPANDER_SWITCHES = freeze({
  ...UNPAGED_SWITCHES,
  /** Which port's request one read of both input registers clears. */
  burstClears: ["first", "second", "none", "both"],
  /** Whether a request stays when the input goes back to the level last read. */
  requestStays: [true, false],
  /** Whether an output raises a request when it becomes an input and so changes its level. */
  directionRequests: [true, false],
  /** What a pin reads that nothing drives, or that is a current sink. */
  floating: [1, 0],
});

/** The GPIO core of the AW9523B and the AW9106. A channel is the pin of the same number. */
export abstract class ExpanderModel extends UnpagedModel {
  /** The current of the widest range, in mA. */
  protected abstract readonly fullScale: number;
  readonly #pins: readonly PinPlace[];
  readonly #switches: Switches<typeof EXPANDER_SWITCHES>;
  readonly #leds: readonly number[];
  readonly #outside: (0 | 1 | undefined)[] = [];
  readonly #history: PinState[][];
  /** For each pin: its level, when that last changed, and its level behind the 8 us filter. */
  readonly #levels: number[] = [];
  readonly #changedAt: number[] = [];
  readonly #filtered: number[] = [];
  /** For each port: the pins that ask for INTN, and the levels last read. */
  readonly #requests = [0, 0];
  readonly #lastRead = [0, 0];
  /** The requests that the first byte of this read took from port 0. */
  #taken = 0;

  constructor(
    facts: ExpanderFacts,
    options: ExpanderOptions,
    switches: Switches<typeof EXPANDER_SWITCHES>,
  ) {
    super(facts, options, switches);
    this.#pins = facts.pins;
    this.#switches = switches;
    this.#leds = (options.leds ?? []).map((pin) => this.#check(pin));
    this.#history = facts.pins.map(() => []);
  }

  /** These chips have no standby. */
  get awake(): boolean {
    return this.enabled;
  }

  currents(): number[] {
    this.update();
    const range = (this.fullScale * (4 - (this.registers[Register.CTL] & RANGE))) / 4;
    return this.#pins.map((_, pin) => {
      const state = this.#state(pin);
      if (state === "sink") return range * this.share(pin);
      return state === "low" && this.#leds.includes(pin) ? UNREGULATED_MA : 0;
    });
  }

  /** Nothing is scanned, so these are the currents. */
  peaks(): number[] {
    return this.currents();
  }

  /** What the chip does with a pin now. */
  pinState(pin: number): PinState {
    return this.#state(this.#check(pin));
  }

  /** The states that a pin has been in since `clearHistory`, byte by byte: the last 1,000. */
  history(pin: number): PinState[] {
    return [...this.#history[this.#check(pin)]];
  }

  /** Starts each pin's history again, with the state that it is in. */
  clearHistory(): void {
    for (const states of this.#history) states.splice(0, states.length - 1);
  }

  /** Drives a pin from outside; `undefined` lets go of it. Whoever pulls it low wins. */
  drive(pin: number, level: 0 | 1 | undefined): void {
    this.#outside[this.#check(pin)] = level;
    // Until the chip is attached there is no time, and its first reset takes the levels.
    if (this.#levels.length > 0) this.#sense(pin, true);
  }

  /** The logic level on a pin. */
  level(pin: number): number {
    const state = this.pinState(pin);
    if (state === "low") return 0;
    return this.#outside[pin] ?? (state === "high" ? 1 : this.#switches.floating);
  }

  /** What the output latches of `port` hold after a reset, which the address pins decide. */
  protected abstract strap(port: number): number;

  /** What a pin does as an LED driver, or `undefined` while it is a GPIO. */
  protected ledState(pin: number): PinState | undefined {
    return this.flag(Register.MODE, pin) ? undefined : "sink";
  }

  /** The share of the range that a sink draws. */
  protected share(pin: number): number {
    return this.registers[DIM + this.#pins[pin].dim] / 255;
  }

  /** A pin's bit in one of the register pairs. */
  protected flag(pair: number, pin: number): boolean {
    const { port, bit } = this.#pins[pin];
    return ((this.registers[pair + port] >> bit) & 1) === 1;
  }

  protected override get requesting(): boolean {
    return (this.#requests[0] | this.#requests[1]) !== 0;
  }

  protected reset(): void {
    this.registers.fill(0);
    for (const port of [0, 1]) {
      this.registers[Register.OUTPUT + port] = this.strap(port);
      this.registers[Register.MODE + port] = 0xff;
    }
    this.#pins.forEach((_, pin) => {
      this.#note(pin);
      this.#sense(pin, false);
    });
    for (const port of [0, 1]) this.#acknowledge(port);
  }

  protected scramble(random: () => number): void {
    for (const { dim } of this.#pins) this.registers[DIM + dim] = random();
  }

  protected store(address: number, value: number): void {
    if (address === Register.RESET) {
      if (value === 0) this.resetCommand();
      else this.violate("bad-value", `was given ${hex(value)} as a reset, which takes 0x00`);
      return;
    }
    this.registers[address] = value;
    if (address >= DIM) return;
    for (let pin = 0; pin < this.#pins.length; pin++) {
      if (this.#note(pin) === "low" && this.#leds.includes(pin)) {
        this.overdrive("unregulated", `drives pin ${pin} low, whose LED has no resistor`);
      }
      this.#sense(pin, this.#switches.directionRequests);
    }
  }

  protected load(address: number): number {
    if (address >= Register.OUTPUT) return this.registers[address];
    if (this.position === 0 || address === 0) {
      this.#taken = address === 0 ? this.#requests[0] : 0;
      return this.#acknowledge(address);
    }
    // The first byte could not know that a second would follow, so its request is given back.
    const { burstClears } = this.#switches;
    if (burstClears === "second" || burstClears === "none") this.#requests[0] |= this.#taken;
    return burstClears === "second" || burstClears === "both"
      ? this.#acknowledge(1)
      : this.#portLevels(1);
  }

  #check(pin: number): number {
    return checkInteger("pin", pin, 0, this.#pins.length - 1);
  }

  #state(pin: number): PinState {
    if (!this.powered) return "hi-z";
    const led = this.ledState(pin);
    if (led) return led;
    if (this.flag(Register.CONFIG, pin)) return "hi-z";
    if (!this.flag(Register.OUTPUT, pin)) return "low";
    return this.#pins[pin].port === 1 || this.registers[Register.CTL] & PUSH_PULL ? "high" : "hi-z";
  }

  /** Adds a pin's state to its history, and returns it, if it is new. */
  #note(pin: number): PinState | undefined {
    const states = this.#history[pin];
    const state = this.#state(pin);
    if (state === states[states.length - 1]) return undefined;
    if (states.push(state) > LONGEST_HISTORY) states.shift();
    return state;
  }

  #watched(pin: number): boolean {
    const input = this.flag(Register.CONFIG, pin) && this.ledState(pin) === undefined;
    return input && !this.flag(Register.MASK, pin);
  }

  /** Follows a pin's level. A change that `counts` raises a request once it has lasted. */
  #sense(pin: number, counts: boolean): void {
    const level = this.level(pin);
    if (level === this.#levels[pin]) return;
    this.#levels[pin] = level;
    const since = (this.#changedAt[pin] = this.now);
    if (!counts || !this.#watched(pin)) {
      this.#filtered[pin] = level;
      return;
    }
    this.after(DEBOUNCE_US, () => {
      const lasted = this.#changedAt[pin] === since && this.#levels[pin] === level;
      if (!lasted || this.#filtered[pin] === level) return;
      this.#filtered[pin] = level;
      if (this.#watched(pin)) this.#request(this.#pins[pin], level);
    });
  }

  #request({ port, bit }: PinPlace, level: number): void {
    const back = level === ((this.#lastRead[port] >> bit) & 1);
    if (back && !this.#switches.requestStays) this.#requests[port] &= ~(1 << bit);
    else this.#requests[port] |= 1 << bit;
  }

  #portLevels(port: number): number {
    let levels = 0;
    this.#pins.forEach((place, pin) => {
      if (place.port === port) levels |= this.#levels[pin] << place.bit;
    });
    return levels;
  }

  #acknowledge(port: number): number {
    this.#requests[port] = 0;
    return (this.#lastRead[port] = this.#portLevels(port));
  }
}

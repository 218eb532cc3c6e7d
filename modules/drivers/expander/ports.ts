import type { Registers } from "../../bus/registers.js";
import { CONFIG, CTL, EN_BRE, GPOMD, ISEL, MASK, MODE, type Layout } from "./layout.js";

/** The AW9106's delays end the registers that can be read back. */
const FIRST_DELAY = 0x17;
const READABLE = 0x1d;
/** In place of a register. */
const NONE = READABLE;

/**
 * The registers that can be read back, as the chip is known to hold them. One that is not known,
 * at the start or after a failed write, is read before it is changed, so no default is assumed.
 * Each goes in a transaction of its own: if the pointer did not advance, a burst would put one
 * port's value on the other's pins.
 */
export class Ports {
  readonly registers: Registers;
  readonly layout: Layout;
  /** Bits that go out with each write of CTL but do not read back for certain: the AW9106's GO. */
  trigger = 0;
  readonly #held = new Uint8Array(READABLE);
  /** Bit n is set while register n is known. */
  #known = 0;
  /** Bit n is set if register n has been written since the chip was last found intact. */
  #written = 0;

  constructor(layout: Layout, registers: Registers) {
    this.registers = registers;
    this.layout = layout;
  }

  /** Call this when the chip may hold anything. */
  invalidate(): void {
    this.#known = 0;
  }

  get(register: number): number {
    if ((this.#known & (1 << register)) === 0) {
      this.#held[register] = this.registers.read(register) & this.definedBits(register);
      this.#known |= 1 << register;
    }
    return this.#held[register];
  }

  /** Writes a register, unless it holds `value` already. */
  put(register: number, value: number): void {
    if (this.get(register) !== value) this.force(register, value);
  }

  force(register: number, value: number): void {
    // Reserved bits get their reset value, which is 1 in MODE and 0 elsewhere.
    let extra = register === CTL ? this.trigger : 0;
    if ((register & ~1) === MODE) extra = 0xff & ~this.definedBits(register);
    this.#known &= ~(1 << register);
    this.#written |= 1 << register;
    this.registers.write(register, value | extra);
    this.#held[register] = value;
    this.#known |= 1 << register;
  }

  /** In a pair of registers, gives `pins` the bits that they have in `values`. */
  change(pair: number, pins: number, values: number): void {
    for (let port = 0; port < 2; port++) {
      const { pins: members, first } = this.layout.ports[port];
      const bits = (pins & members) >> first;
      if (bits === 0) continue;
      this.put(pair + port, (this.get(pair + port) & ~bits) | ((values >> first) & bits));
    }
  }

  /** The pins that `change` would write, if it were called, with another bit than in `others`. */
  departures(pair: number, pins: number, values: number, others: number): number {
    let departures = 0;
    for (let port = 0; port < 2; port++) {
      const { pins: members, first } = this.layout.ports[port];
      if ((pins & members) === 0) continue;
      const held = this.get(pair + port) << first;
      const changes = (held ^ values) & pins & members;
      if (changes) departures |= (held ^ changes ^ others) & members;
    }
    return departures;
  }

  /** Whether anything has been written since the chip was last found intact. */
  get unproven(): boolean {
    return this.#written !== 0;
  }

  /** Whether the chip still holds its set-up. As a rule, it takes one read. */
  intact(): boolean {
    const witness = this.witness();
    if (witness === NONE) return false;
    // A witness that was written just after a reset would hide it.
    if (this.#written & (1 << witness)) return this.verify();
    if (!this.matches(witness)) return false;
    this.#written = 0;
    return true;
  }

  /** Reads every known register back. */
  verify(): boolean {
    for (let register = 0; register < READABLE; register++) {
      if (this.#known & (1 << register) && !this.matches(register)) return false;
    }
    this.#written = 0;
    return true;
  }

  /** A register that a reset would change. Each port has one: a pin is masked, or it is an input. */
  private witness(): number {
    for (let i = 0; i < 6; i++) {
      const register = (i < 2 ? MODE : i < 4 ? MASK : CONFIG) + (i & 1);
      const afterReset = i < 2 ? this.definedBits(register) : 0;
      if (this.#known & (1 << register) && this.#held[register] !== afterReset) return register;
    }
    return NONE;
  }

  private matches(register: number): boolean {
    return (this.registers.read(register) & this.definedBits(register)) === this.#held[register];
  }

  private definedBits(register: number): number {
    if (register === CTL) return GPOMD | ISEL;
    if (register >= EN_BRE) return register < FIRST_DELAY ? 0x3f : 0xff;
    const { pins, first } = this.layout.ports[register & 1];
    return pins >> first;
  }
}

import { hex } from "../../base/names.js";
import { BusError, type Registers } from "../../bus/registers.js";

/**
 * A dip of the supply resets a chip without a word, and what is written next can then give an LED
 * any current. So each chip's core keeps a witness, a register that a reset changes and no frame can
 * forge, and reads it before any write that could light a reset chip or wipe that evidence.
 */
export interface Guard {
  /** Whether the chip was given a witness, and has not been reported without it. */
  readonly watched: boolean;
  /** Whether the chip still holds its set-up. Without a set-up it says no, and reads nothing. */
  verify(): boolean;
  /** Whether `verify` has found a reset since the last call. */
  takeReset(): boolean;
  /** Notes that the chip is losing its set-up on purpose. */
  forget(): void;
}

/** Throws unless a register reads as one of `values`, as it does on the expected kind of chip. */
export function identify(
  registers: Registers,
  name: string,
  register: number,
  ...values: readonly number[]
): void {
  const found = registers.read(register);
  if (values.includes(found)) return;
  const evidence = `its ${name} reads ${hex(found)}, not ${hex(values[0])}`;
  throw new BusError(`${registers.name} is some other chip: ${evidence}`);
}

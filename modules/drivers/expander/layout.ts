/** The registers that the AW9523B and the AW9106 have in common, and what sets the two apart. */
import { checkInteger, refuse } from "../../base/check.js";
import { freeze } from "../../base/freeze.js";
import { quote } from "../../base/names.js";
import type { BusFacts } from "../../bus/registers.js";

/** Each of these five is the first of a pair: one register a port. */
export const INPUT = 0x00;
export const OUTPUT = 0x02;
/** 1 is an input. On a breathing AW9106 pin, 1 is BLINK and 0 is SMART-FADE. */
export const CONFIG = 0x04;
/** 1 masks a pin's interrupt. */
export const MASK = 0x06;
/** 1 is GPIO and 0 is an LED. */
export const MODE = 0x12;

export const ID = 0x10;
export const CTL = 0x11;
/** Only the AW9106 has it. */
export const EN_BRE = 0x14;
export const DIM = 0x20;
export const RESET = 0x7f;

/** The fields of CTL. Its other bits are for the factory, and must be written as 0. */
export const ISEL = 0x03;
export const GPOMD = 0x10;
export const GO = 0x80;

export const CHIP_ID = 0x23;
export const BUS = freeze({ addresses: [0x58, 0x59, 0x5a, 0x5b], maxHz: 400_000, paged: false });

/** Sets of pins are masks in which bit n is pin n, whatever their order in the registers. */
export interface Layout extends BusFacts {
  /** The datasheet's name for the pin that resets the chip. */
  readonly pinName: string;
  /** For each pin, the index of its DIM register. */
  readonly dims: readonly number[];
  /** For each of the two ports, its pins and the pin in its bit 0. Port 0 can be open drain. */
  readonly ports: readonly { readonly pins: number; readonly first: number }[];
  /** For each of `addresses`, the pins whose latch is high after a reset. */
  readonly straps: readonly number[];
  readonly breathes: boolean;
  /** How long after power-on the chip can be used, in ms. */
  readonly startUp: number;
}

/** The current at level 255 for a value of ISEL, in mA. */
export function rangeCurrent(fullScale: number, range: number): number {
  return (fullScale * (4 - range)) / 4;
}

/** The ISEL of the widest range that stays within `current`, or else of the narrowest. */
export function rangeWithin(fullScale: number, current: number): number {
  let range = 0;
  while (range < ISEL && rangeCurrent(fullScale, range) > current) range++;
  return range;
}

/** Refuses a limit in mA that no range keeps to, and one above the widest. */
export function checkCurrent(current: unknown, fullScale: number, { name }: Layout): void {
  const least = rangeCurrent(fullScale, ISEL);
  if (typeof current === "number" && current >= least && current <= fullScale) return;
  const cure = `those are the ${name}'s narrowest and widest range, and lower levels give less`;
  const allowed = `a number from ${least} to ${fullScale} mA`;
  throw new RangeError(`current must be ${allowed}, not ${quote(current)}; ${cure}`);
}

/** The mask of a list of pin numbers. `name` is the option that holds it, for the message. */
export function checkPins(name: string, pins: unknown, layout: Layout): number {
  if (!Array.isArray(pins)) refuse(name, "a list of pin numbers", pins);
  let mask = 0;
  for (let i = 0; i < pins.length; i++) {
    mask |= 1 << checkInteger(`${name}[${i}]`, pins[i], 0, layout.dims.length - 1);
  }
  return mask;
}

export function lowestPin(pins: number): number {
  return 31 - Math.clz32(pins & -pins);
}

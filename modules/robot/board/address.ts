import type { ChipKind } from "../../base/chip.js";
import { hex, quote } from "../../base/names.js";
import type { Field } from "./field.js";
import { KINDS } from "./kinds.js";

/** An I2C address written as 58, "0x3A" or "3A". `fits` decides whether "58" is decimal or hex. */
export function readAddress(field: Field, fits: (address: number) => boolean): number | undefined {
  if (typeof field.value === "number") return field.integer(0, 255);
  if (typeof field.value === "string") {
    const text = field.value.trim().toLowerCase();
    const address = Number(text.startsWith("0x") ? text : `0x${text}`);
    if (text !== "" && Array.from(text).every((digit) => digit >= "0" && digit <= "9")) {
      // Both readings can be real chips: 58 is an AW20036's address, and 0x58 an AW9523B's.
      const readings = [Number(text), address].filter(fits);
      if (readings.length < 2) return readings[0] ?? field.integer(0, 255);
      return field.fail(
        `address ${quote(text)} could be decimal or hex; write ${text} without quotes, or "0x${text}"`,
      );
    }
    if (address <= 255) return address;
  }
  const found = field.given ? `not ${quote(field.value)}` : "but is missing";
  return field.fail(`address must be like "0x3A" or 58, ${found}`);
}

/** An address that a chip of this kind can be strapped to. */
export function readChipAddress(field: Field, kind: ChipKind): number | undefined {
  const { firstAddress, lastAddress, straps } = KINDS[kind];
  const fits = (candidate: number): boolean =>
    candidate >= firstAddress && candidate <= lastAddress;
  const address = readAddress(field, fits);
  if (address === undefined || fits(address)) return address;

  const asHex = Number(`0x${address}`);
  let cure = `it has ${hex(firstAddress)} to ${hex(lastAddress)}, chosen by ${straps}`;
  if (typeof field.value === "number" && fits(asHex)) {
    cure = `${address} is decimal, did you mean "${hex(asHex)}"?`;
  } else if (fits(address >> 1)) {
    cure = `that is the 8-bit form, write "${hex(address >> 1)}"`;
  }
  return field.fail(`an ${kind} cannot have address ${hex(address)}; ${cure}`);
}

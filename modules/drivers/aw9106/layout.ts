import { checkNumber } from "../../base/check.js";
import { freeze } from "../../base/freeze.js";
import { BUS, type Layout } from "../expander/layout.js";

/** The widest current range in mA, which differs between variants. The plain AW9106 has 40. */
export function checkFullScale(fullScale: unknown = 40): number {
  return checkNumber("fullScale", fullScale, 10, 80, "mA");
}

/** OUTn is pin n. Group A, which comes first in each pair of registers, is OUT4 and OUT5. */
export const LAYOUT: Layout = freeze({
  ...BUS,
  name: "AW9106",
  pinName: "SHDN",
  dims: [0, 1, 2, 3, 4, 5],
  ports: [
    { pins: 0x30, first: 4 },
    { pins: 0x0f, first: 0 },
  ],
  straps: [0x00, 0x3f, 0x00, 0x3f],
  breathes: true,
  startUp: 20,
});

import { freeze } from "../../base/freeze.js";
import { BUS, type Layout } from "../expander/layout.js";

/** The widest current range, in mA. */
export const FULL_SCALE = 37;

/** P0_n is pin n and P1_n is pin 8 + n. The DIM registers follow the package instead. */
export const LAYOUT: Layout = freeze({
  ...BUS,
  name: "AW9523B",
  pinName: "RSTN",
  dims: [4, 5, 6, 7, 8, 9, 10, 11, 0, 1, 2, 3, 12, 13, 14, 15],
  ports: [
    { pins: 0x00ff, first: 0 },
    { pins: 0xff00, first: 8 },
  ],
  straps: [0x0000, 0x0f0f, 0xf0f0, 0xffff],
  breathes: false,
  startUp: 0,
});

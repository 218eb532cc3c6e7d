/** The AW9818's registers, under the datasheet's names. */
import { freeze } from "../../base/freeze.js";
import type { BusFacts } from "../../bus/registers.js";

export const BUS: BusFacts = freeze({
  name: "AW9818",
  addresses: [0x3a, 0x3b],
  maxHz: 400_000,
  paged: false,
});

/** Channel n is row n % 11 of column n / 11. */
export const ROWS = 11;
export const COLUMNS = 7;
export const CHANNELS = ROWS * COLUMNS;

export const ID = 0x00;
export const CHIP_ID = 0x18;

export const SLEEP = 0x01;
export const ASLEEP = 0x80;

export const RSTN = 0x02;
export const SW_RSTN = 0x01;

export const LED_MODE = 0x03;
/** Half fades at 20 mA. */
export const RESET_MODE = 0x10;
export const IMAX = 0x30;
export const IMAX_SHIFT = 4;
export const EN_ARRAY = 0x02;
export const FULL_FADE = 0x01;
/** The mA of each IMAX code. */
export const CURRENTS = freeze([10, 20, 30, 40]) as readonly number[];

export const UPDATE = 0x04;
export const LOAD = 0x01;

export const CLK_SYS = 0x05;
export const CLOCK_BITS = freeze({ own: 0x00, master: 0x02, follower: 0x01 });

/** A register a channel: FDTM above DIM. */
export const LED_DATA = 0x10;
export const FDTM_SHIFT = 6;
/** The top of DIM, and its mask. */
export const FULL = 63;

/** A register a row, a bit a column. */
export const LEDON = 0x60;
export const INTN_LA = 0x70;

/** In microseconds. The datasheet gives none; this is the vendor driver's wait around SHDN. */
export const RESET_TIME = 1000;
/** Nor does it give the oscillator time to start, which takes the AW20036 this long. */
export const WAKE_TIME = 200;

/** The AW20036's registers, under the datasheet's names. A register is `page << 8 | address`. */
import { freeze } from "../../base/freeze.js";

export const BUS = freeze({
  name: "AW20036",
  // AD to GND, VDD, SCL, SDA.
  addresses: [0x3a, 0x3b, 0x38, 0x39],
  maxHz: 400_000,
  paged: true,
});

export const ROWS = 12;
export const COLUMNS = 3;
export const CHANNELS = ROWS * COLUMNS;
export const CONTROLLERS = 3;
/** The share of a column's 600.5 us in which it is lit. */
export const COLUMN_DUTY = 592 / 600.5;

export const IDR = 0x00;
export const CHIP_ID = 0x18;

export const SLPCR = 0x01;
export const SLEEP = 0x80;

export const RSTR = 0x02;

export const GCCR = 0x03;
export const IMAX_SHIFT = 4;
export const ALLON = 0x08;
export const EXPEN = 0x01;
/** The mA of each IMAX code. */
export const IMAX = freeze([
  10, 20, 30, 40, 60, 80, 120, 160, 3.3, 6.7, 10, 13.3, 20, 26.7, 40, 53.3,
]) as readonly number[];

export const FCD = 0x04;

export const CLKSYS = 0x05;
/** The role of each CLKSYS value. */
export const CLOCK_ROLES = freeze(["own", "follower", "master"]);

/** A fault's bit in ISRFLT is also its detect bit here; its other two bits lie higher up. */
export const FLTCFG1 = 0x09;
export const INTERRUPT_SHIFT = 2;
export const PROTECT_SHIFT = 4;
export const FULL_PROTECTION = 0x3f;

export const FLTCFG2 = 0x0a;
export const UVTH_SHIFT = 2;
/** The volts of each UVTH code. */
export const UVTH = freeze([2.0, 2.1, 2.2, 2.3]);
export const HIGHEST_UVTH = 3 << UVTH_SHIFT;

export const ISRFLT = 0x0b;
export const OTIS = 0x01;
export const UVLOIS = 0x02;
export const FAULTS = OTIS | UVLOIS;

export const LEDON = 0x31;
export const LEDS_PER_LEDON = 6;

/** PATCR, PATGO and ISRFLT keep a controller's interrupt or status this far above its own bit. */
export const PATTERN_SHIFT = 4;
export const PATCR = 0x43;
export const FADEH = 0x44;
export const FADEL = 0x47;
export const PATT0 = 0x4a;
export const PATCFG = 0x56;
export const PATMD = 0x01;
export const PATGO = 0x59;

export const SIZE = 0x80;

export const DIM_PAGE = 0x100;
export const FADE_PAGE = 0x200;
/** Two bytes an LED: PAT and DIM, then FADE. It holds all that pages 1 to 4 hold. */
export const PAIR_PAGE = 0x500;
export const PAT_SHIFT = 6;
export const FULL_DIM = 63;
export const FULL_FADE = 255;
export const FULL_EXPONENTIAL_FADE = 63;

/** Waits in us: HWEN low, HWEN high to standby, standby to active, and after a soft reset. */
export const DISABLE_TIME = 400;
export const ENABLE_TIME = 200;
export const WAKE_TIME = 200;
export const RESET_TIME = 1000;
/** The datasheet gives no time for a fast clear. This is what it allows for the clear on waking. */
export const CLEAR_TIME = 200;

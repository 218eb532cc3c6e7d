/** The AW20144's registers, as `page << 8 | address`, under the vendor's names. */
import { freeze } from "../../base/freeze.js";
import type { BusFacts } from "../../bus/registers.js";

export const BUS: BusFacts = freeze({
  name: "AW20144",
  addresses: Array.from({ length: 16 }, (_, strap) => 0x20 + strap),
  maxHz: 1_000_000,
  paged: true,
});

export const LINES = 8;
/** The current sinks CS1 to CS18. Channel n is sink n % 18 on scan line n / 18. */
export const SINKS = 18;
export const CHANNELS = LINES * SINKS;
export const CONTROLLERS = 3;
/** The top of PWM, SL and GCC alike. */
export const FULL = 255;

export const GCR = 0x00;
export const SWSEL_SHIFT = 4;
export const OSDE = 0x06;
export const OSDE_SHORT = 0x04;
export const OSDE_OPEN = 0x06;
export const CHIPEN = 0x01;

export const GCCR = 0x01;
export const DGCR = 0x02;
/** Six channels a register. */
export const OSR = 0x03;

export const OTCR = 0x27;
export const OTFLG = 0x80;
export const OTPD = 0x40;
export const OTDIS = 0x20;
export const TRFLG = 0x10;

export const SSCR = 0x28;
export const CLOCK_BITS = freeze({ own: 0x00, master: 0x80, follower: 0x40 });
export const CLOCK_MASK = 0xc0;

export const PCCR = 0x29;

export const UVCR = 0x2a;
export const REXT_OPEN = 0x80;
export const REXT_SHORT = 0x40;
export const PUST = 0x08;
export const UVFLG = 0x04;
export const UVPD = 0x02;
export const UVDIS = 0x01;

export const SRCR = 0x2b;

/** Reads as the chip's ID. */
export const RSTN = 0x2f;
export const RESET_KEY = 0xae;
/** The vendor's drivers take the second for a later revision. */
export const IDS = freeze([0x74, 0x71]) as readonly number[];

export const PWMH = 0x30;
export const PWML = 0x33;
/** PATxT0 to PATxT3, four registers a controller. */
export const PATT = 0x36;

/** From bit 0: PATEN, PATMD, RAMPE, SWITCH, LOGEN, PATFLG. */
export const PATCFG = 0x42;
export const PATFLG = 0x20;
export const RAMPE = 0x04;
export const PATMD = 0x02;
export const PATEN = 0x01;

/** RUN0 to RUN2 from bit 0, and PAT0ST to PAT2ST from bit 4. */
export const PATGO = 0x45;
export const PATST_SHIFT = 4;

export const MIXCR = 0x46;
export const PAGE4EN = 0x04;
export const BCDIS = 0x01;

export const SDCR = 0x4d;

export const PWM = 0x100;
export const SL = 0x200;
/** Three channels a register, two bits each. */
export const PATG = 0x300;
/** Two bytes an address: a channel's PWM and SL. */
export const PWM_SL = 0x400;

/** In microseconds: EN low, then from its rise or from power-on, and after a reset command. */
export const DISABLE_TIME = 2000;
export const ENABLE_TIME = 3000;
export const RESET_TIME = 2000;
/** The oscillator's start after CHIPEN, in microseconds. At 1 MHz the next write would come sooner. */
export const WAKE_TIME = 100;

/** At 62.5 kHz a line has a slot of 18 us, and PWM 255 fills 255/256 of its 15.9375 us of light. */
export const SLOT_DUTY = (15.9375 / 18) * (255 / 256);

/** The resistor on ISET when none is given, in ohms. */
export const DEFAULT_REXT = 10_000;
export const LEAST_REXT = 1000;
export const MOST_REXT = 1_000_000;

/** The peak current of a channel at GCC = 255, in mA. */
export function fullCurrent(rext: number): number {
  return 400_000 / rext;
}

/** The largest GCC or SL that is not above `current`, where 255 gives `full`. */
export function codeWithin(current: number, full: number): number {
  // The margin keeps an exact step from being lost to rounding.
  return Math.min(FULL, Math.floor((current * FULL) / full + 1e-9));
}

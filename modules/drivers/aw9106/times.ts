/** The AW9106's timers. Each counts in one unit, which is 256 ms on the plain part. */
import { checkNumber } from "../../base/check.js";
import type { BreathTimes } from "../../base/output.js";

/** Codes 6 and 7 of a fade mean 0 again. */
const LONGEST_FADE = 5;
const LONGEST_HOLD = 7;
const LONGEST_DELAY = 255;

function timeOf(code: number, unit: number): number {
  return code === 0 ? 0 : unit << (code - 1);
}

function nearestCode(name: string, ms: number, longest: number, unit: number): number {
  checkNumber(name, ms, 0, timeOf(longest, unit), "ms");
  let code = 0;
  while (code < longest && timeOf(code + 1, unit) - ms < ms - timeOf(code, unit)) code++;
  return code;
}

/** FADE_TMR in the low byte and FULL_TMR in the high, with the nearest time for each phase. */
export function encodeTimes({ rise, on, fall, off }: BreathTimes, unit: number): number {
  return (
    nearestCode("rise", rise, LONGEST_FADE, unit) |
    (nearestCode("fall", fall, LONGEST_FADE, unit) << 3) |
    (nearestCode("on", on, LONGEST_HOLD, unit) << 8) |
    (nearestCode("off", off, LONGEST_HOLD, unit) << 11)
  );
}

export function decodeTimes(timers: number, unit: number): BreathTimes {
  return {
    rise: timeOf(timers & 7, unit),
    on: timeOf((timers >> 8) & 7, unit),
    fall: timeOf((timers >> 3) & 7, unit),
    off: timeOf((timers >> 11) & 7, unit),
  };
}

export function encodeDelay(name: string, ms: unknown, unit: number): number {
  return Math.round(checkNumber(name, ms, 0, LONGEST_DELAY * unit, "ms") / unit);
}

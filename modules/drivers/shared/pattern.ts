/** The pattern controllers' timers, which the AW20036 and the AW20144 share bit for bit. */
import { checkChoice, checkInteger, checkNumber } from "../../base/check.js";
import { freeze } from "../../base/freeze.js";
import type { BreathTimes } from "../../base/output.js";

/** The ms of each code for a rise or a fall. */
const RAMP_TIMES = freeze([
  0, 130, 260, 380, 510, 770, 1040, 1600, 2100, 2600, 3100, 4200, 5200, 6200, 7300, 8300,
]) as readonly number[];
/** The ms of each code for a hold, which cannot be 0. */
const HOLD_TIMES = freeze([40, ...RAMP_TIMES.slice(1)]) as readonly number[];

const PHASES = freeze(["rise", "on", "fall", "off"]);
const ENDS = freeze(["low", "high"]);
const LONGEST_TIME = 8300;
const MOST_REPEATS = 4095;

export type PatternPhase = (typeof PHASES)[number];

/** When an automatic pattern does what. Each time is in ms, and becomes the chip's nearest. */
export interface PatternTiming extends Partial<BreathTimes> {
  /** The phase to begin with. The default is "rise". */
  readonly from?: PatternPhase;
  /** Whether a repeat ends after the fall, "low" (the default), or after the rise, "high". */
  readonly end?: "low" | "high";
  /** From 1 to 4095, or Infinity (the default). */
  readonly repeat?: number;
}

/** The keys of `PatternTiming`, for `checkKeys`. */
export const TIMING_KEYS = freeze([...PHASES, "from", "end", "repeat"]);

/** The times that the chip will really use, in ms, and their sum. */
export interface PatternTimes extends BreathTimes {
  readonly period: number;
}

function nearestCode(name: string, ms: number | undefined, table: readonly number[]): number {
  const time = ms === undefined ? 0 : checkNumber(name, ms, 0, LONGEST_TIME, "ms");
  let code = 0;
  while (code < 15 && table[code + 1] - time < time - table[code]) code++;
  return code;
}

/** Checks `timing`, and then stores PATxT0 to PATxT3 in `into` from `at` on. */
export function encodeTiming(timing: PatternTiming, into: Uint8Array, at = 0): void {
  const { from = "rise", end = "low", repeat = Infinity } = timing;
  const rise = nearestCode("rise", timing.rise, RAMP_TIMES);
  const on = nearestCode("on", timing.on, HOLD_TIMES);
  const fall = nearestCode("fall", timing.fall, RAMP_TIMES);
  const off = nearestCode("off", timing.off, HOLD_TIMES);
  const points = (checkChoice("end", end, ENDS) << 6) | (checkChoice("from", from, PHASES) << 4);
  const loops = repeat === Infinity ? 0 : checkInteger("repeat", repeat, 1, MOST_REPEATS);
  into[at] = (rise << 4) | on;
  into[at + 1] = (fall << 4) | off;
  into[at + 2] = points | (loops >> 8);
  into[at + 3] = loops & 0xff;
}

/** Checks `timing`, and gives the times that the chip would use for it. */
export function patternTimes(timing: PatternTiming): PatternTimes {
  const bytes = new Uint8Array(4);
  encodeTiming(timing, bytes);
  const rise = RAMP_TIMES[bytes[0] >> 4];
  const on = HOLD_TIMES[bytes[0] & 15];
  const fall = RAMP_TIMES[bytes[1] >> 4];
  const off = HOLD_TIMES[bytes[1] & 15];
  return { rise, on, fall, off, period: rise + on + fall + off };
}

/** What a ms of hold, and a ms between rise and fall, weigh against a ms of error in the period. */
const HOLD_COST = 0.1;
const UNEVEN_COST = 0.2;

/**
 * The smooth breath nearest in length to `period`. The fall is as long as the rise, or one step
 * longer. The holds make up the rest: together at most a quarter of the ramps, and mostly dark.
 */
export function nearestBreath(period: number): BreathTimes {
  const wanted = Math.min(period, 4 * LONGEST_TIME);
  let best = { rise: RAMP_TIMES[1], on: HOLD_TIMES[0], fall: RAMP_TIMES[1], off: HOLD_TIMES[0] };
  // Equal ramps with the shortest holds set a bound, which spares most of the search.
  let code = 1;
  while (code < 15 && 2 * RAMP_TIMES[code] < wanted) code++;
  let least = Math.abs(2 * (RAMP_TIMES[code] + HOLD_TIMES[0]) - wanted) + HOLD_TIMES[0];
  // Steps 2, 3, 4, 5... are the codes (1, 1), (1, 2), (2, 2), (2, 3)...
  for (let step = 2; step <= 30; step++) {
    const rise = RAMP_TIMES[step >> 1];
    const fall = RAMP_TIMES[(step + 1) >> 1];
    const ramps = rise + fall;
    if (ramps - wanted > least) break;
    if (ramps * 1.6 < wanted && step < 30) continue;
    if (Math.max(0, wanted - ramps) * HOLD_COST + (fall - rise) * UNEVEN_COST > least) continue;
    for (let dark = 0; HOLD_TIMES[dark] < ramps; dark++) {
      if (ramps + HOLD_TIMES[dark] - wanted > least) break;
      for (let lit = 0; lit <= dark; lit++) {
        const holds = HOLD_TIMES[lit] + HOLD_TIMES[dark];
        if (dark > 0 && holds > ramps / 4) break;
        const error = Math.abs(ramps + holds - wanted);
        const cost = error + holds * HOLD_COST + (fall - rise) * UNEVEN_COST;
        if (cost >= least) continue;
        least = cost;
        best = { rise, on: HOLD_TIMES[lit], fall, off: HOLD_TIMES[dark] };
      }
    }
  }
  return best;
}

/** Between the options of `configure` and the registers of page 0. */
import { checkChoice, checkObject } from "../../base/check.js";
import type { ClockRole } from "../../base/chip.js";
import { freeze } from "../../base/freeze.js";
import { checkOptions } from "../../bus/options.js";
import { checkCurrent } from "../shared/currents.js";
import {
  codeWithin,
  DGCR,
  FULL,
  fullCurrent,
  GCCR,
  GCR,
  MIXCR,
  OTCR,
  PAGE4EN,
  PCCR,
  SDCR,
  SRCR,
  SSCR,
  SWSEL_SHIFT,
  UVCR,
} from "./registers.js";

/** What the chip does about one kind of fault. Both are on at first. */
export interface FaultSettings {
  /** Flags the fault. `protect` does nothing without it. */
  readonly detect?: boolean;
  /** Stops the chip while the fault lasts. */
  readonly protect?: boolean;
}

/** A setting that is left out keeps its value. Of each list, the first value is the default. */
export interface AW20144Settings {
  /** The most that an LED may take at the peak, in mA, up to 400 V / REXT. The default is 20. */
  readonly current?: number;
  /** How many lines of 18 LEDs are scanned: 1 to 8 (the default). */
  readonly lines?: number;
  readonly clock?: ClockRole;
  readonly undervoltage?: FaultSettings;
  readonly overheat?: FaultSettings;
  /** The guard against a shorted REXT. `threshold` is in mA. */
  readonly overcurrent?: { readonly protect?: boolean; readonly threshold?: 120 | 75 };
  /** From `temperature`, in degrees Celsius, the chip gives only `percent` of the current. */
  readonly rollOff?: {
    readonly temperature?: 140 | 120 | 100 | 90;
    readonly percent?: 100 | 75 | 55 | 30;
  };
  /** Against ghosting: the pull-up of each sink, and the pull-down of each line. 0 ohms is none. */
  readonly pullUp?: {
    readonly ohms?: 4000 | 0 | 500 | 1000 | 2000 | 8000 | 16000 | 32000;
    /** Whether it stays connected while the LED is on. */
    readonly always?: boolean;
  };
  readonly pullDown?: {
    readonly ohms?: 2000 | 0 | 250 | 500 | 1000 | 4000 | 8000 | 16000;
    readonly always?: boolean;
  };
  readonly pwm?: {
    readonly hz?: 62500 | 31250 | 15600 | 7800 | 3900 | 1950 | 977 | 488;
    readonly phase?: "delay" | "inverted" | "three-phase";
  };
  /** Spread spectrum: the clock sweeps `percent` each way, once in `period` microseconds. */
  readonly spread?: {
    readonly enabled?: boolean;
    readonly percent?: 5 | 15 | 25 | 35;
    readonly period?: 1440 | 1200 | 820 | 660;
  };
  /** The edges of the sinks, in ns. */
  readonly slew?: { readonly rise?: 1 | 6; readonly fall?: 6 | 1 | 3 | 10 };
  /** For `detect`, in V: an LED is open below `open`, and shorted within `short` of PVCC. */
  readonly thresholds?: { readonly open?: 0.2 | 0.1; readonly short?: 1.5 | 0.8 };
  /** What the switch of a line can carry, in mA. */
  readonly switchDrive?: 990 | 1080 | 1190 | 1320 | 1610 | 1720 | 1850 | 2000;
  /** The least voltage that the inputs take as high. 2.4 shuts a 1.8 V bus out. */
  readonly logicLevel?: 1.4 | 2.4;
  /** Lets the chip save power while every level is 0. */
  readonly lowPower?: boolean;
  /** Lets the chip answer its broadcast address too. */
  readonly broadcast?: boolean;
  /** Sends levels and scales side by side when both have changed. The order is not documented. */
  readonly page4?: "off" | "level-first" | "scale-first";
}

export type AW20144Configuration = {
  readonly [Key in keyof AW20144Settings]-?: Required<NonNullable<AW20144Settings[Key]>>;
};

/** A setting's name, its register, its lowest bit, and its value for each code. */
type Field = readonly [name: string, register: number, shift: number, values: readonly unknown[]];

const ON = freeze([false, true]);
const OFF = freeze([true, false]);

const FIELDS: readonly Field[] = freeze([
  ["lines", GCR, SWSEL_SHIFT, [1, 2, 3, 4, 5, 6, 7, 8]],
  ["logicLevel", GCR, 3, [1.4, 2.4]],
  ["pullUp.always", DGCR, 7, ON],
  ["pullUp.ohms", DGCR, 4, [0, 500, 1000, 2000, 4000, 8000, 16000, 32000]],
  ["pullDown.always", DGCR, 3, ON],
  ["pullDown.ohms", DGCR, 0, [0, 250, 500, 1000, 2000, 4000, 8000, 16000]],
  ["overheat.protect", OTCR, 6, OFF],
  ["overheat.detect", OTCR, 5, OFF],
  ["rollOff.temperature", OTCR, 2, [140, 120, 100, 90]],
  ["rollOff.percent", OTCR, 0, [100, 75, 55, 30]],
  ["spread.enabled", SSCR, 4, ON],
  ["spread.percent", SSCR, 2, [5, 15, 25, 35]],
  ["spread.period", SSCR, 0, [1440, 1200, 820, 660]],
  ["pwm.hz", PCCR, 5, [62500, 31250, 15600, 7800, 3900, 1950, 977, 488]],
  // The vendor's document gives code 2 two meanings, so it is never used.
  ["pwm.phase", PCCR, 0, ["delay", "inverted", null, "three-phase"]],
  ["overcurrent.threshold", UVCR, 5, [120, 75]],
  ["overcurrent.protect", UVCR, 4, OFF],
  ["undervoltage.protect", UVCR, 1, OFF],
  ["undervoltage.detect", UVCR, 0, OFF],
  ["thresholds.open", SRCR, 5, [0.1, 0.2]],
  ["thresholds.short", SRCR, 4, [1.5, 0.8]],
  ["slew.rise", SRCR, 2, [1, 6]],
  ["slew.fall", SRCR, 0, [1, 3, 6, 10]],
  ["lowPower", MIXCR, 1, ON],
  ["broadcast", MIXCR, 0, OFF],
  ["switchDrive", SDCR, 0, [990, 1080, 1190, 1320, 1610, 1720, 1850, 2000]],
]);

const CLOCK_ROLES = freeze(["own", "master", "follower"]);
const PAGE4_ORDERS = freeze(["off", "level-first", "scale-first"]);

export const SETTING_KEYS: readonly string[] = freeze([
  ...new Set(["current", "clock", "page4", ...FIELDS.map(([name]) => name.split(".")[0])]),
]);

/** Stores `bits` in the part `mask` of a register. */
export type Change = readonly [register: number, mask: number, bits: number];

function checkGroup(group: string, given: unknown): Record<string, unknown> {
  const keys = FIELDS.map(([name]) => name.split("."))
    .filter(([first]) => first === group)
    .map(([, key]) => key);
  const object = checkObject(group, given);
  checkOptions(`${group} option`, object, keys);
  return object;
}

/** A current that would be rounded down to 0 is refused, since nothing else would tell of it. */
function checkGain(current: number, full: number): void {
  const tooLow = current > 0 && codeWithin(current, full) === 0;
  const least = tooLow ? Math.ceil((1000 * full) / FULL) / 1000 : 0;
  checkCurrent("AW20144", current, least, full, "setScale, or a larger resistor on ISET");
}

/** Checks all of `settings`, and gives what they change. `clock` is checked, but changes nothing. */
export function encodeSettings(settings: AW20144Settings, rext: number): Change[] {
  const { current, clock, page4 } = settings;
  const changes: Change[] = [];
  if (current !== undefined) {
    checkGain(current, fullCurrent(rext));
    changes.push([GCCR, 0xff, codeWithin(current, fullCurrent(rext))]);
  }
  if (clock !== undefined) checkChoice("clock", clock, CLOCK_ROLES);
  if (page4 !== undefined) {
    changes.push([MIXCR, PAGE4EN, checkChoice("page4", page4, PAGE4_ORDERS) && PAGE4EN]);
  }
  for (const [name, register, shift, values] of FIELDS) {
    const [group, key] = name.split(".");
    let value = (settings as Record<string, unknown>)[group];
    if (value !== undefined && key) value = checkGroup(group, value)[key];
    if (value === undefined) continue;
    const choices = values.filter((choice) => choice !== null);
    checkChoice(name, value, choices);
    changes.push([register, (values.length - 1) << shift, values.indexOf(value) << shift]);
  }
  return changes;
}

/** `others`, and every setting that is a field of page 0. */
export function decodeSettings(
  bytes: Uint8Array,
  others: Pick<AW20144Configuration, "current" | "clock" | "page4">,
): AW20144Configuration {
  const settings: Record<string, unknown> = { ...others };
  for (const [name, register, shift, values] of FIELDS) {
    const [group, key] = name.split(".");
    const value = values[(bytes[register] >> shift) & (values.length - 1)];
    settings[group] = key ? { ...(settings[group] as object), [key]: value } : value;
  }
  return settings as AW20144Configuration;
}

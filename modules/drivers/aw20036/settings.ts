/** Between the options of `configure` and the registers of page 0. */
import { checkBoolean, checkChoice, checkInteger, checkObject } from "../../base/check.js";
import type { ClockRole } from "../../base/chip.js";
import { freeze } from "../../base/freeze.js";
import { checkOptions, pick } from "../../bus/options.js";
import { checkCurrent, stepWithin } from "../shared/currents.js";
import type { Setup } from "./core.js";
import {
  ALLON,
  CLOCK_ROLES,
  COLUMNS,
  EXPEN,
  FULL_PROTECTION,
  HIGHEST_UVTH,
  IMAX,
  IMAX_SHIFT,
  INTERRUPT_SHIFT,
  OTIS,
  PROTECT_SHIFT,
  UVLOIS,
  UVTH,
  UVTH_SHIFT,
} from "./map.js";

/** What the chip does about one kind of fault. All three are on at first. */
export interface FaultSettings {
  /** Flags the fault. The other two do nothing without it. */
  readonly detect?: boolean;
  /** Puts the chip in standby while the fault lasts. */
  readonly protect?: boolean;
  /** Pulls INTN low. */
  readonly interrupt?: boolean;
}

export interface UndervoltageSettings extends FaultSettings {
  /** In V: 2.0, 2.1, 2.2 or 2.3 (the default). */
  readonly threshold?: number;
}

/** A setting that is left out keeps its value. */
export interface AW20036Settings {
  /** The most that an LED may take at the peak, 3.3 to 160 mA. The default is 20. */
  readonly current?: number;
  /** How many columns of 12 LEDs are scanned: 1, 2 or 3 (the default). */
  readonly columns?: number;
  /** Lets every LED light, whatever `setEnabled` said. */
  readonly allOn?: boolean;
  /** Makes levels run from 0 to 63, along the chip's exponential curve. */
  readonly exponential?: boolean;
  readonly clock?: ClockRole;
  readonly undervoltage?: UndervoltageSettings;
  readonly overheat?: FaultSettings;
}

export interface AW20036Configuration extends Required<AW20036Settings> {
  readonly undervoltage: Required<UndervoltageSettings>;
  readonly overheat: Required<FaultSettings>;
}

export const SETTING_KEYS = freeze([
  "current",
  "columns",
  "allOn",
  "exponential",
  "clock",
  "undervoltage",
  "overheat",
]);

export const SETUP_KEYS = freeze(["size", "global", "clock", "protection", "threshold"]);

export const DEFAULT_SETUP: Setup = freeze({
  size: COLUMNS - 1,
  global: IMAX.indexOf(20) << IMAX_SHIFT,
  clock: 0,
  protection: FULL_PROTECTION,
  threshold: HIGHEST_UVTH,
});

function withFlag(bits: number, flag: number, name: string, value: unknown): number {
  if (value === undefined) return bits;
  return checkBoolean(name, value) ? bits | flag : bits & ~flag;
}

function withFault(bits: number, flag: number, name: string, fault?: FaultSettings): number {
  if (fault === undefined) return bits;
  const keys = ["detect", "protect", "interrupt", ...(flag === UVLOIS ? ["threshold"] : [])];
  checkOptions(`${name} option`, checkObject(name, fault), keys);
  bits = withFlag(bits, flag, `${name}.detect`, fault.detect);
  bits = withFlag(bits, flag << PROTECT_SHIFT, `${name}.protect`, fault.protect);
  return withFlag(bits, flag << INTERRUPT_SHIFT, `${name}.interrupt`, fault.interrupt);
}

/** Checks `settings`, and gives what `setup` becomes under them. */
export function encodeSettings(setup: Setup, settings: AW20036Settings): Setup {
  let { size, global, clock, protection, threshold } = setup;
  if (settings.current !== undefined) {
    checkCurrent("AW20036", settings.current, 3.3, 160, "setDim");
    const step = stepWithin(IMAX, settings.current);
    global = (global & (ALLON | EXPEN)) | (step << IMAX_SHIFT);
  }
  global = withFlag(global, ALLON, "allOn", settings.allOn);
  global = withFlag(global, EXPEN, "exponential", settings.exponential);
  if (settings.columns !== undefined) {
    size = checkInteger("columns", settings.columns, 1, COLUMNS) - 1;
  }
  if (settings.clock !== undefined) clock = checkChoice("clock", settings.clock, CLOCK_ROLES);
  protection = withFault(protection, UVLOIS, "undervoltage", settings.undervoltage);
  protection = withFault(protection, OTIS, "overheat", settings.overheat);
  const volts = settings.undervoltage?.threshold;
  if (volts !== undefined) {
    threshold = checkChoice("undervoltage.threshold", volts, UVTH) << UVTH_SHIFT;
  }
  return { size, global, clock, protection, threshold };
}

/**
 * `to`, less all in it that can brighten an LED, which must wait until the picture has been sent.
 * So must a change of curve: a level above 63 that is still on the chip would wrap.
 */
export function dimmerOf(from: Setup, to: Setup): Setup {
  const lower = IMAX[to.global >> IMAX_SHIFT] < IMAX[from.global >> IMAX_SHIFT] ? to : from;
  const imax = lower.global & ~(ALLON | EXPEN);
  const global = imax | (from.global & to.global & ALLON) | (from.global & EXPEN);
  return { ...pick(to, SETUP_KEYS), global, size: Math.min(from.size, to.size) };
}

function decodeFault(bits: number, flag: number): Required<FaultSettings> {
  return {
    detect: (bits & flag) !== 0,
    protect: (bits & (flag << PROTECT_SHIFT)) !== 0,
    interrupt: (bits & (flag << INTERRUPT_SHIFT)) !== 0,
  };
}

export function decodeSettings(setup: Setup): AW20036Configuration {
  const threshold = UVTH[setup.threshold >> UVTH_SHIFT];
  return {
    current: IMAX[setup.global >> IMAX_SHIFT],
    columns: setup.size + 1,
    allOn: (setup.global & ALLON) !== 0,
    exponential: (setup.global & EXPEN) !== 0,
    clock: CLOCK_ROLES[setup.clock],
    undervoltage: { ...decodeFault(setup.protection, UVLOIS), threshold },
    overheat: decodeFault(setup.protection, OTIS),
  };
}

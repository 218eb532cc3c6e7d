import { freeze } from "../../base/freeze.js";
import type { ModelOptions } from "./model.js";
import { eachSetting, readSwitches, type Switches } from "./switches.js";
import { numbered, UNPAGED_SWITCHES, type UnpagedFacts, UnpagedModel } from "./unpaged.js";

const ROWS = 11;
const COLUMNS = 7;
const LEDS = ROWS * COLUMNS;

const ID = 0x00;
const SLEEP = 0x01;
const RSTN = 0x02;
const LED_MODE = 0x03;
const UPDATE = 0x04;
const CLK_SYS = 0x05;
const DATA = 0x10;
const LEDON = 0x60;
const STATUS = 0x70;

const EN_ARRAY = 0x02;
const FULL_FADE = 0x01;
const CLK_IO = 0x02;
const CLK_SEL = 0x01;
/** The largest DIM, and the last of a fade's 64 steps. */
const TOP = 63;
/** The time of one fade, in or out, for each FDTM. */
const FADE_US = freeze([0, 500_000, 1_000_000, 2_000_000]);
const NOMINAL_HZ = 4_000_000;

/** The datasheet counts the rows 1 to B. */
function rowName(row: number): string {
  return (row + 1).toString(16).toUpperCase();
}

function ledName(led: number): string {
  return `LA${rowName(led % ROWS)}${Math.floor(led / ROWS) + 1}`;
}

const FACTS: UnpagedFacts = freeze({
  kind: "AW9818",
  addresses: [0x3a, 0x3b],
  channels: LEDS,
  maxHz: 400_000,
  faults: ["nack", "power-cycle", "corrupt", "intn-stuck"],
  // The datasheet gives no waits. These are the one that the vendor's driver makes after SHDN.
  powerOnUs: 1000,
  enableUs: 1000,
  glitchUs: 5,
  pulseUs: 5,
  registers: [
    { first: ID, access: "r", names: ["ID"] },
    { first: SLEEP, access: "rw", names: ["SLEEP"], bits: 0x80 },
    { first: RSTN, access: "w", names: ["RSTN"], bits: 0x01 },
    { first: LED_MODE, access: "rw", names: ["LED_MODE"], bits: 0x33 },
    { first: UPDATE, access: "w", names: ["UPDATE"], bits: 0x01 },
    { first: CLK_SYS, access: "rw", names: ["CLK_SYS"], bits: 0x03 },
    { first: DATA, access: "w", names: numbered(LEDS, ledName) },
    { first: LEDON, access: "rw", names: numbered(ROWS, (n) => `LEDON${rowName(n)}`), bits: 0x7f },
    { first: STATUS, access: "r", names: numbered(ROWS, (n) => `INTN_LA${rowName(n)}`) },
  ],
});

const SWITCHES = freeze({
  ...UNPAGED_SWITCHES,
  /** Which wake loads the LED data by itself: the first after any reset, after power-on, or each. */
  autoLoad: ["after-reset", "after-power-on", "every-wake"],
  /** Whether UPDATE and triggers are taken during sleep, and not lost. */
  worksAsleep: [false, true],
  /** How long after waking they are still lost. No figure is known: this is the AW20036's. */
  wakeUs: [0, 200],
  /** Whether a full cycle repeats while its LEDON bit stays 1. */
  repeats: [false, true],
  /** Whether a fade with no time (FDTM 0) sets its status bit. */
  instantStatus: [true, false],
  /** Whether UPDATE starts the running fades again. */
  updateRestarts: [false, true],
  /** Whether sleep takes the running fades to their ends, and does not just stop their time. */
  sleepEndsFades: [false, true],
  /** Whether a burst clears the status rows after its first, too. */
  burstClears: [false, true],
  /** Whether reading any status row frees INTN, which is otherwise low until all are clear. */
  anyReadFrees: [false, true],
  /** Whether in half-cycle mode a resting LED shows its LEDON bit, and not its last edge. */
  ledonLights: [false, true],
  /** Whether matrix mode leaves an LED dark whose FDTM is not 0. */
  fdtmDarkens: [false, true],
  /** The oscillator's nominal speed, at which the fade times hold, and its limits. */
  oscillatorHz: [NOMINAL_HZ, 3_800_000, 4_600_000],
  /** What a follower shows while it has no clock. */
  stalled: ["dark", "frozen"],
});

export type AW9818Switches = Partial<Switches<typeof SWITCHES>>;

/** The default reading of the datasheet, then each other reading of each open point. */
export const AW9818_SWITCHES: readonly AW9818Switches[] = eachSetting(SWITCHES);

/** Times are in the chip's own ticks. */
interface Fade {
  readonly shape: "in" | "out" | "cycle";
  readonly duration: number;
  start: number;
}

/** The AW9818. Channel n is row n % 11 of column n / 11, as its data registers run. */
export class AW9818Model extends UnpagedModel {
  readonly #switches: Switches<typeof SWITCHES>;
  /** The display engine's copy of the LED data. */
  readonly #shown = new Uint8Array(LEDS);
  readonly #fades = new Map<number, Fade>();
  /** The LEDs that a fade in has left on. */
  readonly #held = new Set<number>();
  #loadsOnWake = true;
  #asking = false;
  /** The value of `ticks` at which it last woke. */
  #wokeAt = 0;

  constructor(options: ModelOptions & AW9818Switches) {
    const switches = readSwitches(SWITCHES, options);
    super(FACTS, options, switches);
    this.#switches = switches;
  }

  get awake(): boolean {
    return this.enabled && this.registers[SLEEP] === 0;
  }

  /** Each column conducts for a seventh of the time. */
  override get duty(): number {
    return 1 / COLUMNS;
  }

  currents(): number[] {
    return this.peaks().map((peak) => peak / COLUMNS);
  }

  peaks(): number[] {
    this.update();
    const scanning = this.awake && (!this.stalled || this.#switches.stalled === "frozen");
    const imax = scanning ? 10 * ((this.registers[LED_MODE] >> 4) + 1) : 0;
    const peaks = new Array<number>(LEDS).fill(0);
    for (let led = 0; led < LEDS; led++) {
      const dim = this.#shown[led] & TOP;
      if (dim > 0) peaks[led] = (imax * dim * this.#step(led)) / (TOP * TOP);
    }
    return peaks;
  }

  /** The channels that are in the middle of a fade. */
  fading(): number[] {
    this.update();
    return [...this.#fades.keys()].sort((a, b) => a - b);
  }

  protected override get requesting(): boolean {
    return this.#asking && !this.#matrix();
  }

  protected override get drivesClock(): boolean {
    return (this.registers[CLK_SYS] & CLK_IO) !== 0;
  }

  protected override get followsClock(): boolean {
    return (this.registers[CLK_SYS] & CLK_SEL) !== 0;
  }

  protected override update(): void {
    if (this.#fades.size === 0) return;
    const { ticks } = this;
    for (const [led, fade] of this.#fades) {
      if (ticks < fade.start + fade.duration) continue;
      this.#finish(led, fade);
      const again = this.#switches.repeats && fade.shape === "cycle" && this.#triggered(led);
      if (again) fade.start = ticks - ((ticks - fade.start) % fade.duration);
      else this.#fades.delete(led);
    }
  }

  protected override nextChange(): number {
    let next = Infinity;
    for (const { start, duration } of this.#fades.values()) next = Math.min(next, start + duration);
    return next;
  }

  protected reset(cause: string): void {
    this.registers.fill(0);
    this.registers[ID] = 0x18;
    this.registers[SLEEP] = 0x80;
    this.registers[LED_MODE] = 0x10;
    this.#shown.fill(0);
    this.#fades.clear();
    this.#held.clear();
    this.#asking = false;
    const powered = cause === "attach" || cause === "power-cycle";
    if (powered || this.#switches.autoLoad !== "after-power-on") this.#loadsOnWake = true;
  }

  protected scramble(random: () => number): void {
    for (let led = 0; led < LEDS; led++) {
      this.#shown[led] = this.registers[DATA + led] = random() & TOP;
    }
  }

  protected store(address: number, value: number): void {
    this.update();
    if (address === RSTN) {
      if (value) this.resetCommand();
    } else if (address === UPDATE) {
      if (value && this.#listening()) this.#show();
    } else {
      const changed = this.registers[address] ^ value;
      this.registers[address] = value;
      if (address >= LEDON) this.#trigger(address - LEDON, changed);
      else if (address >= DATA) this.#checkResting(address - DATA, "had its data written");
      else if (address === SLEEP && changed) this.#sleepChanged();
      else if (address === LED_MODE && changed & (EN_ARRAY | FULL_FADE)) this.#modeChanged();
      else if (address === CLK_SYS && value === (CLK_IO | CLK_SEL)) {
        this.violate("bad-value", "was set to drive the clock pin and to run on it");
      }
    }
  }

  protected load(address: number): number {
    this.update();
    const value = this.registers[address];
    if (address >= STATUS && (this.position === 0 || this.#switches.burstClears)) {
      this.registers[address] = 0;
      const others = this.registers.subarray(STATUS, STATUS + ROWS).some((row) => row !== 0);
      this.#asking = others && !this.#switches.anyReadFrees;
    }
    return value;
  }

  #matrix(): boolean {
    return (this.registers[LED_MODE] & EN_ARRAY) !== 0;
  }

  #fullCycle(): boolean {
    return (this.registers[LED_MODE] & FULL_FADE) !== 0;
  }

  #listening(): boolean {
    if (!this.awake) return this.#switches.worksAsleep;
    if (this.ticks >= this.#wokeAt + this.#switches.wakeUs) return true;
    this.violate("too-early", "was given an UPDATE or a trigger before its oscillator ran");
    return false;
  }

  #triggered(led: number): boolean {
    return ((this.registers[LEDON + (led % ROWS)] >> Math.floor(led / ROWS)) & 1) === 1;
  }

  /** How much of its DIM an LED shows, from 0 to 63. */
  #step(led: number): number {
    const { fdtmDarkens, ledonLights } = this.#switches;
    if (this.#matrix()) return fdtmDarkens && this.#shown[led] > TOP ? 0 : TOP;
    const fade = this.#fades.get(led);
    if (fade === undefined) {
      const lit = ledonLights ? !this.#fullCycle() && this.#triggered(led) : this.#held.has(led);
      return lit ? TOP : 0;
    }
    const steps = (TOP + 1) * (fade.shape === "cycle" ? 2 : 1);
    const step = Math.floor(((this.ticks - fade.start) / fade.duration) * steps);
    return fade.shape === "out" || step > TOP ? steps - 1 - step : step;
  }

  #show(): void {
    this.#shown.set(this.registers.subarray(DATA, DATA + LEDS));
    if (!this.#switches.updateRestarts) return;
    for (const fade of this.#fades.values()) fade.start = this.ticks;
  }

  #sleepChanged(): void {
    if (this.awake) {
      this.#wokeAt = this.ticks;
      if (this.#loadsOnWake) this.#show();
      this.#loadsOnWake = this.#switches.autoLoad === "every-wake";
    } else if (this.#switches.sleepEndsFades) {
      for (const [led, fade] of this.#fades) this.#finish(led, fade);
      this.#fades.clear();
    }
  }

  #modeChanged(): void {
    if (this.#fades.size > 0) this.violate("fading", "had its mode changed during a fade");
    this.#fades.clear();
    this.#held.clear();
  }

  #checkResting(led: number, what: string): void {
    if (this.#fades.has(led)) this.violate("fading", `${what} while channel ${led} was fading`);
  }

  #trigger(row: number, changed: number): void {
    if (this.#matrix() || changed === 0 || !this.#listening()) return;
    const full = this.#fullCycle();
    for (let column = 0; column < COLUMNS; column++) {
      const led = column * ROWS + row;
      const on = this.#triggered(led);
      // In full-cycle mode a 0 only arms the next trigger.
      if (!((changed >> column) & 1) || (full && !on)) continue;
      this.#checkResting(led, "had a trigger written");
      const scale = (NOMINAL_HZ / this.#switches.oscillatorHz) * (full ? 2 : 1);
      const duration = Math.round(FADE_US[this.#shown[led] >> 6] * scale);
      const fade: Fade = { shape: full ? "cycle" : on ? "in" : "out", duration, start: this.ticks };
      this.#fades.delete(led);
      if (duration > 0) this.#fades.set(led, fade);
      else this.#finish(led, fade);
    }
  }

  #finish(led: number, { shape, duration }: Fade): void {
    if (shape === "in") this.#held.add(led);
    else this.#held.delete(led);
    if (duration === 0 && !this.#switches.instantStatus) return;
    this.registers[STATUS + (led % ROWS)] |= 1 << Math.floor(led / ROWS);
    this.#asking = true;
  }
}

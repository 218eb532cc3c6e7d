import { freeze } from "../../base/freeze.js";
import { FAULTS } from "./faults.js";
import type { ModelOptions } from "./model.js";
import { family, PAGE, PAGED_SWITCHES, type PagedFacts, PagedModel } from "./paged.js";
import { eachSetting, readSwitches, type Switches } from "./switches.js";

const SLPCR = 0x01;
const RSTR = 0x02;
const GCCR = 0x03;
const FCD = 0x04;
const CLKSYS = 0x05;
const FLTCFG1 = 0x09;
const ISRFLT = 0x0b;
const LEDON = 0x31;
const PATCR = 0x43;
const FADEH = 0x44;
const FADEL = 0x47;
const PATT = 0x4a;
const PATCFG = 0x56;
const PATGO = 0x59;
const SIZE = 0x80;

const SLEEP = 0x80;
const ALLON = 0x08;
const EXPEN = 0x01;
const CLK_IO = 0x02;
const CLK_SEL = 0x01;
/** In ISRFLT. FLTCFG1 has the detect bits in the same place, interrupt 2 and protect 4 higher. */
const UVLOIS = 0x02;
const OTIS = 0x01;
const PAT0IS = 0x10;

const CHANNELS = 36;
const ROWS = 12;
const LARGEST_SIZE = 2;
const IMAX_MA = freeze([10, 20, 30, 40, 60, 80, 120, 160, 3.3, 6.7, 10, 13.3, 20, 26.7, 40, 53.3]);
/** The part of a column's slot in which it conducts. */
const SLOT_DUTY = 592 / 600.5;
/** The oscillator starts, and the display memory is cleared. */
const WAKE_US = 200;
const RESET_US = 1000;

const FACTS: PagedFacts = freeze({
  kind: "AW20036",
  addresses: [0x38, 0x39, 0x3a, 0x3b],
  channels: CHANNELS,
  maxHz: 400_000,
  faults: FAULTS,
  powerOnUs: 200,
  enableUs: 200,
  pages: [CHANNELS, CHANNELS, CHANNELS, 2 * CHANNELS, 2 * CHANNELS],
  patternTimers: PATT,
  registers: {
    0x00: ["IDR", "r", 0, 0x18],
    [SLPCR]: ["SLPCR", "rw", SLEEP, SLEEP],
    [RSTR]: ["RSTR", "w"],
    [GCCR]: ["GCCR", "rw", 0xf9, 0x10],
    [FCD]: ["FCD", "w"],
    [CLKSYS]: ["CLKSYS", "rw", 0x03],
    [FLTCFG1]: ["FLTCFG1", "rw", 0x3f],
    0x0a: ["FLTCFG2", "rw", 0x0c],
    [ISRFLT]: ["ISRFLT", "r"],
    ...family(LEDON, 6, ["LEDON#", "w", 0x3f]),
    [PATCR]: ["PATCR", "rw", 0x77],
    ...family(FADEH, 3, ["FADEH#", "rw"]),
    ...family(FADEL, 3, ["FADEL#", "rw"]),
    ...family(PATT, 3, ["PAT#T0", "rw"], 4),
    ...family(PATT + 1, 3, ["PAT#T1", "rw"], 4),
    ...family(PATT + 2, 3, ["PAT#T2", "rw"], 4),
    ...family(PATT + 3, 3, ["PAT#T3", "rw"], 4),
    ...family(PATCFG, 3, ["PAT#CFG", "rw", 0x07]),
    [PATGO]: ["PATGO", "rw", 0x77],
    [SIZE]: ["SIZE", "rw", 0x0f, 0x08],
    // Not in the datasheet, but a vendor's driver writes them against ghosting.
    ...family(0x81, 6, ["VENDOR#", "rw"]),
  },
});

const SWITCHES = freeze({
  ...PAGED_SWITCHES,
  /** A write to pages 1 to 5 in standby or too soon after waking. A violation either way. */
  earlyWrite: ["dropped", "nack"],
  /** What FCD clears: DIM, FADE and PAT; FADE alone; or LEDON as well. */
  fastClear: ["pages", "fade", "everything"],
  /** How long FCD keeps pages 1 to 5 busy. */
  fastClearUs: [0, 180],
  /** How EXPEN makes 8 bits of 6. */
  exponentialCurve: ["doubling", "square"],
  rampShape: ["linear", "square"],
  /** Whether a RUN bit stays set and starts on its rising edge, or clears itself. */
  run: ["edge", "self-clearing"],
  /** Whether a fault's flag is set again after a read, while the fault lasts. */
  flagReturns: [true, false],
  /** Whether protection acts only when detection is on too. */
  protectionNeedsDetection: [true, false],
});

export type AW20036Switches = Partial<Switches<typeof SWITCHES>>;

/** The default reading of the datasheet, then each other reading of each open point. */
export const AW20036_SWITCHES: readonly AW20036Switches[] = eachSetting(SWITCHES);

/** The AW20036: 3 x 12 LEDs, whose current is IMAX x DIM x FADE. */
export class AW20036Model extends PagedModel {
  readonly dim = new Uint8Array(CHANNELS);
  readonly fade = new Uint8Array(CHANNELS);
  /** 0 for an LED's own FADE, or 1 more than the number of its controller. */
  readonly pattern = new Uint8Array(CHANNELS);
  readonly #switches: Switches<typeof SWITCHES>;
  /** The value of `ticks` from which pages 1 to 5 can be used. */
  #usableAt = 0;
  #unusableAfter = "";
  /** The faults that were being detected at the last look. */
  #detected = 0;
  #sizeReported = false;

  constructor(options: ModelOptions & AW20036Switches) {
    const switches = readSwitches(SWITCHES, options);
    super(FACTS, options, switches);
    this.#switches = switches;
  }

  get awake(): boolean {
    return this.enabled && !(this.registers[SLPCR] & SLEEP);
  }

  peaks(): number[] {
    const peaks = new Array<number>(CHANNELS).fill(0);
    if (!this.scanning) return peaks;
    const { registers } = this;
    const imax = IMAX_MA[registers[GCCR] >> 4];
    const scanned = Math.min((registers[SIZE] + 1) * ROWS, CHANNELS);
    for (let n = 0; n < scanned; n++) {
      const on = registers[GCCR] & ALLON || registers[LEDON + Math.floor(n / 6)] & (1 << (n % 6));
      const fade = on ? this.#fadeOf(n) : 0;
      if (fade > 0) peaks[n] = (((imax * this.dim[n]) / 63) * (fade + 1)) / 256;
    }
    return peaks;
  }

  currents(): number[] {
    const { duty } = this;
    return this.peaks().map((peak) => peak * duty);
  }

  override get duty(): number {
    return SLOT_DUTY / (this.registers[SIZE] + 1);
  }

  protected override get requesting(): boolean {
    const { registers } = this;
    const enables = ((registers[FLTCFG1] >> 2) & 0x03) | (registers[PATCR] & 0x70);
    return (registers[ISRFLT] & enables) !== 0;
  }

  protected override get drivesClock(): boolean {
    return (this.registers[CLKSYS] & CLK_IO) !== 0;
  }

  protected override get followsClock(): boolean {
    return (this.registers[CLKSYS] & CLK_SEL) !== 0;
  }

  protected override reset(cause: "attach" | "power-cycle" | "pin" | "command"): void {
    super.reset(cause);
    this.#clearDisplay();
    this.#detected = 0;
    this.#sizeReported = false;
  }

  protected scramble(random: () => number): void {
    for (let n = 0; n < CHANNELS; n++) {
      this.dim[n] = random() & 0x3f;
      this.fade[n] = random();
    }
  }

  protected override update(): void {
    const { registers, patterns, ticks } = this;
    for (let i = 0; i < 3; i++) if (patterns[i].finish(ticks)) registers[ISRFLT] |= PAT0IS << i;

    const faults =
      (this.suffers("undervoltage") ? UVLOIS : 0) | (this.suffers("overheat") ? OTIS : 0);
    const detected = faults & registers[FLTCFG1];
    registers[ISRFLT] |= this.#switches.flagReturns ? detected : detected & ~this.#detected;
    this.#detected = detected;
    const guarded = this.#switches.protectionNeedsDetection ? detected : faults;
    if (guarded & (registers[FLTCFG1] >> 4) && this.awake) {
      registers[SLPCR] = SLEEP;
      this.enterStandby();
      this.changedSilently();
    }

    if (registers[SIZE] > LARGEST_SIZE && !this.#sizeReported && this.awake) this.#checkSize();
  }

  protected override nextChange(): number {
    const { patterns } = this;
    return Math.min(patterns[0].end, patterns[1].end, patterns[2].end);
  }

  protected written(address: number, value: number, before: number): void {
    if (address === SLPCR && value !== before) {
      if (value & SLEEP) this.enterStandby();
      else this.#wake();
    } else if (address === RSTR || address === FCD) this.#command(address, value);
    else if (address === CLKSYS && value === (CLK_IO | CLK_SEL)) {
      this.badValue(address, value, "is forbidden");
    } else if (address === SIZE && value > LARGEST_SIZE) {
      this.badValue(address, value, "is more than its three columns");
      this.#sizeReported = true;
    } else if (address === PATCR) for (let i = 0; i < 3; i++) this.#setMode(i);
    else if (address >= PATCFG && address < PATGO) this.#setMode(address - PATCFG);
    else if (address === PATGO) {
      this.registers[ISRFLT] &= ~(this.writeRun(value, before) * PAT0IS);
      this.registers[PATGO] = this.#switches.run === "edge" ? value & 0x07 : 0;
    }
  }

  protected readControl(address: number): number {
    const value = this.registers[address];
    if (address === ISRFLT) this.registers[ISRFLT] = 0;
    return address === PATGO ? value | this.runningBits : value;
  }

  protected override reveals(address: number, value: number): boolean {
    if (address === ISRFLT) return (value & (UVLOIS | OTIS)) !== 0;
    if (address === SLPCR) return (value & SLEEP) !== 0;
    return address === SIZE ? value > LARGEST_SIZE : address === PAGE;
  }

  protected override refuses(address: number): boolean {
    if (this.#switches.earlyWrite !== "nack" || this.page === 0) return false;
    return address < FACTS.pages[this.page - 1] && !this.#checkUsable();
  }

  protected writeDisplay(address: number, value: number): void {
    if (!this.#checkUsable()) return;
    const { page } = this;
    if (page === 1) this.dim[address] = this.within(0x3f, address, value);
    else if (page === 2) this.fade[address] = value;
    else if (page === 3) this.pattern[address] = this.within(0x03, address, value);
    else if (address & 1) this.fade[address >> 1] = value;
    else if (page === 4) this.dim[address >> 1] = this.within(0x3f, address, value);
    else {
      this.pattern[address >> 1] = value >> 6;
      this.dim[address >> 1] = value & 0x3f;
    }
  }

  protected readDisplay(): undefined {
    return undefined;
  }

  protected displayName(page: number, address: number): string {
    if (page <= 3) return `${["DIM", "FADE", "PAT"][page - 1]}${address}`;
    return `${address & 1 ? "FADE" : page === 4 ? "DIM" : "PAT+DIM"}${address >> 1}`;
  }

  #fadeOf(channel: number): number {
    const { registers } = this;
    const index = this.pattern[channel] - 1;
    if (index >= 0 && this.patterns[index].enabled) {
      const height = this.patterns[index].height(this.ticks);
      const shaped = this.#switches.rampShape === "linear" ? height : height * height;
      const bottom = registers[FADEL + index];
      return Math.round(bottom + (registers[FADEH + index] - bottom) * shaped);
    }
    const fade = this.fade[channel];
    if (!(registers[GCCR] & EXPEN)) return fade;
    const share = (fade & 0x3f) / 63;
    const square = this.#switches.exponentialCurve === "square";
    return Math.ceil(square ? 255 * share * share : 256 ** share - 1);
  }

  #wake(): void {
    this.#clearDisplay();
    this.#usableAt = this.ticks + WAKE_US;
    this.#unusableAfter = "waking";
  }

  #clearDisplay(): void {
    this.dim.fill(0);
    this.fade.fill(0);
    this.pattern.fill(0);
  }

  /** RSTR and FCD. A burst may pass over them with 0. */
  #command(address: number, value: number): void {
    if (value > 1) this.badValue(address, value, "is not its command, 0x01");
    if (value !== 1) return;
    if (address === RSTR) return this.softReset(RESET_US, this.misdirected);
    const { fastClear, fastClearUs } = this.#switches;
    if (fastClear === "fade") this.fade.fill(0);
    else this.#clearDisplay();
    if (fastClear === "everything") this.registers.fill(0, LEDON, LEDON + 6);
    if (this.ticks + fastClearUs <= this.#usableAt) return;
    this.#usableAt = this.ticks + fastClearUs;
    this.#unusableAfter = "a fast clear";
  }

  #setMode(index: number): void {
    const config = this.registers[PATCFG + index];
    const mode = {
      enabled: (this.registers[PATCR] & (1 << index)) !== 0,
      automatic: (config & 0x01) !== 0,
      ramp: (config & 0x02) !== 0,
      on: (config & 0x04) !== 0,
    };
    this.patterns[index].setMode(mode, this.ticks);
    if (!mode.automatic) this.registers[ISRFLT] &= ~(PAT0IS << index);
  }

  #checkUsable(): boolean {
    if (!this.awake) {
      this.violate("standby", `was written on page ${this.page} in standby`);
      return false;
    }
    const early = this.#usableAt - this.ticks;
    if (early <= 0) return true;
    const when = this.stalled ? "with no clock since" : `${Math.ceil(early)} us too soon after`;
    this.violate("too-early", `was written on page ${this.page} ${when} ${this.#unusableAfter}`);
    return false;
  }

  #checkSize(): void {
    if (!this.peaks().some((peak) => peak > 0)) return;
    this.#sizeReported = true;
    this.violate(
      "unconfigured",
      "lights LEDs while SIZE still has its reset value, which is reserved",
    );
  }
}

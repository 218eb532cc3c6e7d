import { checkInteger, checkNumber } from "../../base/check.js";
import { freeze } from "../../base/freeze.js";
import type { ModelOptions } from "./model.js";
import { family, PAGED_SWITCHES, type PagedFacts, PagedModel } from "./paged.js";
import { eachSetting, readSwitches, type Switches } from "./switches.js";

const GCR = 0x00;
const GCCR = 0x01;
const OSR = 0x03;
const OTCR = 0x27;
const SSCR = 0x28;
const PCCR = 0x29;
const UVCR = 0x2a;
const SRCR = 0x2b;
const RSTN = 0x2f;
const PWMH = 0x30;
const PWML = 0x33;
const PATT = 0x36;
const PATCFG = 0x42;
const PATGO = 0x45;
const MIXCR = 0x46;

const CHIPEN = 0x01;
const OSDE = 0x06;
const DETECT_SHORT = 0x04;
const OTFLG = 0x80;
const OTPD = 0x40;
const OTDIS = 0x20;
const TRFLG = 0x10;
const CLKOE = 0x80;
const CLKSEL = 0x40;
const REXT_OPEN = 0x80;
const REXT_SHORT = 0x40;
const OCPTH = 0x20;
const OCPD = 0x10;
const PUST = 0x08;
const UVFLG = 0x04;
const UVPD = 0x02;
const UVDIS = 0x01;
const PATFLG = 0x20;
const LOGEN = 0x10;
const PAGE4EN = 0x04;
const LPEN = 0x02;
const BCDIS = 0x01;
const RESET_KEY = 0xae;

const CHANNELS = 144;
const SINKS = 18;
const RESULTS = CHANNELS / 6;
const RESET_US = 2000;
/** The peak current is this over REXT, in mA and ohms. */
const REXT_MV = 400_000;
const OVERHEAT_C = 165;
const ROLL_OFF_C = freeze([140, 120, 100, 90]);
const ROLL_OFF_SHARE = freeze([1, 0.75, 0.55, 0.3]);
/** At 62.5 kHz a line's slot is one PWM period and the blanking. */
const PWM_PERIOD_US = 16;
const BLANKING_US = 2;

const FACTS: PagedFacts = freeze({
  kind: "AW20144",
  addresses: Array.from({ length: 16 }, (_, strap) => 0x20 + strap),
  channels: CHANNELS,
  maxHz: 1_000_000,
  faults: ["undervoltage", "overheat", "nack", "power-cycle", "corrupt"],
  powerOnUs: 2000,
  enableUs: 2000,
  pages: [CHANNELS, CHANNELS, CHANNELS / 3, CHANNELS],
  patternTimers: PATT,
  registers: {
    [GCR]: ["GCR", "rw", 0xff, 0xb0],
    [GCCR]: ["GCCR", "rw"],
    0x02: ["DGCR", "rw", 0xff, 0x44],
    ...family(OSR, RESULTS, ["OSR#", "r"]),
    [OTCR]: ["OTCR", "rw"],
    [SSCR]: ["SSCR", "rw", 0xdf],
    [PCCR]: ["PCCR", "rw", 0xe3],
    [UVCR]: ["UVCR", "rw"],
    [SRCR]: ["SRCR", "rw", 0x37, 0x02],
    [RSTN]: ["RSTN", "rw"],
    ...family(PWMH, 3, ["PWMH#", "rw"]),
    ...family(PWML, 3, ["PWML#", "rw"]),
    ...family(PATT, 3, ["PAT#T0", "rw"], 4),
    ...family(PATT + 1, 3, ["PAT#T1", "rw"], 4),
    ...family(PATT + 2, 3, ["PAT#T2", "rw"], 4),
    ...family(PATT + 3, 3, ["PAT#T3", "rw"], 4),
    ...family(PATCFG, 3, ["PAT#CFG", "rw", 0x3f]),
    [PATGO]: ["PATGO", "rw", 0x77],
    [MIXCR]: ["MIXCR", "rw", 0x07],
    0x4d: ["SDCR", "rw", 0x07],
  },
});

const SWITCHES = freeze({
  ...PAGED_SWITCHES,
  id: [0x74, 0x71],
  /** The broadcast address. None is confirmed. */
  broadcast: ["none", 0x5a],
  /** While EN is low: standby with a working bus; standby without; or reset. */
  enableLow: ["standby", "silent", "reset"],
  /** The reset values that the document leaves out: all 0, or not. */
  unknownDefaults: ["zero", "other"],
  /** What clears OTFLG, TRFLG, UVFLG, PUST and PATFLG besides a reset. */
  flagsClear: ["on-read", "with-cause", "never"],
  /** What sets PUST. */
  powerUpFlag: ["power-on", "any-reset", "never"],
  /** Whether pages 3 and 4 can be read. */
  upperPagesReadable: [false, true],
  /** Which of an LED's two bytes on page 4 comes first. */
  page4First: ["pwm", "sl"],
  /** Whether a slower PWM lengthens the slot, so that the blanking counts for less. */
  slowPwmDuty: ["same", "higher"],
  logCurve: ["doubling", "square"],
  /** How long open and short detection needs. The vendor's drivers wait 100 ms or more. */
  detectMs: [90, 0],
  /** Whether results stay until detection is next turned on from off, or go when it ends. */
  resultsLatch: [true, false],
  /** Whether an LED on a controller that is off shows its own PWM, or the controller's. */
  idleController: ["releases", "holds"],
  /** Whether automatic mode needs RAMPE, as the document says, or not, as the vendor's driver has it. */
  autoNeedsRamp: [false, true],
  /** How long the oscillator takes to start, as on the AW20198. Until then a RUN bit is lost. */
  wakeUs: [0, 100],
});

export type AW20144Switches = Partial<Switches<typeof SWITCHES>>;

/** The default reading of the document, then each other reading of each open point. */
export const AW20144_SWITCHES: readonly AW20144Switches[] = eachSetting(SWITCHES);

export interface AW20144ModelOptions extends ModelOptions, AW20144Switches {
  /** In ohms; 10,000 by default. */
  readonly rext?: number;
}

/** What can be wrong round an AW20144. */
export interface AW20144Conditions {
  /** Channels whose LED is missing or shorted. They give no light. */
  readonly open?: readonly number[];
  readonly short?: readonly number[];
  /** Of the die, in degrees Celsius. */
  readonly temperature?: number;
  readonly rext?: "fitted" | "open" | "short";
}

/** The AW20144: 18 x 8 LEDs, whose current is GCC x SL, for a share PWM of their slot. */
export class AW20144Model extends PagedModel {
  readonly pwm = new Uint8Array(CHANNELS);
  readonly scale = new Uint8Array(CHANNELS);
  /** Page 3: two bits an LED. */
  readonly #groups = new Uint8Array(CHANNELS / 3);
  readonly #switches: Switches<typeof SWITCHES>;
  readonly #fullScale: number;
  #conditions: Required<AW20144Conditions> = {
    open: [],
    short: [],
    temperature: 25,
    rext: "fitted",
  };
  /** The value of `ticks` at which the present detection began. */
  #detectingSince = 0;
  /** The value of `ticks` at which it last woke. */
  #wokeAt = 0;

  constructor(options: AW20144ModelOptions) {
    const switches = readSwitches(SWITCHES, options, ["rext"]);
    super(FACTS, options, switches, switches.broadcast === "none" ? undefined : switches.broadcast);
    this.#switches = switches;
    this.#fullScale = REXT_MV / checkNumber("rext", options.rext ?? 10_000, 1, 1e7, "ohms");
  }

  get awake(): boolean {
    return this.enabled && (this.registers[GCR] & CHIPEN) !== 0;
  }

  /** Changes the conditions that are given, and keeps the others. */
  inject(conditions: AW20144Conditions): void {
    for (const channel of [...(conditions.open ?? []), ...(conditions.short ?? [])]) {
      checkInteger("channel", channel, 0, CHANNELS - 1);
    }
    this.update();
    this.#conditions = { ...this.#conditions, ...conditions };
    this.settle();
  }

  /** PWM shortens the time for which an LED conducts, and does not lower its peak. */
  peaks(): number[] {
    const peaks = new Array<number>(CHANNELS).fill(0);
    const { open, short, rext } = this.#conditions;
    if (!this.scanning || rext !== "fitted") return peaks;
    const rollOff = this.#rollingOff ? ROLL_OFF_SHARE[this.registers[OTCR] & 3] : 1;
    const global = ((this.#fullScale * this.registers[GCCR]) / 255) * rollOff;
    for (let n = 0; n < this.#lines * SINKS; n++) {
      if (this.#pwmOf(n) > 0) peaks[n] = (global * this.scale[n]) / 255;
    }
    for (const channel of [...open, ...short]) peaks[channel] = 0;
    return peaks;
  }

  currents(): number[] {
    const { duty } = this;
    return this.peaks().map((peak, n) => peak && ((peak * this.#pwmOf(n)) / 256) * duty);
  }

  override get duty(): number {
    const slower = this.#switches.slowPwmDuty === "higher" ? this.registers[PCCR] >> 5 : 0;
    const period = PWM_PERIOD_US << slower;
    return (period * 255) / 256 / (period + BLANKING_US) / this.#lines;
  }

  protected override get drivesClock(): boolean {
    return (this.registers[SSCR] & CLKOE) !== 0;
  }

  protected override get followsClock(): boolean {
    return (this.registers[SSCR] & CLKSEL) !== 0;
  }

  protected override get hearsBroadcast(): boolean {
    return !(this.registers[MIXCR] & BCDIS);
  }

  protected override get shutDown(): boolean {
    return !this.enabled && this.#switches.enableLow !== "standby";
  }

  protected override enableChanged(): void {
    if (this.#switches.enableLow === "reset") super.enableChanged();
    else if (this.enabled) this.#wokeAt = this.ticks;
    else this.enterStandby();
  }

  protected override reset(cause: "attach" | "power-cycle" | "pin" | "command"): void {
    super.reset(cause);
    const { registers } = this;
    this.pwm.fill(0);
    this.scale.fill(0);
    this.#groups.fill(0);
    const { powerUpFlag, unknownDefaults } = this.#switches;
    const powerOn = cause === "attach" || cause === "power-cycle";
    if (powerUpFlag === "any-reset" || (powerUpFlag === "power-on" && powerOn)) {
      registers[UVCR] = PUST;
    }
    if (unknownDefaults === "zero") return;
    registers.fill(0x55, PWMH, PATCFG);
    registers[SRCR] = 0;
    registers[MIXCR] = LPEN;
    registers[UVCR] |= UVPD | UVDIS;
  }

  protected scramble(random: () => number): void {
    for (let n = 0; n < CHANNELS; n++) {
      this.pwm[n] = random();
      this.scale[n] = random();
    }
  }

  protected override update(): void {
    const { registers, patterns, ticks } = this;
    for (let i = 0; i < 3; i++) if (patterns[i].finish(ticks)) registers[PATCFG + i] |= PATFLG;

    const hot = this.#temperature >= OVERHEAT_C && !(registers[OTCR] & OTDIS);
    const low = this.suffers("undervoltage") && !(registers[UVCR] & UVDIS);
    if (this.#switches.flagsClear === "with-cause") {
      registers[OTCR] &= ~(OTFLG | TRFLG);
      registers[UVCR] &= ~UVFLG;
    }
    registers[OTCR] |= (hot ? OTFLG : 0) | (this.#rollingOff ? TRFLG : 0);
    registers[UVCR] |= low ? UVFLG : 0;
    const trips = (hot && !(registers[OTCR] & OTPD)) || (low && !(registers[UVCR] & UVPD));
    if (trips && registers[GCR] & CHIPEN) {
      registers[GCR] &= ~CHIPEN;
      this.enterStandby();
      this.changedSilently();
    }

    if (registers[GCR] & DETECT_SHORT) this.#detect();
  }

  protected written(address: number, value: number, before: number): void {
    const { registers } = this;
    const keep = (flags: number): void => {
      registers[address] = (value & ~flags) | (before & flags);
    };
    if (address === GCR) this.#writeGlobal(value, before);
    else if (address === OTCR) keep(OTFLG | TRFLG);
    else if (address === UVCR) keep(REXT_OPEN | REXT_SHORT | PUST | UVFLG);
    else if (address === SSCR && value & CLKOE && value & CLKSEL) {
      this.badValue(address, value, "makes it master and follower at once");
    } else if (address === RSTN) {
      if (value === RESET_KEY) this.softReset(RESET_US, this.misdirected);
      else this.badValue(address, value, "is not its command, 0xAE");
    } else if (address >= PATCFG && address < PATGO) {
      keep(PATFLG);
      if (!(value & 0x02)) registers[address] &= ~PATFLG;
      const [enabled, mode, ramp, on] = [1, 2, 4, 8].map((bit) => (value & bit) !== 0);
      const automatic = mode && (ramp || !this.#switches.autoNeedsRamp);
      this.patterns[address - PATCFG].setMode({ enabled, automatic, ramp, on }, this.ticks);
    } else if (address === PATGO) {
      const started =
        value & ~before & 0x07 && this.#losesStart() ? 0 : this.writeRun(value, before);
      for (let i = 0; i < 3; i++) if (started & (1 << i)) registers[PATCFG + i] &= ~PATFLG;
      registers[PATGO] &= 0x07;
    }
  }

  protected readControl(address: number): number {
    if (address === RSTN) return this.#switches.id;
    const value = this.registers[address];
    if (this.#switches.flagsClear === "on-read") {
      if (address === OTCR) this.registers[address] &= ~(OTFLG | TRFLG);
      else if (address === UVCR) this.registers[address] &= ~(PUST | UVFLG);
      else if (address >= PATCFG && address < PATGO) this.registers[address] &= ~PATFLG;
    }
    if (address === UVCR) return value | this.#rextStatus;
    return address === PATGO ? value | this.runningBits : value;
  }

  /** A pattern that has stopped may just have ended. */
  protected override reveals(address: number): boolean {
    return this.page !== 0 || address !== PATGO;
  }

  /** The vendor's own driver writes one SL register too many. */
  protected override tolerates(address: number): boolean {
    return this.page === 2 && address === CHANNELS;
  }

  /** Each address of page 4 holds two bytes. */
  protected override nextAddress(address: number): number {
    const halfway = this.page === 4 && address < CHANNELS && this.position % 2 === 0;
    return halfway ? address : super.nextAddress(address);
  }

  protected writeDisplay(address: number, value: number): void {
    const store = this.#store();
    if (store) store[address] = this.page === 3 ? this.within(0x3f, address, value) : value;
  }

  protected readDisplay(address: number): number | undefined {
    if (this.page > 2 && !this.#switches.upperPagesReadable) return undefined;
    return this.#store()?.[address] ?? this.#switches.unreadable;
  }

  protected displayName(page: number, address: number): string {
    return `${["PWM", "SL", "PATG", "PWM+SL"][page - 1]}${address}`;
  }

  get #lines(): number {
    return Math.min(this.registers[GCR] >> 4, 7) + 1;
  }

  get #temperature(): number {
    return this.suffers("overheat") ? OVERHEAT_C : this.#conditions.temperature;
  }

  get #rollingOff(): boolean {
    const control = this.registers[OTCR];
    return (control & 3) !== 0 && this.#temperature >= ROLL_OFF_C[(control >> 2) & 3];
  }

  get #rextStatus(): number {
    const { rext } = this.#conditions;
    if (rext !== "fitted") return rext === "open" ? REXT_OPEN : REXT_SHORT;
    const control = this.registers[UVCR];
    return !(control & OCPD) && this.#fullScale > (control & OCPTH ? 75 : 120) ? REXT_SHORT : 0;
  }

  /** Where the present byte of pages 1 to 4 lives. */
  #store(): Uint8Array | undefined {
    if (this.page < 4)
      return this.page === 1 ? this.pwm : this.page === 2 ? this.scale : this.#groups;
    if (this.registers[MIXCR] & PAGE4EN) {
      const first = this.position % 2 === 0;
      return first === (this.#switches.page4First === "pwm") ? this.pwm : this.scale;
    }
    this.violate("unconfigured", "was accessed on page 4 without PAGE4EN");
    return undefined;
  }

  #pwmOf(channel: number): number {
    const index = ((this.#groups[Math.floor(channel / 3)] >> (2 * (channel % 3))) & 3) - 1;
    if (index < 0) return this.pwm[channel];
    const released = !this.patterns[index].enabled && this.#switches.idleController === "releases";
    if (released) return this.pwm[channel];
    const { registers } = this;
    let height = this.patterns[index].height(this.ticks);
    if (registers[PATCFG + index] & LOGEN) {
      height = this.#switches.logCurve === "square" ? height * height : (256 ** height - 1) / 255;
    }
    const bottom = registers[PWML + index];
    return Math.round(bottom + (registers[PWMH + index] - bottom) * height);
  }

  #losesStart(): boolean {
    const { wakeUs } = this.#switches;
    // Protection may have stopped it a moment ago, so a start in standby is lost but no mistake.
    if (!this.awake) return wakeUs > 0;
    if (this.ticks >= this.#wokeAt + wakeUs) return false;
    this.violate("too-early", "had a pattern started before its oscillator ran");
    return true;
  }

  #writeGlobal(value: number, before: number): void {
    if (before & ~value & CHIPEN) this.enterStandby();
    if (value & ~before & CHIPEN) this.#wokeAt = this.ticks;
    if (!((value ^ before) & OSDE)) return;
    this.#detectingSince = this.ticks;
    const armed = value & ~before & DETECT_SHORT;
    if (armed || !this.#switches.resultsLatch) this.registers.fill(0, OSR, OSR + RESULTS);
  }

  /** Only an LED that is driven, and not too hard, can be judged. */
  #detect(): void {
    const { registers } = this;
    if (this.ticks - this.#detectingSince < this.#switches.detectMs * 1000) return;
    if (!this.awake || this.stalled || registers[GCCR] < 0x05 || registers[GCCR] > 0x80) return;
    const { open, short } = this.#conditions;
    for (const n of (registers[GCR] & OSDE) === DETECT_SHORT ? short : open) {
      const driven = n < this.#lines * SINKS && this.#pwmOf(n) >= 0x20 && this.scale[n] > 0;
      if (driven) registers[OSR + Math.floor(n / 6)] |= 1 << (n % 6);
    }
  }
}

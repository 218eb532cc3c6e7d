import { checkNumber } from "../../base/check.js";
import { freeze } from "../../base/freeze.js";
import { Blink, type BlinkTimes, SmartFade, TOP } from "./aw9106-breath.js";
import {
  DIM,
  EXPANDER_SWITCHES,
  type ExpanderFacts,
  ExpanderModel,
  type ExpanderOptions,
  ID,
  type PinState,
  Register,
} from "./expander.js";
import { eachSetting, readSwitches, type Switches } from "./switches.js";
import { numbered } from "./unpaged.js";

const EN_BRE = 0x14;
const FADE_TMR = 0x15;
const FULL_TMR = 0x16;
const DLY = 0x17;
const GO = 0x80;
const PINS = 6;

/** In time units, for each code. Codes 6 and 7 are holds only: as fades they are instant. */
const FADE_UNITS = freeze([0, 1, 2, 4, 8, 16, 0, 0]);
const HOLD_UNITS = freeze([0, 1, 2, 4, 8, 16, 32, 64]);
/** The bits of group A and of group B that belong to no pin. */
const SPARE_BITS = freeze([0xfc, 0xf0]);

const FACTS: ExpanderFacts = freeze({
  kind: "AW9106",
  addresses: [0x58, 0x59, 0x5a, 0x5b],
  channels: PINS,
  maxHz: 400_000,
  faults: ["nack", "power-cycle", "corrupt", "intn-stuck"],
  powerOnUs: 20_000,
  // The datasheet gives no times for SHDN. The wait is that of the vendor's driver.
  enableUs: 1000,
  glitchUs: 0,
  pulseUs: 0,
  // Group A, at the even addresses, is OUT4 and OUT5.
  pins: [0, 1, 2, 3, 4, 5].map((pin) => ({ port: pin < 4 ? 1 : 0, bit: pin % 4, dim: pin })),
  registers: [
    { first: Register.INPUT, access: "r", names: ["GPIO_INPUT_A", "GPIO_INPUT_B"] },
    { first: Register.OUTPUT, access: "rw", names: ["GPIO_OUTPUT_A", "GPIO_OUTPUT_B"] },
    { first: Register.CONFIG, access: "rw", names: ["GPIO_CFG_A", "GPIO_CFG_B"] },
    { first: Register.MASK, access: "rw", names: ["GPIO_INTN_A", "GPIO_INTN_B"] },
    { first: ID, access: "r", names: ["ID"] },
    { first: Register.CTL, access: "rw", names: ["CTL"], bits: 0x93 },
    { first: Register.MODE, access: "rw", names: ["GPMD_A", "GPMD_B"] },
    { first: EN_BRE, access: "rw", names: ["EN_BRE", "FADE_TMR", "FULL_TMR"], bits: 0x3f },
    { first: DLY, access: "rw", names: numbered(PINS, (n) => `DLY${n}_BRE`) },
    { first: DIM, access: "w", names: numbered(PINS, (n) => `DIM${n}`) },
    { first: Register.RESET, access: "w", names: ["RESET"] },
  ],
});

const SWITCHES = freeze({
  ...EXPANDER_SWITCHES,
  /** What 0x10 reads: the ID of the later parts, or nothing, since the datasheet reserves it. */
  id: [0x23, 0x00],
  /** Whether the bits that belong to no pin or field read as 1, and not as written. */
  junkBits: [false, true],
  /** What starts BLINK: a stored GO going to 1; each write of a GO that reads 0; only the first. */
  go: ["edge", "self-clearing", "once"],
  /** Whether writing GO as 0 stops the channels that blink. */
  goStops: [false, true],
  /** Whether a channel put in BLINK while GO is 1 starts at once, and does not wait for a GO. */
  lateStart: [false, true],
  /** Whether DIM scales the peak of a breath, which is otherwise the whole range. */
  dimScalesBreath: [false, true],
  /** How the current follows the 64 steps of a fade. */
  curve: ["linear", "square"],
  /** Whether a SMART-FADE that is reversed jumps to its end first, and does not just turn round. */
  reversalJumps: [false, true],
  /** Whether a BLINK with four zero times is fully on, and not dark. */
  zeroTimesLit: [false, true],
  /** Whether SMART-FADE begins fully on if the latch is 1, and does not wait for an edge. */
  latchLights: [false, true],
  /** Whether EN_BRE takes a pin that GPMD leaves a GPIO. */
  breathTakesGpio: [false, true],
});

export type AW9106Switches = Partial<Switches<typeof SWITCHES>>;

/** The default reading of the datasheet, then each other reading of each open point. */
export const AW9106_SWITCHES: readonly AW9106Switches[] = eachSetting(SWITCHES);

export interface AW9106ModelOptions extends ExpanderOptions, AW9106Switches {
  /** The widest range, in mA: 40 by default, and 37 on the AW9106B. */
  readonly fullScale?: number;
  /** The unit of all times, in ms: 256 by default, and 315 on the AW9106C. */
  readonly timeUnit?: number;
}

type Mode = "steady" | "fade" | "blink";

interface Channel {
  mode: Mode;
  latch: boolean;
  blink: Blink | undefined;
  readonly fade: SmartFade;
}

/** The AW9106. Pin n is OUTn. */
export class AW9106Model extends ExpanderModel {
  protected readonly fullScale: number;
  readonly #switches: Switches<typeof SWITCHES>;
  readonly #unitUs: number;
  #channels: Channel[] = [];
  #started = false;

  constructor(options: AW9106ModelOptions) {
    const switches = readSwitches(SWITCHES, options, ["leds", "fullScale", "timeUnit"]);
    super(FACTS, options, switches);
    this.#switches = switches;
    this.fullScale = checkNumber("fullScale", options.fullScale ?? 40, 1, 100, "mA");
    this.#unitUs = checkNumber("timeUnit", options.timeUnit ?? 256, 1, 1000, "ms") * 1000;
  }

  /** AD0 sets all six pins. */
  protected strap(port: number): number {
    return this.address & 1 ? ~SPARE_BITS[port] & 0xff : 0;
  }

  protected override ledState(pin: number): PinState | undefined {
    return this.#switches.breathTakesGpio && this.#breathes(pin) ? "sink" : super.ledState(pin);
  }

  protected override share(pin: number): number {
    const { mode, blink, fade } = this.#channels[pin];
    if (mode === "steady") return super.share(pin);
    const { curve, dimScalesBreath, zeroTimesLit } = this.#switches;
    const step = blink ? (blink.step(this.now) ?? (zeroTimesLit ? TOP : 0)) : fade.step(this.now);
    return (step / TOP) ** (curve === "square" ? 2 : 1) * (dimScalesBreath ? super.share(pin) : 1);
  }

  protected override update(): void {
    for (const channel of this.#channels) {
      if (channel.blink === undefined || channel.blink.advance(this.now, this.#times())) continue;
      channel.blink = undefined;
      channel.fade.hold(channel.latch && this.#switches.latchLights);
    }
  }

  protected override reset(): void {
    super.reset();
    this.#started = false;
    this.#channels = FACTS.pins.map((_, pin) => ({
      mode: "steady",
      latch: this.flag(Register.OUTPUT, pin),
      blink: undefined,
      fade: new SmartFade(),
    }));
  }

  protected override store(address: number, value: number): void {
    this.update();
    const going = (this.registers[Register.CTL] & GO) !== 0;
    super.store(address, value);
    if (address === Register.CTL) this.#control(going, (value & GO) !== 0);
    else if (address <= EN_BRE) for (let pin = 0; pin < PINS; pin++) this.#steer(pin);
    this.update();
  }

  protected override load(address: number): number {
    if (address === ID) return this.#switches.id;
    const value = super.load(address);
    if (!this.#switches.junkBits || address >= DLY) return value;
    if (address === Register.CTL) return value | 0x6c;
    return value | (address >= EN_BRE ? 0xc0 : SPARE_BITS[address & 1]);
  }

  #breathes(pin: number): boolean {
    return ((this.registers[EN_BRE] >> pin) & 1) === 1;
  }

  #times(): BlinkTimes {
    const fades = this.registers[FADE_TMR];
    const holds = this.registers[FULL_TMR];
    return {
      rise: FADE_UNITS[fades & 7] * this.#unitUs,
      on: HOLD_UNITS[holds & 7] * this.#unitUs,
      fall: FADE_UNITS[fades >> 3] * this.#unitUs,
      off: HOLD_UNITS[holds >> 3] * this.#unitUs,
    };
  }

  #control(wasGoing: boolean, going: boolean): void {
    const { go, goStops } = this.#switches;
    if (go === "self-clearing") this.registers[Register.CTL] &= ~GO;
    if (!going) {
      if (goStops) for (const channel of this.#channels) channel.blink = undefined;
    } else if (!wasGoing && !(go === "once" && this.#started)) {
      this.#started = true;
      for (let pin = 0; pin < PINS; pin++) this.#start(pin);
    }
  }

  #start(pin: number): void {
    const channel = this.#channels[pin];
    if (channel.mode !== "blink") return;
    channel.blink = new Blink(this.now + this.registers[DLY + pin] * this.#unitUs);
  }

  #mode(pin: number): Mode {
    if (this.ledState(pin) === undefined || !this.#breathes(pin)) return "steady";
    return this.flag(Register.CONFIG, pin) ? "blink" : "fade";
  }

  /** Makes a channel follow its bits in GPMD, EN_BRE, CFG and OUTPUT. */
  #steer(pin: number): void {
    const { lateStart, latchLights, reversalJumps } = this.#switches;
    const channel = this.#channels[pin];
    const mode = this.#mode(pin);
    const latch = this.flag(Register.OUTPUT, pin);
    const edge = latch !== channel.latch;
    channel.latch = latch;
    if (mode !== channel.mode) {
      channel.mode = mode;
      channel.fade.hold(mode === "fade" && latch && latchLights);
      // Clearing EN_BRE stops a blink at once, and clearing CFG when its cycle is over.
      if (mode === "steady") channel.blink = undefined;
      if (channel.blink) channel.blink.ending = mode === "fade";
      else if (lateStart && this.registers[Register.CTL] & GO) this.#start(pin);
    } else if (mode === "fade" && edge && channel.blink === undefined) {
      const { rise, fall } = this.#times();
      const from = reversalJumps ? (latch ? 0 : TOP) : channel.fade.step(this.now);
      channel.fade.begin(this.now, latch, from, latch ? rise : fall);
    }
  }
}

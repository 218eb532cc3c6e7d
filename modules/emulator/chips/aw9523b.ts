import { freeze } from "../../base/freeze.js";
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

const FACTS: ExpanderFacts = freeze({
  kind: "AW9523B",
  addresses: [0x58, 0x59, 0x5a, 0x5b],
  channels: 16,
  maxHz: 400_000,
  faults: ["nack", "power-cycle", "corrupt", "intn-stuck"],
  powerOnUs: 0,
  enableUs: 1,
  glitchUs: 10,
  pulseUs: 20,
  // The DIM registers run P1_0 to P1_3, all of P0, and then P1_4 to P1_7.
  pins: [4, 5, 6, 7, 8, 9, 10, 11, 0, 1, 2, 3, 12, 13, 14, 15].map((dim, pin) => ({
    port: pin < 8 ? 0 : 1,
    bit: pin % 8,
    dim,
  })),
  registers: [
    { first: Register.INPUT, access: "r", names: ["INPUT_P0", "INPUT_P1"] },
    { first: Register.OUTPUT, access: "rw", names: ["OUTPUT_P0", "OUTPUT_P1"] },
    { first: Register.CONFIG, access: "rw", names: ["CONFIG_P0", "CONFIG_P1"] },
    { first: Register.MASK, access: "rw", names: ["INT_P0", "INT_P1"] },
    { first: ID, access: "r", names: ["ID"] },
    { first: Register.CTL, access: "rw", names: ["CTL"], bits: 0x13 },
    { first: Register.MODE, access: "rw", names: ["MODE_P0", "MODE_P1"] },
    { first: DIM, access: "w", names: numbered(16, (n) => `DIM${n}`) },
    { first: Register.RESET, access: "w", names: ["SW_RSTN"] },
  ],
});

const SWITCHES = freeze({
  ...EXPANDER_SWITCHES,
  /** Whether a pin in LED mode is off while CONFIG makes it an input. */
  sinkNeedsOutput: [false, true],
});

export type AW9523BSwitches = Partial<Switches<typeof SWITCHES>>;

/** The default reading of the datasheet, then each other reading of each open point. */
export const AW9523B_SWITCHES: readonly AW9523BSwitches[] = eachSetting(SWITCHES);

/** The AW9523B. Pin n is P0_n, and pin 8 + n is P1_n. */
export class AW9523BModel extends ExpanderModel {
  protected readonly fullScale = 37;
  readonly #sinkNeedsOutput: boolean;

  constructor(options: ExpanderOptions & AW9523BSwitches) {
    const switches = readSwitches(SWITCHES, options, ["leds"]);
    super(FACTS, options, switches);
    this.#sinkNeedsOutput = switches.sinkNeedsOutput;
  }

  /** AD0 sets the lower half of each port, and AD1 the upper. */
  protected strap(): number {
    return (this.address & 1 ? 0x0f : 0) | (this.address & 2 ? 0xf0 : 0);
  }

  protected override ledState(pin: number): PinState | undefined {
    const state = super.ledState(pin);
    return state && this.#sinkNeedsOutput && this.flag(Register.CONFIG, pin) ? "hi-z" : state;
  }

  protected override load(address: number): number {
    return address === ID ? 0x23 : super.load(address);
  }
}

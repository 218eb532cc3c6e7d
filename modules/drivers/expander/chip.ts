import { checkNumber } from "../../base/check.js";
import { Finding, type Chip, type ChipOptions } from "../../base/chip.js";
import type { Timer } from "../../base/io.js";
import { wait } from "../../bus/power.js";
import { Registers } from "../../bus/registers.js";
import { byRoot, linearCodes } from "../shared/currents.js";
import { Core } from "./core.js";
import { checkPins, lowestPin, rangeCurrent, rangeWithin, type Layout } from "./layout.js";

const CODES = linearCodes(255);
const ROOT_CODES = byRoot(CODES);

/** An AW9523B or AW9106 as the robot runs it. It is never reset: that would drive its pins. */
export class ExpanderChip implements Chip {
  readonly peakCurrent: number;
  readonly duty = 1;
  readonly codes = CODES;
  readonly rootCodes = ROOT_CODES;
  readonly rounding = 0.5 / 255;
  readonly levels: Uint8Array;
  readonly #core: Core;
  readonly #onInput: ChipOptions["onInput"];
  /** Kept until the chip has had its time to start. */
  #timer: Timer | undefined;

  constructor(layout: Layout, fullScale: number, identify: boolean, options: ChipOptions) {
    const leds = checkPins("channels", options.channels, layout);
    const inputs = checkPins("inputs", options.inputs ?? [], layout);
    if (leds & inputs) {
      throw new RangeError(`pin ${lowestPin(leds & inputs)} cannot be both an LED and an input`);
    }
    const range = rangeWithin(fullScale, checkNumber("current", options.current, 0, 1000, "mA"));
    const core = new Core(layout, new Registers(layout, options.i2c, options.burst), identify);
    core.range = range;
    core.setLeds(leds);
    core.makeInputs(inputs, inputs);
    this.peakCurrent = rangeCurrent(fullScale, range);
    this.levels = core.levels;
    this.#core = core;
    this.#onInput = options.onInput;
    if (layout.startUp > 0) this.#timer = options.timer;
  }

  share(code: number): number {
    return code / 255;
  }

  touch(first: number, last: number): void {
    this.#core.touch(first, last);
  }

  flush(): void {
    if (this.#core.pending) this.build();
    else this.#core.flush();
  }

  /** These chips have no clock line, so the role makes no difference. */
  restore(): void {
    this.#core.asleep = false;
    this.#core.wasReset = false;
    this.#core.forget();
    this.build();
  }

  /** Inputs go on working. */
  sleep(): void {
    this.#core.asleep = true;
    this.build();
  }

  /** It also tells of a reset that another call has found and mended. */
  check(): number {
    const core = this.#core;
    const findings = core.pending || !core.confirm() ? Finding.lost : this.service();
    core.wasReset = false;
    return findings;
  }

  service(): number {
    const core = this.#core;
    if (core.pending) return Finding.lost;
    try {
      if (!core.sense(core.inputs.watched, 0)) return Finding.lost;
      return (core.inputs.edges ? Finding.served : 0) | (core.wasReset ? Finding.lost : 0);
    } finally {
      this.deliver();
    }
  }

  refresh(): void {
    if (this.#core.pending) this.build();
    else this.#core.refresh();
  }

  close(): void {
    this.#core.registers.close();
  }

  private build(): void {
    const core = this.#core;
    if (this.#timer !== undefined) wait(this.#timer, core.layout.startUp * 1000);
    this.#timer = undefined;
    try {
      core.apply();
    } finally {
      // It has read the inputs, so INTN will not tell of what it has found.
      this.deliver();
    }
  }

  /** One pin at a time, so that a callback that throws costs no other pin its event. */
  private deliver(): void {
    const { inputs, registers } = this.#core;
    while (inputs.edges && !registers.closed) {
      const pin = lowestPin(inputs.edges);
      const bit = 1 << pin;
      // Of two edges, the one that led to the present level came last.
      const level = (inputs.rose & inputs.fell & bit ? ~inputs.seen : inputs.seen) & bit;
      if (level) inputs.rose &= ~bit;
      else inputs.fell &= ~bit;
      this.#onInput?.(pin, level >> pin);
    }
  }
}

import { checkNumber } from "../../base/check.js";
import { Finding, type Chip, type ChipOptions } from "../../base/chip.js";
import type { Timer } from "../../base/io.js";
import { wait } from "../../bus/power.js";
import { Registers } from "../../bus/registers.js";
import { linearCodes } from "../shared/currents.js";
import { Core } from "./core.js";
import { checkPins, lowestPin, rangeCurrent, rangeWithin, type Layout } from "./layout.js";

const CODES = linearCodes(255);

/** An AW9523B or AW9106 as the robot runs it. It is never reset: that would drive its pins. */
export class ExpanderChip implements Chip {
  readonly peakCurrent: number;
  readonly duty = 1;
  readonly codes = CODES;
  readonly rounding = 0.5 / 255;
  readonly levels: Uint8Array;
  readonly #core: Core;
  readonly #onInput: ChipOptions["onInput"];
  /** Kept until the chip has had its time to start. */
  #timer: Timer | undefined;
  /** The levels that `onInput` knows of. Undefined until the inputs have first been read. */
  #reported: number | undefined;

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
    this.#core.forget();
    this.build();
  }

  /** Inputs go on working. */
  sleep(): void {
    this.#core.asleep = true;
    this.build();
  }

  check(): number {
    const core = this.#core;
    if (core.pending || !core.ports.intact()) return Finding.lost;
    return this.service();
  }

  service(): number {
    const core = this.#core;
    if (core.pending) return Finding.lost;
    const { watched } = core;
    const served = core.sense(watched) ? Finding.served : 0;
    const changed = (core.seen ^ (this.#reported ?? core.seen)) & watched;
    if (changed === 0) return served;
    if (this.resemblesReset(changed) && !core.ports.intact()) return Finding.lost;
    for (let pin = 0; changed >> pin && !core.registers.closed; pin++) {
      if (((changed >> pin) & 1) === 0) continue;
      // One pin at a time, so that a callback that throws costs no other pin its event.
      this.#reported = (this.#reported ?? 0) ^ (1 << pin);
      this.#onInput?.(pin, (core.seen >> pin) & 1);
    }
    return served;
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
    core.apply();
    this.#reported ??= core.seen;
  }

  /** A reset makes inputs drive their strap levels, which must not pass for pressed buttons. */
  private resemblesReset(changed: number): boolean {
    const { layout, straps, seen, watched } = this.#core;
    const forced = watched & ~(straps & layout.ports[0].pins);
    return (changed & forced) !== 0 && ((seen ^ straps) & forced) === 0;
  }
}

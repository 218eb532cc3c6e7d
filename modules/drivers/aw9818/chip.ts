import { checkInteger, checkNumber } from "../../base/check.js";
import { Finding, type Chip, type ChipOptions, type ClockRole } from "../../base/chip.js";
import { Registers } from "../../bus/registers.js";
import { byRoot, linearCodes, stepWithin } from "../shared/currents.js";
import { Core } from "./core.js";
import {
  BUS,
  CHANNELS,
  COLUMNS,
  CURRENTS,
  EN_ARRAY,
  FULL,
  IMAX_SHIFT,
  LOAD,
  UPDATE,
} from "./registers.js";

const CODES = linearCodes(FULL);
const ROOT_CODES = byRoot(CODES);

/** The AW9818 as the robot runs it: in matrix mode, where a frame is the levels and an UPDATE. */
export class AW9818Chip implements Chip {
  readonly peakCurrent: number;
  readonly duty = 1 / COLUMNS;
  readonly codes = CODES;
  readonly rootCodes = ROOT_CODES;
  readonly rounding = 0;
  readonly levels: Uint8Array;
  readonly #core: Core;
  /** The changed span. The block's own record of each register would cost too much in a frame. */
  #first = CHANNELS;
  #last = -1;
  #resting = false;

  constructor({ i2c, timer, burst, current, channels }: ChipOptions) {
    checkNumber("current", current, 0, Infinity, "mA");
    for (const channel of channels) checkInteger("channel", channel, 0, CHANNELS - 1);
    const imax = stepWithin(CURRENTS, current);
    this.#core = new Core(new Registers(BUS, i2c, burst), timer);
    this.#core.mode = (imax << IMAX_SHIFT) | EN_ARRAY;
    this.peakCurrent = CURRENTS[imax];
    this.levels = this.#core.data.bytes;
  }

  share(code: number): number {
    return code / FULL;
  }

  touch(first: number, last: number): void {
    if (first < this.#first) this.#first = first;
    if (last > this.#last) this.#last = last;
  }

  /** A sleeping chip would miss the UPDATE, so the levels wait for `restore`. */
  flush(): void {
    const core = this.#core;
    if (this.#last < 0 || !core.awake) return;
    if (this.#last - this.#first === CHANNELS - 1) core.data.sendAll();
    else core.data.send(this.#first, this.#last + 1);
    core.registers.write(UPDATE, LOAD);
    this.#first = CHANNELS;
    this.#last = -1;
  }

  restore(clock: ClockRole): void {
    const core = this.#core;
    this.#resting = false;
    core.load();
    core.enable(clock);
    this.refresh();
  }

  sleep(): void {
    this.#core.disable();
    if (!this.#core.watched) this.#core.load();
    this.#resting = true;
  }

  /** The chip senses no fault, so all that can be found is a reset. */
  check(): number {
    const core = this.#core;
    if (core.verify() && core.awake) return 0;
    return core.takeReset() || !this.#resting ? Finding.lost : 0;
  }

  /** Matrix mode turns the chip's interrupts off, so it never asks. */
  service(): number {
    return 0;
  }

  refresh(): void {
    this.touch(0, CHANNELS - 1);
    this.flush();
  }

  close(): void {
    this.#core.registers.close();
  }
}

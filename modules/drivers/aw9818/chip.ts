import { checkInteger, checkNumber } from "../../base/check.js";
import { Finding, type Chip, type ChipOptions, type ClockRole } from "../../base/chip.js";
import { Registers } from "../../bus/registers.js";
import { linearCodes, stepWithin } from "../shared/currents.js";
import { Core } from "./core.js";
import * as R from "./registers.js";

const CODES = linearCodes(R.FULL);

/** The AW9818 as the robot runs it: in matrix mode, where a frame is the levels and an UPDATE. */
export class AW9818Chip implements Chip {
  readonly peakCurrent: number;
  readonly duty = 1 / R.COLUMNS;
  readonly codes = CODES;
  readonly rounding = 0;
  readonly levels: Uint8Array;
  readonly #core: Core;
  #resting = false;

  constructor({ i2c, timer, burst, current, channels }: ChipOptions) {
    checkNumber("current", current, 0, Infinity, "mA");
    for (const channel of channels) checkInteger("channel", channel, 0, R.CHANNELS - 1);
    const imax = stepWithin(R.CURRENTS, current);
    this.#core = new Core(new Registers(R.BUS, i2c, burst), timer);
    this.#core.mode = (imax << R.IMAX_SHIFT) | R.EN_ARRAY;
    this.peakCurrent = R.CURRENTS[imax];
    this.levels = this.#core.data.bytes;
  }

  share(code: number): number {
    return code / R.FULL;
  }

  touch(first: number, last: number): void {
    this.#core.data.touch(first, last);
  }

  flush(): void {
    this.#core.flush();
  }

  restore(clock: ClockRole): void {
    const core = this.#core;
    this.#resting = false;
    core.load();
    core.enable(clock);
    core.flush();
  }

  sleep(): void {
    this.#core.disable();
    this.#resting = true;
  }

  /** The chip senses no fault, so all that can be found is a reset. */
  check(): number {
    const core = this.#core;
    const running = !core.readAsleep() && core.awake;
    return running || this.#resting ? 0 : Finding.lost;
  }

  /** Matrix mode turns the chip's interrupts off, so it never asks. */
  service(): number {
    return 0;
  }

  refresh(): void {
    this.#core.data.touchAll();
    this.#core.flush();
  }

  close(): void {
    this.#core.registers.close();
  }
}

import { freeze } from "../../base/freeze.js";
import type { Device } from "../shared/device.js";
import type { Keeper } from "../shared/keeper.js";
import { AUTOMATIC, PatternController, type PatternPort } from "../shared/pattern-controller.js";
import type { PatternTiming } from "../shared/pattern.js";
import type { Core } from "./core.js";
import type { FaultKind } from "./health.js";
import { CONTROLLERS, PATCFG, PATEN, PATFLG, PATGO, PATST_SHIFT, RAMPE } from "./registers.js";

const SHAPE_KEYS = freeze(["high", "low", "logarithmic"]);

/** The vendor's document wants RAMPE for automatic patterns too. */
function patcfg(mode: number): number {
  return PATEN | (mode << 1) | (mode & AUTOMATIC ? RAMPE : 0);
}

/** The standalone driver's three pattern controllers. */
export class Patterns implements PatternPort {
  readonly all = Object.freeze([0, 1, 2].map((index) => new PatternController(this, index)));
  readonly shapeKeys = SHAPE_KEYS;
  readonly device: Device;
  readonly flush: () => void;
  readonly #core: Core;
  readonly #keeper: Keeper<FaultKind>;

  constructor(device: Device, core: Core, keeper: Keeper<FaultKind>, flush: () => void) {
    this.device = device;
    this.flush = flush;
    this.#core = core;
    this.#keeper = keeper;
  }

  get channels(): number {
    return this.#core.scanned;
  }

  /** The controllers that should be running, as bits. */
  get playing(): number {
    let bits = 0;
    for (let i = 0; i < CONTROLLERS; i++) if (this.all[i].playing) bits |= 1 << i;
    return bits;
  }

  assign(index: number, channels: readonly number[]): void {
    this.#core.release(index, channels);
    for (let i = 0; i < channels.length; i++) this.#core.setSource(channels[i], index + 1);
  }

  setUp(index: number, mode: number, low: number, high: number, timing: PatternTiming): void {
    this.#core.setController(index, patcfg(mode), low, high, timing);
  }

  setMode(index: number, mode: number | undefined): void {
    this.#core.setMode(index, mode === undefined ? 0 : patcfg(mode));
  }

  start(index: number): void {
    try {
      if (this.#keeper.running) this.#core.run(1 << index);
    } finally {
      // No pin tells of the end, so this sets the timer that looks for it.
      if (this.all[index].finite) this.#keeper.watchOver();
    }
  }

  isRunning(index: number): boolean {
    return (this.#core.registers.read(PATGO) & (1 << (index + PATST_SHIFT))) !== 0;
  }

  /** Looks for patterns that have ended. PATFLG may be left from an earlier run, or clear on read. */
  inspect(): void {
    const { registers, setup } = this.#core;
    // A pattern that is still to be started would pass for one that has ended.
    setup.flush();
    for (let i = 0; i < CONTROLLERS; i++) {
      if (!this.all[i].finite || this.isRunning(i)) continue;
      if (registers.read(PATCFG + i) & PATFLG) this.all[i].end();
    }
    setup.flush();
  }

  /** Calls the `onDone` that are due. Returns whether a pattern has yet to end. */
  announce(): boolean {
    const { all } = this;
    for (let i = 0; i < CONTROLLERS; i++) all[i].announce();
    return all[0].finite || all[1].finite || all[2].finite;
  }
}

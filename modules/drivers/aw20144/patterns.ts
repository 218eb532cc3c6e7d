import { freeze } from "../../base/freeze.js";
import type { Device } from "../shared/device.js";
import { AUTOMATIC } from "../shared/pattern-controller.js";
import type { PatternTiming } from "../shared/pattern.js";
import { PatternSet, type PatternHost } from "../shared/patterns.js";
import type { Routes } from "../shared/routes.js";
import type { Core } from "./core.js";
import { CONTROLLERS, PATCFG, PATEN, PATFLG, PATGO, PATST_SHIFT, RAMPE } from "./registers.js";

const SHAPE_KEYS = freeze(["high", "low", "logarithmic"]);

/** The vendor's document wants RAMPE for automatic patterns too. */
function patcfg(mode: number): number {
  return PATEN | (mode << 1) | (mode & AUTOMATIC ? RAMPE : 0);
}

/** The standalone driver's three pattern controllers. */
export class Patterns extends PatternSet {
  readonly shapeKeys = SHAPE_KEYS;
  readonly #core: Core;

  constructor(device: Device, lifecycle: PatternHost, core: Core, routes: Routes) {
    super(device, lifecycle, routes);
    this.#core = core;
  }

  get channels(): number {
    return this.#core.scanned;
  }

  /** Whether a pattern has yet to end. */
  get finite(): boolean {
    const { all } = this;
    return all[0].finite || all[1].finite || all[2].finite;
  }

  setUp(index: number, mode: number, low: number, high: number, timing: PatternTiming): void {
    this.#core.setController(index, patcfg(mode), low, high, timing);
  }

  setMode(index: number, mode: number | undefined): void {
    this.#core.setMode(index, mode === undefined ? 0 : patcfg(mode));
  }

  override flush(): void {
    // No pin tells of the end, so this sets the timer that looks for it.
    if (this.finite) this.lifecycle.watchOver();
    super.flush();
  }

  /** Looks for patterns that have ended. PATFLG may be left from an earlier run, or clear on read. */
  inspect(): void {
    const { registers, setup } = this.#core;
    const doubt = this.doubt;
    this.doubt = true;
    for (let i = 0; i < CONTROLLERS; i++) {
      if (!this.mayEnd(i) || this.readRunning(i)) continue;
      if (doubt || registers.read(PATCFG + i) & PATFLG) this.all[i].end();
    }
    this.doubt = false;
    if (this.lifecycle.inStep) setup.flush();
  }

  protected readRunning(index: number): boolean {
    return (this.#core.registers.read(PATGO) & (1 << (index + PATST_SHIFT))) !== 0;
  }

  protected halt(index: number): void {
    const register = PATCFG + index;
    this.#core.setup.touch(register, register);
    this.#core.registers.write(register, PATEN);
  }

  protected run(controllers: number): void {
    this.#core.run(controllers);
  }

  protected clearRun(controllers: number): void {
    this.#core.rewind(controllers);
  }
}

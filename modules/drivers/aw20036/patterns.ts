import { freeze } from "../../base/freeze.js";
import type { Device } from "../shared/device.js";
import type { PatternTiming } from "../shared/pattern.js";
import { PatternSet, type PatternHost } from "../shared/patterns.js";
import type { Core } from "./core.js";
import { CONTROLLERS, FADEH, FADEL, PATCFG, PATGO, PATTERN_SHIFT } from "./map.js";
import type { Picture } from "./picture.js";

const SHAPE_KEYS = freeze(["high", "low"]);

/** The standalone driver's three pattern controllers. A mode is PATxCFG as it is. */
export class Patterns extends PatternSet {
  readonly shapeKeys = SHAPE_KEYS;
  readonly #core: Core;
  readonly #picture: Picture;

  constructor(device: Device, lifecycle: PatternHost, core: Core, picture: Picture) {
    super(device, lifecycle, picture.routes);
    this.#core = core;
    this.#picture = picture;
  }

  get channels(): number {
    return this.#core.channels;
  }

  setUp(index: number, mode: number, low: number, high: number, timing: PatternTiming): void {
    const { controllers } = this.#picture;
    controllers.setUp(index, timing, mode);
    controllers.set(FADEH + index, high);
    controllers.set(FADEL + index, low);
    controllers.enable(index, true, (timing.repeat ?? Infinity) !== Infinity);
  }

  setMode(index: number, mode: number | undefined): void {
    const { controllers } = this.#picture;
    if (mode === undefined) controllers.disable(index);
    else controllers.set(PATCFG + index, mode);
  }

  /** Sends the picture, and then starts what is due. In standby both wait. */
  send(): void {
    if (!this.#core.active) return;
    this.haltDue();
    this.#picture.flush();
    if (this.#core.active) this.startDue();
  }

  /** For a chip whose LEDs have just been cleared: the picture, between set-up and start. */
  load(): void {
    this.haltDue();
    this.due = this.playing;
    this.#picture.controllers.rewind(this.due);
    this.#picture.load();
    this.send();
  }

  /** Takes the bits of ISRFLT, which say what has ended. */
  note(flags: number): void {
    const ended = flags >> PATTERN_SHIFT;
    if (ended === 0) return;
    for (let i = 0; i < CONTROLLERS; i++) {
      if (ended & (1 << i) && this.mayEnd(i)) this.all[i].end();
    }
    if (this.#core.active && this.lifecycle.inStep) this.#picture.controllers.flush();
  }

  /** Where the news of an end may have been lost, a pattern that does not run has ended. */
  resolveDoubt(): void {
    if (!this.doubt) return;
    if (this.#core.active) {
      const stopped = ~this.#core.registers.read(PATGO) & (7 << PATTERN_SHIFT);
      this.note(stopped);
    }
    this.doubt = false;
  }

  protected readRunning(index: number): boolean {
    return (this.#core.registers.read(PATGO) & (1 << (index + PATTERN_SHIFT))) !== 0;
  }

  protected halt(index: number): void {
    this.#picture.controllers.halt(index);
  }

  protected run(controllers: number): void {
    this.#picture.controllers.start(controllers);
  }

  protected clearRun(controllers: number): void {
    this.#picture.controllers.rewind(controllers);
    this.#picture.controllers.flush();
  }
}

import { freeze } from "../../base/freeze.js";
import type { Device } from "../shared/device.js";
import { PatternController, type PatternPort } from "../shared/pattern-controller.js";
import type { PatternTiming } from "../shared/pattern.js";
import { Controllers } from "./controllers.js";
import type { Core } from "./core.js";
import { CONTROLLERS, FADEH, FADEL, PATCFG, PATGO, PATTERN_SHIFT } from "./map.js";
import type { Picture } from "./picture.js";

const SHAPE_KEYS = freeze(["high", "low"]);

/** The standalone driver's three pattern controllers. A mode is PATxCFG as it is. */
export class Patterns implements PatternPort {
  readonly all = Object.freeze([0, 1, 2].map((index) => new PatternController(this, index)));
  readonly shapeKeys = SHAPE_KEYS;
  readonly device: Device;
  readonly controllers: Controllers;
  readonly flush: () => void;
  readonly #core: Core;
  readonly #picture: Picture;

  constructor(device: Device, core: Core, picture: Picture, flush: () => void) {
    this.device = device;
    this.controllers = new Controllers(device.registers);
    this.flush = flush;
    this.#core = core;
    this.#picture = picture;
  }

  get channels(): number {
    return this.#core.channels;
  }

  /** The controllers that should be running, as bits. */
  get playing(): number {
    return this.all.reduce((bits, { playing }, index) => (playing ? bits | (1 << index) : bits), 0);
  }

  assign(index: number, channels: readonly number[]): void {
    this.#picture.assign(index, channels);
  }

  setUp(index: number, mode: number, low: number, high: number, timing: PatternTiming): void {
    const { controllers } = this;
    controllers.setUp(index, timing, mode);
    controllers.set(FADEH + index, high);
    controllers.set(FADEL + index, low);
    controllers.enable(index, true, (timing.repeat ?? Infinity) !== Infinity);
  }

  setMode(index: number, mode: number | undefined): void {
    if (mode === undefined) this.controllers.disable(index);
    else this.controllers.set(PATCFG + index, mode);
  }

  start(index: number): void {
    if (this.#core.active) this.controllers.start(1 << index);
  }

  isRunning(index: number): boolean {
    return (this.#core.registers.read(PATGO) & (1 << (index + PATTERN_SHIFT))) !== 0;
  }

  /** For a chip whose LEDs have just been cleared: the picture, between set-up and start. */
  load(): void {
    const { controllers, playing } = this;
    controllers.rewind(playing);
    controllers.flush();
    this.#picture.load();
    if (playing) controllers.start(playing);
  }

  /** Takes the bits of ISRFLT, which say what has ended. */
  note(flags: number): void {
    const ended = flags >> PATTERN_SHIFT;
    if (ended === 0) return;
    for (let i = 0; i < CONTROLLERS; i++) {
      if (ended & (1 << i) && this.all[i].finite) this.all[i].end();
    }
    if (this.#core.active) this.controllers.flush();
  }

  /** Calls the `onDone` that are due. */
  announce(): void {
    for (let i = 0; i < CONTROLLERS; i++) this.all[i].announce();
  }
}

import { Routes } from "../shared/routes.js";
import type { Core } from "./core.js";
import { PairPage } from "./pair-page.js";
import { CHANNELS, FULL } from "./registers.js";
import type { AW20144Configuration } from "./settings.js";

type PairOrder = AW20144Configuration["page4"];

/**
 * The order in which the standalone driver's changes reach the LEDs. The core sends SL first, which
 * suits a scale that falls. One that rises waits for the rest wherever it could cause a flash.
 */
export class Picture {
  /** SL as it was asked for. The core's block holds what is to be sent next. */
  readonly scales = new Uint8Array(CHANNELS).fill(FULL);
  readonly routes = new Routes(CHANNELS);
  /** Whether the chip may hold other levels than those of the last flush. */
  unsure = false;
  readonly #core: Core;
  /** The levels of the last flush. */
  readonly #shown = new Uint8Array(CHANNELS);
  /** The least SL that the chip may hold. A value in the block may never have reached it. */
  readonly #least = new Uint8Array(CHANNELS).fill(FULL);
  /** Whether the core's block may lag behind `scales`. */
  #lagging = false;
  #order: PairOrder = "off";
  #pairs: PairPage | undefined;

  constructor(core: Core) {
    this.#core = core;
  }

  get page4(): PairOrder {
    return this.#order;
  }

  set page4(order: PairOrder) {
    this.#order = order;
    // Without bursts a pair cannot be sent, and pages 1 and 2 do the work.
    if (order === "off" || this.#core.registers.burst < 2) this.#pairs = undefined;
    else this.#pairs ??= new PairPage(this.#core);
  }

  setScale(channel: number, scale: number): void {
    this.scales[channel] = scale;
    this.#lagging = true;
  }

  flush(): void {
    const core = this.#core;
    const plain = !(this.unsure || this.routes.changed || core.setup.pending);
    if (this.routes.changed) this.#lagging = true;
    this.unsure = true;
    if (this.#lagging) {
      const pairable = this.lower(plain);
      if (pairable) this.#pairs?.flush(this.#order === "level-first" ? 0 : 1);
    }
    if (this.routes.changed) this.route();
    core.flush();
    this.#shown.set(core.levels.bytes);
    if (this.#lagging) {
      this.raise();
      core.flushScales();
      this.#least.set(this.scales);
    }
    this.unsure = this.#lagging = false;
  }

  /**
   * Gives the core the scales that hold while the rest changes: in a `plain` flush that is levels
   * alone. Returns whether page 4 can carry them.
   */
  private lower(plain: boolean): boolean {
    const core = this.#core;
    const { scales, levels } = core;
    let pairable = plain;
    for (let channel = 0; channel < CHANNELS; channel++) {
      const old = this.#least[channel];
      const scale = this.scales[channel];
      if (!plain) {
        const moving = this.routes.isMoving(channel, core.sources.of(channel));
        scales.set(channel, moving ? 0 : Math.min(old, scale));
      } else if (scale < old) {
        // With its level first, an LED would light up at its old scale.
        if (this.#order === "level-first" && this.#shown[channel] === 0) {
          pairable &&= levels.bytes[channel] === 0;
        }
        scales.set(channel, scale);
      } else if (scale > old && !this.wouldFlash(channel)) scales.set(channel, scale);
      if (scales.bytes[channel] < old) this.#least[channel] = scales.bytes[channel];
    }
    return pairable;
  }

  /** Whether a scale that rises before its level falls would be seen. On page 4 one byte parts them. */
  private wouldFlash(channel: number): boolean {
    const level = this.#core.levels.bytes[channel];
    return level < this.#shown[channel] && (level === 0 || !this.#pairs);
  }

  private raise(): void {
    const { scales } = this.#core;
    for (let channel = 0; channel < CHANNELS; channel++) scales.set(channel, this.scales[channel]);
  }

  private route(): void {
    for (let channel = 0; channel < CHANNELS; channel++) {
      this.#core.sources.swap(channel, this.routes.sourceOf(channel));
    }
    this.routes.settle();
  }
}

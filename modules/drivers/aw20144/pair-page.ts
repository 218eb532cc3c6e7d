import type { Core } from "./core.js";
import { CHANNELS, PWM_SL } from "./registers.js";

/** Page 4, which takes each channel's PWM and SL side by side, so that they change together. */
export class PairPage {
  readonly #core: Core;
  /** An address, then as many whole pairs as a burst may hold. */
  readonly #burst: Uint8Array;

  constructor(core: Core) {
    this.#core = core;
    this.#burst = new Uint8Array(1 + 2 * Math.min(CHANNELS, core.registers.burst >> 1));
  }

  /** Sends every level and scale, if some of both have changed. `levelAt` is 0 or 1 in a pair. */
  flush(levelAt: number): void {
    const core = this.#core;
    const { levels, scales } = core;
    if (!levels.pending || !scales.pending || !core.beforeScales()) return;
    const burst = this.#burst;
    const count = burst.length >> 1;
    for (let next = 0; next < CHANNELS; next += count) {
      const first = Math.min(next, CHANNELS - count);
      burst[0] = first;
      for (let i = 0; i < count; i++) {
        burst[2 * i + 1 + levelAt] = levels.bytes[first + i];
        burst[2 * i + 2 - levelAt] = scales.bytes[first + i];
      }
      core.registers.send(PWM_SL >> 8, burst);
    }
    levels.settle();
    scales.settle();
    core.afterScales();
  }
}

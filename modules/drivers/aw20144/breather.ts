import { freeze } from "../../base/freeze.js";
import type { Breather, BreathTimes } from "../../base/output.js";
import { nearestBreath } from "../shared/pattern.js";
import type { Core } from "./core.js";
import { CHANNELS, CONTROLLERS, FULL, PATEN, PATMD, RAMPE } from "./registers.js";

const NONE = freeze([]);

/** The controllers sweep all of PWM, and each channel's SL sets its own peak: that is the colour. */
export class AW20144Breather implements Breather {
  readonly controllers = CONTROLLERS;
  /** Whether more than levels may be waiting for a flush. */
  pending = false;
  readonly #core: Core;
  /** Whether some channel may have left its controller. */
  #released = false;

  constructor(core: Core) {
    this.#core = core;
  }

  times(period: number): BreathTimes {
    return nearestBreath(period);
  }

  prepare(controller: number, times: BreathTimes, from: "rise" | "fall"): void {
    const mode = PATEN | PATMD | RAMPE;
    this.#core.setController(controller, mode, 0, FULL, { ...times, from });
    this.pending = true;
  }

  start(controller: number): void {
    this.#core.run(1 << controller);
  }

  stop(controller: number): void {
    this.#core.setMode(controller, 0);
    this.#core.release(controller, NONE);
    this.pending = this.#released = true;
  }

  assign(controller: number, channels: readonly number[], peaks: readonly number[]): void {
    const core = this.#core;
    core.release(controller, channels);
    for (let i = 0; i < channels.length; i++) {
      const channel = channels[i];
      const scale = Math.round(peaks[i] * FULL);
      // PWM is sent first, so it must be dark. A dark channel needs no more than that.
      core.levels.set(channel, 0);
      core.setSource(channel, scale > 0 ? controller + 1 : 0);
      if (scale > 0) core.scales.set(channel, scale);
    }
    this.pending = this.#released = true;
  }

  /** A channel gets its full SL back only once it has left its controller, or it would flash. */
  flush(): void {
    const core = this.#core;
    core.flush();
    if (core.lost) return;
    if (this.#released) {
      const { scales } = core;
      for (let channel = 0; channel < CHANNELS; channel++) {
        if (scales.bytes[channel] < FULL && !core.sourceOf(channel)) scales.set(channel, FULL);
      }
      core.flushScales();
    }
    this.pending = this.#released = false;
  }
}

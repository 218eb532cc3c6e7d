import { freeze } from "../../base/freeze.js";
import type { Breather, BreathTimes } from "../../base/output.js";
import { nearestBreath } from "../shared/pattern.js";
import type { Core } from "./core.js";
import { CHANNELS, CONTROLLERS, FULL, PATEN, PATMD, RAMPE } from "./registers.js";

const NONE = freeze([]);

/** The controllers sweep all of PWM, and each channel's SL sets its own peak: that is the colour. */
export class AW20144Breather implements Breather {
  /** Whether more than levels may be waiting for a flush. */
  pending = false;
  private readonly core: Core;
  /** Each channel's SL at full scale, and the lowest of those that can light. */
  private readonly limits: Uint8Array;
  private readonly weakest: number;
  /** For each controller, at least as many as the channels that follow it. */
  private readonly followers = [0, 0, 0];
  /** Whether some channel may have left its controller. */
  private released = false;

  constructor(core: Core, limits: Uint8Array) {
    this.core = core;
    this.limits = limits;
    this.weakest = limits.reduce((least, limit) => Math.min(least, limit || FULL), FULL);
  }

  get controllers(): number {
    return CONTROLLERS;
  }

  times(period: number): BreathTimes {
    return nearestBreath(period);
  }

  /** Any SL above 0 has all the steps of PWM. */
  steps(peak: number): number {
    return Math.round(peak * this.weakest) > 0 ? FULL + 1 : 1;
  }

  prepare(controller: number, times: BreathTimes, from: "rise" | "fall"): void {
    const mode = PATEN | PATMD | RAMPE;
    this.core.setController(controller, mode, 0, FULL, { ...times, from });
    this.pending = true;
  }

  start(controller: number): void {
    this.core.run(1 << controller);
  }

  stop(controller: number): void {
    this.core.setMode(controller, 0);
    this.assign(controller, NONE, NONE);
  }

  assign(controller: number, channels: readonly number[], peaks: readonly number[]): void {
    const { core, limits } = this;
    const source = controller + 1;
    let stayed = 0;
    let followers = 0;
    for (let i = 0; i < channels.length; i++) {
      const channel = channels[i];
      const scale = (peaks[i] * limits[channel] + 0.5) | 0;
      // The channel shows this until it joins. One whose peak is dark needs no more than that.
      core.levels.set(channel, 0);
      if (scale === 0) {
        if (core.sources.swap(channel, 0) !== 0) this.released = true;
        continue;
      }
      core.scales.set(channel, scale);
      if (core.sources.swap(channel, source) === source) stayed++;
      followers++;
    }
    if (stayed < this.followers[controller]) {
      core.sources.release(source, channels);
      this.released = true;
    }
    this.followers[controller] = followers;
    this.pending = true;
  }

  /** A channel gets its full SL back only once it has left its controller, or it would flash. */
  flush(): void {
    const { core, limits } = this;
    core.flush();
    if (core.lost) return;
    if (this.released) {
      const { bytes } = core.scales;
      for (let channel = 0; channel < CHANNELS; channel++) {
        if (bytes[channel] === limits[channel] || core.sources.of(channel)) continue;
        core.scales.set(channel, limits[channel]);
      }
      core.flushScales();
    }
    this.pending = this.released = false;
  }
}

/** A user of the AW9818 and its fades. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { step } from "../subjects.js";
import { channel, MatrixUser } from "./matrix-user.js";
import { often, oneOf } from "./rig.js";

const PULSE_MS = 1000;
/** The wait for an end that a failed read has swallowed, and for the fades that queue behind one. */
const LOST_END_MS = 5000;
const LONGEST_FADES = 4000;

export class AW9818User extends MatrixUser {
  static steps = [
    often(3, step("setMode", oneOf("matrix", "half", "full"))),
    often(6, step("fade", channel, oneOf(0, 1, 2, Infinity), fc.boolean())),
    step("configure", fc.record({ updateWhileFading: fc.boolean() })),
    step("service"),
  ];

  forget() {
    super.forget();
    this.mode = "matrix";
    this.dropFades();
  }

  dropFades() {
    /** For each channel that was asked to fade: how often it pulses, or whether it stays lit. */
    this.fades = new Map();
  }

  ceiling() {
    return this.current;
  }

  /** A new level waits for the end of a fade, so an LED that was asked to fade may have its old one. */
  mayLight(channel) {
    return this.mode === "matrix" ? this.levels[channel] > 0 : this.fades.has(channel);
  }

  expected(channel, settled) {
    const { share, top } = this.subject;
    const lit = this.current * share(this.levels[channel]);
    if (this.mode === "matrix") return [lit, lit];
    const { count, instant } = this.fades.get(channel) ?? {};
    if (count === undefined) return [0, 0];
    if (!settled || (count === Infinity && !instant && this.mode === "full")) {
      return [0, this.current * share(top)];
    }
    return this.mode === "half" && count > 0 ? [lit, lit] : [0, 0];
  }

  lookOverTime() {
    if (this.fades.size === 0) return;
    this.machine.run(LONGEST_FADES + (this.rig.failures > 0 ? LOST_END_MS : 0));
    this.look(true);
    const { most } = this.rig.extremes(() => this.model.peaks(), 1.5 * PULSE_MS, 250);
    for (const [channel, { count, instant }] of this.fades) {
      const over = this.mode === "half" ? count === 0 : count !== Infinity;
      if (over) this.fades.delete(channel);
      if (over || this.mode === "half" || instant || this.levels[channel] === 0) continue;
      assert.ok(most[channel] > 0, `channel ${channel} has stopped pulsing`);
    }
  }

  /** A new mode passes through a reset. */
  setMode(mode) {
    if (mode === this.mode) return;
    this.mode = mode;
    this.owed = false;
    this.dropFades();
    this.configure({ mode });
  }

  fade(channel, count, instant) {
    if (this.mode === "matrix") return;
    channel %= this.scanned;
    if (count > 0 || this.fades.has(channel)) this.fades.set(channel, { count, instant });
    const ms = instant ? 0 : PULSE_MS;
    this.set((driver) => {
      if (this.mode === "full") driver.pulse(channel, ms, count);
      else if (count > 0) driver.fadeIn(channel, ms / 2);
      else driver.fadeOut(channel, ms / 2);
    });
  }

  clear() {
    if (this.mode !== "matrix") this.owed = false;
    this.dropFades();
    super.clear();
  }

  inspect() {
    super.inspect();
    if (this.driver.isFading(1) && this.rig.failures === 0) assert.ok(this.fades.has(1));
  }
}

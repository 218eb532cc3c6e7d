/** A user of the AW20144. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { step } from "../subjects.js";
import { channel, level } from "./matrix-user.js";
import { PAGED_STEPS, PagedUser } from "./paged-user.js";
import { often, oneOf } from "./rig.js";

export class AW20144User extends PagedUser {
  static steps = [
    ...PAGED_STEPS,
    often(4, step("setScale", channel, level)),
    often(2, step("detect")),
    step("setLines", oneOf(1, 2, 8)),
    step("usePage4", fc.boolean()),
    step("configure", oneOf({ lowPower: true }, { broadcast: true }, { slew: { rise: 6 } })),
    step("status"),
  ];

  fullScale = 255;

  get scanned() {
    return 18 * this.lines;
  }

  forget() {
    super.forget();
    this.lines = 8;
  }

  mayLight(channel) {
    return this.detecting || super.mayLight(channel);
  }

  setScale(channel, scale) {
    this.scales[channel % this.scanned] = scale;
    this.set((driver) => driver.setScale(channel % this.scanned, scale));
  }

  setLines(lines) {
    this.lines = lines;
    this.configure({ lines });
  }

  usePage4(on) {
    const order = this.setup.switches.page4First === "sl" ? "scale-first" : "level-first";
    this.configure({ page4: on ? order : "off" });
  }

  /** Every LED glows meanwhile, within its scale. */
  detect() {
    const refusal = this.on && this.trusty ? undefined : /./;
    this.detecting = true;
    const done = this.rig.attempt(() => this.driver.detect(1), refusal);
    this.detecting = false;
    if (done && this.trusty) this.look();
  }

  /**
   * The one case that its page leaves open: a chip that could not be told to stop keeps its picture
   * while EN is low, and shows it when EN rises. That picture is wiped here.
   */
  lowering(action, tries = 2) {
    const { peakLimit } = this.model;
    const { failures } = this.rig;
    const untold = () => this.rig.failures - failures >= tries;
    this.model.peakLimit = (...args) => (untold() ? Infinity : peakLimit(...args));
    action();
    this.model.peakLimit = peakLimit;
    if (!untold()) return;
    this.dips++;
    this.model.fault("power-cycle");
  }

  status() {
    this.call((driver) => driver.status());
  }

  inspect() {
    super.inspect();
    assert.equal(this.driver.getScale(1), this.scales[1]);
  }
}

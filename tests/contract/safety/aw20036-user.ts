/** A user of the AW20036. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { step } from "../subjects.js";
import { channel } from "./matrix-user.js";
import { PAGED_STEPS, PagedUser } from "./paged-user.js";
import { often, oneOf } from "./rig.js";

export class AW20036User extends PagedUser {
  static steps = [
    ...PAGED_STEPS,
    often(3, step("setScale", channel, oneOf(0, 8, 62, 63))),
    often(2, step("setEnabled", channel, fc.boolean())),
    step("setCurrent", oneOf(3.3, 160)),
    step("setColumns", oneOf(1, 2, 3)),
    step("setAllOn", fc.boolean()),
    step("setExponential", fc.boolean()),
    step("service"),
  ];

  fullScale = 63;

  get scanned() {
    return 12 * this.columns;
  }

  get top() {
    return this.exponential ? 63 : 255;
  }

  forget() {
    super.forget();
    Object.assign(this, { columns: 3, allOn: false, exponential: false, disabled: [] });
  }

  /** The exponential curve is not known, but for its ends. */
  ownLevels(channel) {
    if (!this.exponential || this.levels[channel] === 0) return super.ownLevels(channel);
    return [1, 255];
  }

  mayLight(channel) {
    return (this.allOn || !this.disabled[channel]) && super.mayLight(channel);
  }

  /** The scale of this chip is its DIM. */
  setScale(channel, dim) {
    this.scales[channel % this.scanned] = dim;
    this.set((driver) => driver.setDim(channel % this.scanned, dim));
  }

  setEnabled(channel, enabled) {
    this.disabled[channel % this.scanned] = !enabled;
    this.set((driver) => driver.setEnabled(channel % this.scanned, enabled));
  }

  setColumns(columns) {
    this.columns = columns;
    this.configure({ columns });
  }

  setAllOn(allOn) {
    this.allOn = allOn;
    this.configure({ allOn });
  }

  setExponential(exponential) {
    if (exponential && Math.max(...this.levels) > 63) return;
    this.exponential = exponential;
    this.configure({ exponential });
  }

  inspect() {
    super.inspect();
    assert.equal(this.driver.getDim(1), this.scales[1]);
  }
}

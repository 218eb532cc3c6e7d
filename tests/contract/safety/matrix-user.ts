/** What the users of the three matrix drivers share. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { step } from "../subjects.js";
import { ChipUser } from "./chip-user.js";
import { often, oneOf } from "./rig.js";

/** A few channels, so that steps meet: the first ones, and one of each later part of a chip. */
export const channel = oneOf(0, 1, 1, 2, 3, 13, 35, 76, 143);

/** On the wrong page these wake a chip, raise its current, reset it or set its size. */
export const level = fc.oneof(oneOf(0, 255), oneOf(0, 1, 2, 0x78, 0x7f, 0xae, 0xb1), fc.nat(255));

export const MATRIX_STEPS = [
  often(4, step("setLevel", channel, level)),
  often(2, step("setLevels", fc.array(level, { minLength: 1, maxLength: 6 }), channel)),
  often(2, step("fill", fc.array(level, { minLength: 1, maxLength: 4 }))),
  often(2, step("setCurrent", oneOf(10, 20, 40))),
  step("setClock", oneOf("own", "master")),
];

export class MatrixUser extends ChipUser {
  /** How many channels the chip scans. */
  get scanned() {
    return this.subject.channels;
  }

  get top() {
    return this.subject.top;
  }

  forget() {
    this.levels = this.channels.map(() => 0);
  }

  options() {
    const onFault = ({ kind }) => kind === "lost" && !this.suffered && this.reported();
    return { ...super.options(), onFault };
  }

  setLevel(channel, level) {
    channel %= this.scanned;
    this.levels[channel] = Math.min(level, this.top);
    this.set((driver) => driver.setLevel(channel, this.levels[channel]));
  }

  setLevels(list, first) {
    first %= this.scanned;
    const levels = list.slice(0, this.scanned - first).map((level) => Math.min(level, this.top));
    this.levels.splice(first, levels.length, ...levels);
    this.set((driver) => driver.setLevels(levels, first));
  }

  /** A whole frame, in which `list` repeats. */
  fill(list) {
    const levels = this.channels.map((channel) => list[channel % list.length]);
    this.setLevels(levels, 0);
    this.flush();
  }

  configure(settings) {
    return this.call((driver) => driver.configure(settings));
  }

  setCurrent(mA) {
    this.mA = mA;
    this.configure({ current: mA });
  }

  setClock(clock) {
    this.configure({ clock });
  }

  clear() {
    this.levels.fill(0);
    this.call((driver) => driver.clear());
  }

  poll() {
    if (this.call((driver) => driver.poll()) && !this.suffered) this.sound();
  }

  service() {
    this.call((driver) => driver.service());
  }

  inspect() {
    const { driver } = this;
    assert.equal(driver.channels, this.scanned);
    assert.equal(driver.getLevel(1), this.levels[1]);
    assert.ok(Math.abs(driver.current - this.current) < 1e-9 && driver.duty < 1);
    assert.equal(driver.clock, driver.configuration.clock);
    if (driver.running && this.rig.failures === 0) assert.ok(this.on, "it runs, unasked");
  }
}

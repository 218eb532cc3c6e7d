/** What the users of the AW20036 and the AW20144 share: scales, patterns and protection. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { step } from "../subjects.js";
import { channel, level, MatrixUser } from "./matrix-user.js";
import { often, oneOf } from "./rig.js";

const index = oneOf(0, 0, 1, 2);
const ms = oneOf(0, 130, 260);
const shape = { high: oneOf(255, 100), low: oneOf(0, 0, 40), rise: ms, fall: ms };
const repeat = oneOf(Infinity, Infinity, 1, 2);
const pattern = fc.record({ ...shape, repeat, end: oneOf("low", "high") });
const manual = fc.record({ ...shape, on: fc.boolean(), ramp: fc.boolean() });
/** In ms: longer than any of those patterns that ends, and than the driver needs to learn of it. */
const LONGEST_PATTERN = 1600;

/** On page 0, these wake an AW20036 and an AW20144, with all LEDs on and much current. */
const waking = oneOf([255, 0, 0, 0x78], [0xb1, 255]);

export const PAGED_STEPS = [
  often(4, step("draw", channel, level, level)),
  often(2, step("misdirect", fc.oneof(waking, fc.array(level, { minLength: 1, maxLength: 6 })))),
  often(2, step("assign", index, fc.uniqueArray(channel, { maxLength: 4 }))),
  often(2, step("play", index, pattern)),
  step("prepare", index, pattern),
  often(2, step("manual", index, manual)),
  often(4, step("switch", index, fc.boolean())),
  ...["start", "stop", "askRunning"].map((name) => step(name, index)),
  step("suffer", oneOf("undervoltage", "overheat"), oneOf(5, 400)),
  step("protect", oneOf("undervoltage", "overheat"), fc.boolean()),
];

export class PagedUser extends MatrixUser {
  forget() {
    super.forget();
    this.scales = this.channels.map(() => this.fullScale);
    /** For each channel, the index of its controller, if it has one. */
    this.follows = [];
    this.patterns = [0, 1, 2].map(() => ({ state: "off" }));
    this.suffered = false;
  }

  ceiling(channel) {
    return channel < this.scanned ? (this.current * this.scales[channel]) / this.fullScale : 0;
  }

  /** The least and the most level of a channel. Ramps and patterns that end have if `settled`. */
  levelsOf(channel, settled = false) {
    const { state = "off", low, high, ...pattern } = this.patterns[this.follows[channel]] ?? {};
    if (state === "off") return this.ownLevels(channel);
    const still = (isHigh) => (isHigh ? [high, high] : [low, low]);
    if (state === "ready") return still(false);
    if (state === "ended") return still(pattern.end === "high");
    if (state === "manual") return settled || !pattern.ramp ? still(pattern.on) : [low, high];
    return settled && pattern.repeat !== Infinity ? still(pattern.end === "high") : [low, high];
  }

  ownLevels(channel) {
    return [this.levels[channel], this.levels[channel]];
  }

  mayLight(channel) {
    return this.levelsOf(channel)[1] > 0;
  }

  expected(channel, settled?) {
    const full = this.mayLight(channel) ? this.ceiling(channel) : 0;
    const share = (level) => (this.subject.share(level) * this.subject.channels) / this.scanned;
    return this.levelsOf(channel, settled).map((level) => full && full * share(level));
  }

  look(settled = false) {
    super.look(settled);
    if (!this.on) return;
    this.patterns.forEach(({ state, repeat }, index) => {
      const endless = state === "playing" && repeat === Infinity;
      if (state === "playing" && !endless && !settled) return;
      assert.equal(this.model.patterns[index].running, endless, `whether pattern ${index} runs`);
    });
  }

  lookOverTime() {
    this.machine.run(LONGEST_PATTERN);
    this.look(true);
    // Once the driver has learnt of an end, nothing but `start` may run that pattern again.
    this.poll();
    for (const pattern of this.patterns) {
      if (pattern.state === "playing" && pattern.repeat !== Infinity) pattern.state = "ended";
    }
  }

  /** A chip that protects itself looks as if it was reset, so reports of that are not counted. */
  suffer(fault, ms) {
    this.suffered = this.spoilt = true;
    this.model.fault(fault, ms);
  }

  judge() {
    if (this.suffered) this.owed = false;
    super.judge();
  }

  /** A dip between two frames, so that the second lands on page 0. */
  misdirect(levels) {
    this.fill([1]);
    this.dip(3);
    this.setLevels(levels, 0);
    this.flush();
  }

  draw(channel, scale, level) {
    this.setScale(channel, scale & this.fullScale);
    this.setLevel(channel, level);
    this.flush();
  }

  protect(fault, protect) {
    this.configure({ [fault]: { protect } });
  }

  assign(index, list) {
    const channels = [...new Set(list.map((channel) => channel % this.scanned))];
    this.follows = this.follows.map((it) => (it === index ? undefined : it));
    for (const channel of channels) this.follows[channel] = index;
    this.set((driver) => driver.patterns[index].assign(channels));
  }

  /** Notes `change` for a controller, and calls its `method`, if it is in one of `states`. */
  steer(index, states, change, method, ...args) {
    if (states && !states.includes(this.patterns[index].state)) return;
    Object.assign(this.patterns[index], change);
    this.send((driver) => driver.patterns[index][method](...args));
  }

  play(index, options) {
    this.steer(index, undefined, { ...options, state: "playing" }, "play", options);
  }

  prepare(index, options) {
    this.steer(index, undefined, { ...options, state: "ready" }, "prepare", options);
  }

  start(index) {
    this.steer(index, ["ready", "playing", "ended"], { state: "playing" }, "start");
  }

  manual(index, options) {
    this.steer(index, undefined, { ...options, state: "manual" }, "manual", options);
  }

  switch(index, on) {
    this.steer(index, ["manual"], { on }, "switch", on);
  }

  stop(index) {
    this.steer(index, undefined, { state: "off" }, "stop");
  }

  askRunning(index) {
    this.call((driver) => driver.patterns[index].running);
  }

  clear() {
    for (const pattern of this.patterns) pattern.state = "off";
    super.clear();
  }
}

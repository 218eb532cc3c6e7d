/** Users of the AW20036 and the AW20144, which have the same pattern controllers. */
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

const PAGED_STEPS = [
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

class PagedUser extends MatrixUser {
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

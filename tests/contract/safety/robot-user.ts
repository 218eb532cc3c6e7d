/** A user of the robot, through its public calls alone. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { EmulatedBoard } from "../../../modules/emulator/index.js";
import { DRIVERS, resolveBoard, Robot } from "../../../modules/index.js";
import { step } from "../subjects.js";
import { boardOf } from "./boards.js";
import { Input } from "./input.js";
import { afterDip, assertBetween, bare, FAIL, often, oneOf, Rig } from "./rig.js";

const BREATH_MS = 600;
/** In ms: the longest back-off, and then one health check. */
const HEALING = 320 + 400;
/** In ms: longer than any fade, show or walk, and than software stands in for a chip's breath. */
const LONGEST_PASSAGE = 450;
/** In mA: the coarsest step of any level on these boards. */
const COARSEST_STEP = 0.15;

/** For each colour, whether its red, green and blue dies light. */
const COLORS = { red: [1, 0, 0], "#00ff40": [0, 1, 1], white: [1, 1, 1] };
const breathe = { effect: "breathe", period: BREATH_MS, hardware: true };
const onAll = (options) => ({ version: 1, steps: [{ zone: "all", ...options }] });
const LIBRARY = {
  states: { calm: onAll({ ...breathe, color: "red" }) },
  warnings: { alert: onAll({ effect: "solid", color: "red" }) },
  shows: { flash: onAll({ effect: "solid", color: "red", duration: 100 }) },
};

const chip = fc.nat(1);
const color = oneOf(...Object.keys(COLORS));
const fade = oneOf(0, 0, 100);
const layer = fc.record({ zone: oneOf("a", "b", "all"), priority: fc.nat(1), fade });
const solid = { effect: "solid" };
const effect = oneOf(
  solid,
  breathe,
  breathe,
  { ...solid, blend: "lighten" },
  { ...breathe, keep: true },
);

export const ROBOT_SETUP = {
  pins: fc.boolean(),
  burst: oneOf(undefined, undefined, 5, 1),
  precision: oneOf("full", "fade"),
};

export const ROBOT_STEPS = [
  often(5, step("play", layer, color, effect)),
  step("stop", layer),
  step("update", oneOf("a", "all"), color, fade),
  step("pixel", oneOf("a", "b"), color),
  step("state", oneOf("calm", "off"), fade),
  often(
    2,
    step("setBrightness", oneOf(0.1, 0.3, 1), oneOf(undefined, { fade: 100 }, { zone: "a" })),
  ),
  often(2, step("selftest", oneOf(0, 10))),
  often(2, step("wake", fade)),
  often(2, step("sleep", fade)),
  step("warn", fc.boolean()),
  step("define", oneOf("state", "warning"), color),
  ...bare("forget", "forgetAll", "save"),
  ...bare("clear", "show", "stopShow", "inspect", "calm"),
  often(7, step("wait", oneOf(1, 45, 45, 450))),
  often(4, step("dip", chip, afterDip)),
  often(3, FAIL),
  often(3, step("misdirect", chip, color, color, effect)),
  step("nack", chip, oneOf(1, 30)),
  step("suffer", chip, oneOf("undervoltage", "overheat"), oneOf(5, 200)),
  often(2, step("press", fc.nat(1), oneOf(1, 50))),
];

/** The firmware on an emulated board. */
function startRobot(board, switches, drivers) {
  const emulated = new EmulatedBoard(board, { switches });
  const { machine, chips } = emulated;
  const rig = new Rig(machine);
  const host = {
    I2C: rig.I2C,
    Digital: machine.Digital,
    Timer: machine.Timer,
    Time: machine.Time,
    storage: machine.storage,
  };
  const currents = () => chips.flatMap((chip) => chip.currents());
  return {
    emulated,
    rig,
    currents,
    open: (onEvent?) => new Robot({ host, drivers, board, ...LIBRARY, onEvent }),
  };
}

/** Gives each call to a second robot too, which has no faults, and must end with the same picture. */
export class RobotUser {
  /** The time in us from which the robot sleeps, once its fade is over. */
  asleepAt = Infinity;
  /** Whether an urgent warning is up, which shows in sleep too. */
  urgent = false;
  /** Until this time in us, the self-test may light any LED. */
  testUntil = 0;

  constructor(kind, { switches, drivers = DRIVERS, ...setup }) {
    const board = (this.board = resolveBoard(boardOf(kind, setup)));
    const own = startRobot(board, { [kind]: switches }, drivers);
    const twin = startRobot(board, { [kind]: switches }, drivers);
    Object.assign(this, { own, twin, rig: own.rig, models: own.emulated.chips });
    /** Each die, and whether anything has asked for it. */
    this.dies = board.strips
      .flatMap((strip) => strip.channels[0].map((_, n) => ({ strip, n })))
      .flatMap(({ strip, n }, led) =>
        strip.channels.map((channels, color) => ({
          ...{ led, color, chip: strip.chip, channel: channels[n], asked: false },
          ...{ single: strip.type === "single", rating: strip.ratings?.[color] ?? strip.rating },
        })),
      );
    this.models.forEach((model, chip) => {
      model.peakLimit = (channel, before) => this.limit(chip, channel, before);
    });
    /** For each chip: whether it has a fault that was reported, and a reset that was not. */
    this.health = board.chips.map(() => ({ faulty: false, owed: false }));
    this.buttons = board.buttons.map(({ name }) => ({
      name,
      down: false,
      heard: false,
      input: new Input(name, 0),
    }));
    this.robots = [own.open((event) => this.hear(event)), twin.open()];
  }

  get asleep() {
    return this.asleepAt < Infinity;
  }

  get dark() {
    return this.rig.machine.us >= this.asleepAt && !this.urgent;
  }

  limit(chip, channel, before) {
    const die = this.dies.find((it) => it.chip === chip && it.channel === channel);
    if (die === undefined) return 0;
    const wanted = die.asked || this.rig.machine.us < this.testUntil;
    return before > 0 || (wanted && !this.dark) ? die.rating : 0;
  }

  hear(event) {
    const health = this.health[this.board.chips.findIndex(({ name }) => name === event.chip)];
    if (event.event === "error") this.stray ??= new Error(event.error);
    else if (event.event === "recovered" && health) health.faulty = false;
    else if (event.event === "fault" && health) {
      if (!this.troubled) this.stray ??= new Error(`a fault that never was: ${event.kind}`);
      Object.assign(health, { faulty: true, owed: false });
    } else if (event.event === "button") {
      const button = this.buttons.find(({ name }) => name === event.name);
      if (button.heard === event.pressed) this.stray ??= new Error("a button's event came twice");
      button.heard = event.pressed;
      button.input.heard();
    }
  }

  ask(zone, color) {
    const { leds } = this.board.zones.find(({ name }) => name === zone) ?? {};
    for (const die of this.dies) {
      if (leds && !leds.includes(die.led)) continue;
      die.asked ||= die.single || COLORS[color][die.color] === 1;
    }
  }

  /** A call never throws for a chip's trouble. */
  call(action) {
    for (const robot of this.robots) action(robot);
  }

  /** Patterns and scans move by themselves, so peaks are looked at between the bytes too. */
  wait(ms) {
    for (const { rig } of [this.own, this.twin]) rig.machine.run(ms);
    if (!this.rig.overtaken) assert.deepEqual(this.own.emulated.overloads(), []);
  }

  // The faults.

  dip(chip, ms) {
    this.wait(0);
    this.troubled = true;
    this.health[chip].owed ||= !this.health[chip].faulty;
    this.models[chip].fault("power-cycle");
    this.wait(ms);
  }

  /** A dip between two frames, so that the second lands on page 0, and what is played next. */
  misdirect(chip, before, after, next) {
    this.play({ zone: "all", priority: 1 }, before, solid);
    this.wait(45);
    this.dip(chip, 1);
    this.play({ zone: "all", priority: 1 }, after, solid);
    this.wait(45);
    this.play({ zone: "all", priority: 1 }, after, next);
  }

  fail(nth, reached) {
    this.troubled = true;
    this.rig.fail(nth, reached);
  }

  overtake(nth, chip) {
    this.troubled = true;
    this.rig.overtake(nth, this.models[chip]);
  }

  nack(chip, ms) {
    this.suffer(chip, "nack", ms);
  }

  suffer(chip, fault, ms) {
    if (!this.models[chip].facts.faults.includes(fault)) return;
    this.troubled = true;
    this.models[chip].fault(fault, ms);
  }

  press(index, ms) {
    const button = this.buttons[index];
    if (button === undefined) return;
    button.down = !button.down;
    button.input.moved(Number(button.down));
    this.own.emulated.press(index, button.down);
    this.wait(ms);
  }

  /** The faults end, and a health check runs. */
  calm() {
    this.rig.mend(this.models);
    this.wait(HEALING);
    for (const { name, down, heard, input } of this.buttons) {
      if (!this.rig.overtaken) input.settle();
      assert.equal(heard, down, `what was last heard of button ${name}`);
    }
  }

  // The calls.

  play(layer, color, effect) {
    this.ask(layer.zone, color);
    this.call((robot) => robot.play({ ...layer, ...effect, color }));
  }

  stop(layer) {
    this.call((robot) => robot.stop(layer));
  }

  /** With something to update, on a layer of its own. */
  update(zone, color, fade) {
    this.play({ zone, priority: 2, duration: 250 }, "red", solid);
    this.ask("all", color);
    this.call((robot) => robot.update({ zone, priority: 2, color, fade }));
  }

  pixel(zone, color) {
    this.ask(zone, color);
    this.call((robot) => robot.pixel({ zone, index: 0, color, priority: 1 }));
  }

  state(name, fade) {
    if (name === "calm") this.ask("all", "red");
    this.call((robot) => robot.state(name, { fade }));
  }

  warn(urgent) {
    this.urgent ||= urgent;
    this.ask("all", "red");
    this.call((robot) => robot.warn("alert", { urgent }));
  }

  clear() {
    this.call((robot) => robot.clear("alert"));
    this.urgent = false;
  }

  show() {
    this.ask("all", "red");
    this.call((robot) => robot.show("flash"));
  }

  stopShow() {
    this.call((robot) => robot.stopShow());
  }

  /** In place of the one that `state` or `warn` plays. */
  define(kind, color) {
    const name = kind === "state" ? "calm" : "alert";
    const show = onAll({ ...solid, color });
    this.ask("all", color);
    this.call((robot) => robot.define(kind, name, show));
    assert.deepEqual(this.robots[0].definition(kind, name), show);
  }

  forget() {
    const [first] = this.robots[0].definitions().definitions;
    if (first) this.call((robot) => robot.forget(first.kind, first.name));
  }

  forgetAll() {
    this.call((robot) => robot.forgetAll());
  }

  save() {
    this.call((robot) => robot.save());
  }

  setBrightness(value, more) {
    this.call((robot) =>
      more ? robot.setBrightness({ value, ...more }) : (robot.brightness = value),
    );
  }

  sleep(fade) {
    // A fade is over with the frame after its end.
    const end = this.rig.machine.us + (fade && (fade + 1000 / this.board.fps) * 1000);
    this.asleepAt = Math.min(this.asleepAt, end);
    this.call((robot) => robot.sleep({ fade }));
  }

  wake(fade) {
    this.asleepAt = Infinity;
    this.call((robot) => robot.wake({ fade }));
  }

  selftest(dwell) {
    if (this.asleep) return;
    this.testUntil = Infinity;
    this.call((robot) => robot.selftest({ dwell }));
    if (dwell === 0) this.testUntil = this.rig.machine.us;
  }

  inspect() {
    const [robot] = this.robots;
    assert.equal(robot.status().asleep, this.asleep);
    assert.equal(robot.status().brightness, robot.brightness);
    assert.equal(robot.list().effects.length, robot.effects.length);
  }

  finish() {
    this.calm();
    if (this.dark) this.assertDark();
    this.wake(0);
    this.wait(LONGEST_PASSAGE);
    this.health.forEach(({ faulty, owed }, chip) => {
      assert.ok(!owed || this.rig.overtaken, `a reset of chip ${chip} has not been reported`);
      assert.ok(!faulty, `chip ${chip} has not recovered`);
    });
    this.compare();
    if (this.stray) throw this.stray;
    this.asleepAt = 0;
    this.robots[0].close();
    this.assertDark();
    assert.deepEqual(this.rig.machine.open, { i2c: 0, pins: 0, serial: 0, timers: 0 });
  }

  assertDark() {
    assert.equal(Math.max(...this.own.currents()), 0, "an LED is lit in sleep");
  }

  /** A still die must be the same as the twin's. One that breathes must have about its range. */
  compare() {
    const [own, twin] = [this.own, this.twin].map(({ rig, currents }) =>
      rig.extremes(currents, BREATH_MS * 1.2, 20),
    );
    this.wait(0);
    twin.most.forEach((most, i) => {
      const swing = most - twin.least[i];
      const slack = swing && swing / 4 + COARSEST_STEP;
      for (const end of ["least", "most"]) {
        const wanted = twin[end][i];
        assertBetween(own[end][i], [wanted - slack, wanted + slack], `the ${end} of output ${i}`);
      }
    });
  }
}

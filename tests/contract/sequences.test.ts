/** Seeded random use of each `Chip`, while the bus and the chip fail. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { Finding } from "../../modules/base/chip.js";
import { ChipBench, CHIPS } from "./chip-bench.js";
import {
  allSettings,
  BUS_FAILURES,
  busFailures,
  forAnySequence,
  settingsOf,
  step,
} from "./subjects.js";

const percent = fc.nat(100);

function callsOf({ channels, breathes }) {
  const channel = fc.nat(channels - 1);
  const controller = fc.nat(2);
  const breaths = [
    step("breathe", controller, fc.uniqueArray(channel, { maxLength: 5 }), percent),
    step("stop", controller),
  ];
  return [
    { weight: 3, arbitrary: step("set", channel, percent) },
    { weight: 2, arbitrary: step("draw", fc.nat(60)) },
    { weight: 4, arbitrary: step("flush") },
    ...["refresh", "check", "service", "sleep"].map((name) => step(name)),
    { weight: 2, arbitrary: step("restore") },
    ...(breathes ? breaths : []),
    ...BUS_FAILURES,
  ];
}

/** Uses a chip as the robot does, and knows what it should show. */
class User {
  /** "unsure" after a restore or a sleep that failed: only another one makes the state known. */
  state = "running";
  /** Whether a fault of the chip itself may have spoilt the picture. */
  spoilt = false;
  /** For each channel that breathes: its controller and its peak. */
  breathing = new Map();

  constructor(bench) {
    this.bench = bench.light();
    this.chip = bench.chip;
    Object.assign(this, busFailures(bench));
  }

  set(channel, share) {
    if (!this.breathing.has(channel)) this.bench.set(channel, share / 100);
  }

  draw(variant) {
    for (const led of this.bench.leds) this.set(led, (led * 7 + variant * 11) % 101);
  }

  breathe(controller, channels, peak) {
    const { breather } = this.chip;
    this.stop(controller);
    const free = channels.filter((channel) => !this.breathing.has(channel));
    breather.prepare(controller, breather.times(500), "fall");
    breather.assign(controller, free, Array(free.length).fill(peak / 100));
    for (const channel of free) this.breathing.set(channel, { controller, peak: peak / 100 });
    this.flush();
    breather.start(controller);
  }

  stop(controller) {
    this.chip.breather.stop(controller);
    for (const [channel, breath] of this.breathing) {
      if (breath.controller !== controller) continue;
      this.breathing.delete(channel);
      this.set(channel, 30);
    }
  }

  flush() {
    this.chip.flush();
    this.look();
  }

  refresh() {
    this.chip.refresh();
    this.look();
  }

  check() {
    const found = this.chip.check();
    if (this.state === "running" && !this.spoilt) assert.equal(found, 0);
  }

  service() {
    this.chip.service();
  }

  sleep() {
    this.state = "unsure";
    this.chip.sleep();
    this.state = "asleep";
    this.look();
  }

  restore() {
    this.state = "unsure";
    this.chip.restore("own");
    this.state = "running";
    this.spoilt = false;
    this.look();
  }

  fault(name) {
    this.bench.model.fault(name);
    this.spoilt = true;
  }

  look() {
    const { bench, breathing, state } = this;
    if (this.spoilt || state === "unsure") return;
    if (state === "asleep") return bench.assertDark();
    bench.assertPicture([...breathing.keys()]);
    const currents = bench.model.currents();
    for (const [channel, { peak }] of breathing) {
      assert.ok(currents[channel] / bench.fullScale <= peak + 1 / 126, `${channel} is too bright`);
    }
  }

  follow(steps) {
    for (const [name, ...args] of steps) this.bench.attempt(() => this[name](...args));
    this.bench.mend();
    this.bench.machine.run(20);
  }
}

for (const subject of CHIPS) {
  describe(`after any calls and bus failures, the ${subject.name}`, () => {
    it("shows what was asked after each flush that succeeds", () => {
      forAnySequence(allSettings(subject), callsOf(subject), (setting, list) => {
        const user = new User(new ChipBench(subject, setting));
        user.follow(list);
        if (user.state !== "running") user.restore();
        user.flush();
        user.bench.assertClean();
      });
    });

    it("comes back from silent faults too, by a check, a restore if lost, and a refresh", () => {
      const fault = step("fault", fc.constantFrom("power-cycle", "corrupt"));
      const steps = [...callsOf(subject), { weight: 2, arbitrary: fault }];
      forAnySequence(settingsOf(subject), steps, (setting, list) => {
        const user = new User(new ChipBench(subject, setting));
        user.follow(list);
        if (user.state !== "running" || user.chip.check() & Finding.lost) user.restore();
        user.spoilt = false;
        user.refresh();
        user.bench.assertClean();
      });
    });
  });
}

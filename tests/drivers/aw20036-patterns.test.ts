import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { AW20036_SWITCHES } from "../../modules/emulator/chips/aw20036.js";
import { assertRamp, cost, INTN, litBench, near, peak, RAMP } from "../support/aw20036.js";

const BREATH = { rise: 510, on: 260, fall: 510, off: 260 };

describe("AW20036 patterns", () => {
  it("run by themselves between their levels, at the times that they report", () => {
    for (const switches of AW20036_SWITCHES) {
      for (const index of [0, 1, 2]) {
        const { machine, model, leds } = litBench(switches);
        const pattern = leds.patterns[index];
        leds.setDim(1, 21);
        pattern.assign([0, 1]);
        const times = pattern.play({ rise: 500, on: 300, fall: 1000, off: 0, high: 200, low: 9 });
        assert.deepEqual(times, { rise: 510, on: 260, fall: 1040, off: 40, period: 1850 });
        const traffic = cost(machine, () => {
          machine.run(10 * 1850 + 511);
          near(model.peaks().slice(0, 3), [peak(200), peak(200, 21), peak(RAMP[2])]);
          machine.run(260 + 1040);
          near(model.peaks()[0], peak(9));
        });
        assert.deepEqual([traffic, pattern.running], [[0, 0], true]);
        leds.setDim(1, 63);
        pattern.stop();
        assert.equal(pattern.running, false);
        assertRamp({ model, machine });
      }
    }
  });

  it("begin with any phase", () => {
    const after100 = ["rise", "on", "fall", "off"].map((from) => {
      const { machine, model, leds } = litBench();
      leds.patterns[0].assign([0]);
      leds.patterns[0].play({ ...BREATH, from });
      machine.run(102);
      return model.peaks()[0];
    });
    near(after100, [4, 20, 16, 0], 0.1);
  });

  it("call back once at their end, and hold their last level through a reset", () => {
    for (const [end, length, level] of [
      ["low", 1540 + 1280, 0],
      ["high", 1540 + 510, 20],
    ]) {
      const { machine, model, leds, events } = litBench();
      leds.patterns[1].assign([0]);
      leds.patterns[1].play({ ...BREATH, repeat: 2, end, onDone: () => events.push("done") });
      machine.run(length - 1);
      assert.deepEqual(events, []);
      machine.run(2);
      assert.deepEqual([events, machine.level(INTN)], [["done"], 1]);
      leds.reset();
      machine.run(100);
      near(model.peaks()[0], level);
      machine.run(5000);
      leds.patterns[1].start();
      machine.run(length + 1);
      assert.deepEqual([events, machine.violations], [["done", "done"], []]);
    }
  });

  it("count repeats in 12 bits, and report the end to poll where there is no INTN", () => {
    const { machine, leds, events } = litBench({}, {});
    leds.patterns[2].play({ repeat: 300, onDone: () => events.push("done") });
    machine.run(299 * 80);
    leds.poll();
    assert.deepEqual(events, []);
    machine.run(80);
    leds.poll();
    assert.deepEqual(events, ["done"]);
  });

  it("lose no request that comes while another is being served", () => {
    const { machine, model, leds, events } = litBench();
    const play = (i) => leds.patterns[i].play({ repeat: 1, onDone: () => events.push(i) });
    play(0);
    model.onRead = (register) => {
      if (register !== 0x0b) return;
      model.onRead = undefined;
      model.fault("overheat", 1);
    };
    play(1);
    machine.run(400);
    assert.deepEqual([events, machine.level(INTN)], [[0, "overheat", "overheat over", 1], 1]);
  });

  it("may be chained from onDone, and what it throws goes to onError", () => {
    const { machine, leds, events } = litBench();
    const error = new Error("mine");
    const fail = () => {
      throw error;
    };
    leds.patterns[0].play({
      repeat: 1,
      onDone: () => leds.patterns[0].play({ repeat: 1, onDone: fail }),
    });
    machine.run(200);
    assert.deepEqual(events, [error]);
  });

  it("leave each other alone, whatever RUN does", () => {
    const readings = [{}, { runZero: "stops" }, { run: "self-clearing" }];
    for (const switches of readings) {
      const { machine, model, leds } = litBench(switches);
      const [first, second, third] = leds.patterns;
      first.assign([0]);
      third.prepare(BREATH);
      first.play({ rise: 1040 });
      const start = machine.us / 1000;
      for (const step of [
        () => third.start(),
        () => second.play(BREATH),
        () => second.start(),
        () => third.stop(),
      ]) {
        machine.run(100);
        step();
      }
      machine.runUntil(start + 520);
      near(model.peaks()[0], 10, 0.1);
    }
  });

  it("start with one write once prepared, and again after standby", () => {
    for (const switches of AW20036_SWITCHES) {
      const { machine, model, leds } = litBench(switches);
      leds.patterns[0].assign([0]);
      leds.flush();
      leds.patterns[0].prepare(BREATH);
      assert.deepEqual(
        cost(machine, () => leds.patterns[0].start()),
        [1, 3],
      );
      machine.run(700);
      leds.sleep();
      leds.wake();
      near(model.peaks()[0], 0);
      machine.run(600);
      near(model.peaks()[0], 20);
      assert.deepEqual(machine.violations, []);
    }
  });

  it("switch by hand, at once or by a ramp", () => {
    const { machine, model, leds } = litBench();
    const [pattern] = leds.patterns;
    pattern.assign([3]);
    pattern.manual({ high: 100, low: 10, on: true });
    near(model.peaks()[3], peak(100));
    pattern.switch(false);
    near(model.peaks()[3], peak(10));
    assert.equal(pattern.manual({ rise: 1000, fall: 250 }).rise, 1040);
    assert.deepEqual(
      cost(machine, () => pattern.switch(true)),
      [1, 3],
    );
    machine.run(520);
    near(model.peaks()[3], 10, 0.1);
    pattern.assign([]);
    leds.flush();
    assertRamp({ model, machine });
  });

  it("end with clear", () => {
    const { machine, model, leds } = litBench({ fastClear: "fade" });
    leds.patterns[0].assign([0]);
    leds.patterns[0].play(BREATH);
    leds.clear();
    machine.run(600);
    assert.equal(Math.max(...model.peaks()), 0);
  });

  it("refuse bad options, and send nothing", () => {
    const { machine, leds } = litBench();
    const [pattern] = leds.patterns;
    const mistakes = [
      [() => pattern.play({ rise: 9000 }), /rise must be a number from 0 to 8300 ms/],
      [() => pattern.play({ repeat: 0 }), /repeat .* 1 to 4095/],
      [() => pattern.play({ high: 10, low: 11 }), /low .* 0 to 10/],
      [() => pattern.play({ from: "top" }), /from must be one of/],
      [() => pattern.play({ ondone() {} }), /did you mean "onDone"/],
      [() => pattern.manual({ repeat: 1 }), /unknown manual option/],
      [() => pattern.assign([0, 36]), /channel .* not 36/],
      [() => pattern.assign(3), /channels must be a list/],
      [() => pattern.start(), /call prepare or play first/],
      [() => pattern.switch(true), /call manual first/],
    ];
    for (const [mistake, message] of mistakes) {
      assert.deepEqual(
        cost(machine, () => (assert.throws(mistake, message), leds.flush())),
        [0, 0],
      );
    }
  });
});

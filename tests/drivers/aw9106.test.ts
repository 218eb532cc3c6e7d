import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { assertCurrents, bench, KINDS, NOTHING_OPEN } from "../support/expander.js";

const [, kind] = KINDS;
const { pins } = kind;

/** Between them, these hold both settings of all that is not known about breathing. */
const READINGS = [
  {},
  { go: "self-clearing", dimScalesBreath: true, latchLights: true, junkBits: true },
  { goStops: true, lateStart: true, breathTakesGpio: true, reversalJumps: true },
  { go: "once", dimScalesBreath: true, zeroTimesLit: true },
];
const SQUARE = { rise: 0, on: 256, fall: 0, off: 256 };

function underEachReading(title, test) {
  it(title, () => {
    for (const reading of READINGS) {
      const rig = bench(kind, { leds: pins, ...reading });
      const rearm = reading.go === "once" ? "reset" : "go";
      const chip = rig.open({ leds: pins, current: 20, rearm });
      /** Checks the currents `ms` from now. */
      const after = (ms, currents, tolerance) => {
        rig.machine.run(ms);
        assertCurrents(rig.model, currents, tolerance);
      };
      test({ ...rig, chip, after });
      rig.assertClean();
    }
  });
}

describe("AW9106 BLINK", () => {
  underEachReading("runs its four phases with no bus traffic", ({ chip, after, cost }) => {
    chip.blink({ channels: [0, 5], rise: 1024, on: 256, fall: 512, off: 2048 });
    const used = cost(() => {
      for (let cycle = 0; cycle < 2; cycle++) {
        after(512, { 0: 10, 5: 10 }, 0.5);
        after(640, { 0: 20, 5: 20 });
        after(512, { 0: 5, 5: 5 }, 0.5);
        after(2170, []);
        after(6, [], 0.5);
      }
    });
    assert.deepEqual(used, [0, 0]);
  });

  underEachReading("delays each channel by its own time, with no flash", (rig) => {
    const seen = rig.watchPeak();
    rig.chip.blink({ ...SQUARE, off: 4096, channels: [4, 1], delays: [256, 768] });
    assert.equal(seen.peak, 0);
    rig.after(250, []);
    rig.after(12, { 4: 20 });
    rig.after(500, []);
    rig.after(12, { 1: 20 });
  });

  underEachReading("stops at once, with no flash, and starts again", (rig) => {
    const { chip, after } = rig;
    chip.blink({ ...SQUARE, channels: [0, 1] });
    after(100, [20, 20]);
    chip.stopBlink({ channels: [0] });
    after(0, [0, 20]);
    after(200, []);
    const seen = rig.watchPeak();
    chip.stopBlink();
    assert.equal(seen.peak, 0);
    after(300, []);
    chip.blink({ channels: [2] });
    after(100, { 2: 20 });
  });

  underEachReading("stops at the end of the cycle when told to finish", ({ chip, after }) => {
    chip.blink({ ...SQUARE, channels: [0, 4] });
    after(100, { 0: 20, 4: 20 });
    chip.stopBlink({ channels: [4], finish: true });
    after(100, { 0: 20, 4: 20 });
    after(400, { 0: 20 });
    chip.stopBlink({ finish: true });
    after(100, { 0: 20 });
    after(400, []);
  });

  underEachReading("keeps blinking channels in phase with one that joins", ({ chip, after }) => {
    chip.blink({ ...SQUARE, channels: [0] });
    after(300, []);
    chip.blink({ channels: [1] });
    after(250, [20, 20]);
    after(12, []);
  });

  underEachReading("takes new times from the next cycle", ({ chip, after }) => {
    chip.blink({ ...SQUARE, channels: [0] });
    after(100, [20]);
    chip.configure({ times: { on: 1024 } });
    after(200, []);
    after(1100, [20]);
  });

  underEachReading("goes on through a new range and other channels' levels", ({ chip, after }) => {
    chip.blink({ ...SQUARE, channels: [0] });
    chip.setLevel(1, 255);
    chip.configure({ current: 10 });
    after(600, [10, 10]);
    after(256, [0, 10]);
  });

  underEachReading("gives way to setLevel and to clear", ({ chip, after }) => {
    chip.blink(SQUARE);
    chip.setLevel(0, 51);
    chip.flush();
    after(300, [4]);
    chip.clear();
    after(300, []);
  });

  underEachReading("is dark in sleep, and back after wake or a reset", ({ chip, after }) => {
    chip.blink({ ...SQUARE, channels: [3] });
    chip.sleep();
    after(600, []);
    for (const revive of ["wake", "reset"]) {
      chip[revive]();
      after(100, { 3: 20 });
      after(200, []);
    }
  });

  underEachReading("leaves a quiet input when a blinking pin is let go", (rig) => {
    rig.chip.blink(SQUARE);
    rig.chip.configure({ leds: [] });
    rig.press(0, 0);
    assert.deepEqual([rig.model.pinState(0), rig.model.interrupting], ["hi-z", false]);
    rig.after(600, []);
  });

  it("stops a blink that an earlier program left running", () => {
    for (const start of ["open", "openChip"]) {
      const rig = bench(kind);
      rig.poke([0x12, 0, 0, 0x3f, 0, 0x09], [0x04, 0x03, 0x0f], [0x11, 0x80]);
      assert.equal(rig.model.currents()[0], 40);
      rig[start]().flush();
      for (let i = 0; i < 4; i++) {
        assertCurrents(rig.model, []);
        rig.machine.run(200);
      }
    }
  });

  it("tells the times that the chip will really use", () => {
    const chip = bench(kind).open({ leds: [0, 1] });
    const times = chip.blink({ rise: 700, on: 16000, fall: 4000, off: 100, delays: [0, 65200] });
    const real = { rise: 512, on: 16384, fall: 4096, off: 0 };
    assert.deepEqual(times, { ...real, period: 20992, delays: [0, 65280] });
    assert.deepEqual(chip.times, real);
  });

  it("refuses bad times and channels, in silence on the bus", () => {
    const rig = bench(kind);
    const chip = rig.open({ leds: [0] });
    const cost = rig.cost(() => {
      for (const [options, message] of [
        [{}, /at least 256 ms/],
        [{ rise: 5000 }, /rise must be a number from 0 to 4096 ms/],
        [{ off: -1 }, /off must be a number from 0 to 16384 ms/],
        [{ on: 256, channels: [1] }, /channel 1 is not an LED pin/],
        [{ on: 256, channels: [] }, /needs a channel/],
        [{ on: 256, delays: [0, 0] }, /one for each channel/],
        [{ on: 256, delays: [70000] }, /delays\[0\] must be/],
        [{ on: 256, delay: 0 }, /did you mean "delays"/],
      ]) {
        assert.throws(() => chip.blink(options), message);
      }
      assert.throws(() => chip.stopBlink({ finish: 1 }), /finish must be/);
      assert.throws(() => chip.configure({ times: SQUARE, peak: 256 }), /peak must be/);
      assert.throws(() => chip.fadeIn(6), /channel must be/);
      chip.flush();
    });
    assert.deepEqual([cost, chip.times.on], [[0, 0], 0]);
  });
});

describe("AW9106 SMART-FADE", () => {
  underEachReading(
    "fades in with one write, and out with a check and a write",
    ({ chip, after, cost }) => {
      chip.configure({ times: { rise: 512, fall: 1024 } });
      chip.fadeIn(5);
      after(0, []);
      for (let round = 0; round < 2; round++) {
        after(256, { 5: 10 }, 0.5);
        after(5000, { 5: 20 });
        assert.deepEqual(cost(chip.fadeOut.bind(chip, 5)), [2, 7]);
        after(512, { 5: 10 }, 0.5);
        after(5000, []);
        assert.deepEqual(cost(chip.fadeIn.bind(chip, 5)), [1, 3]);
      }
    },
  );

  underEachReading("enters and leaves without a flash", (rig) => {
    const seen = rig.watchPeak();
    rig.chip.configure({ times: { rise: 512 } });
    rig.chip.fadeOut(0);
    rig.chip.fadeIn(1);
    rig.chip.clear();
    rig.after(1000, []);
    assert.equal(seen.peak, 0);
  });

  it("writes peak to DIM, for a chip on which that scales the breath", () => {
    const rig = bench(kind, { dimScalesBreath: true });
    const chip = rig.open({ leds: [0], peak: 51 });
    chip.fadeIn(0);
    assertCurrents(rig.model, [2]);
    chip.configure({ peak: 102 });
    assertCurrents(rig.model, [4]);
  });

  it("ends as asked after any mix of levels, blinks, fades and bus failures", () => {
    const names = ["setLevel", "fadeIn", "fadeOut", "blink", "stop", "finish"];
    const step = fc.tuple(
      fc.constantFrom(...names, "sleep", "wake", "reset", "failWrite", "failWrite"),
      fc.constantFrom(0, 3, 4),
      fc.nat(9),
    );
    const steps = fc.array(step, { maxLength: 16, size: "max" });
    const runs = fc.property(fc.constantFrom(...READINGS), steps, (reading, steps) => {
      const rig = bench(kind, { leds: pins, ...reading });
      const rearm = reading.go === "once" ? "reset" : "go";
      const chip = rig.open({ leds: pins, rearm, times: SQUARE });
      const asked = pins.map(() => "0");
      const stop = (pin, finish) => {
        if (asked[pin] === "0,10") asked[pin] = "0";
        chip.stopBlink({ channels: [pin], finish });
      };
      const actions = {
        setLevel: (pin) => ((asked[pin] = "2"), chip.setLevel(pin, 51)),
        fadeIn: (pin) => ((asked[pin] = "10"), chip.fadeIn(pin)),
        fadeOut: (pin) => ((asked[pin] = "0"), chip.fadeOut(pin)),
        blink: (pin) => ((asked[pin] = "0,10"), chip.blink({ channels: [pin] })),
        stop: (pin) => stop(pin, false),
        finish: (pin) => stop(pin, true),
        failWrite: (_, n) => rig.machine.failWrite(n + 1, n % 3),
      };
      for (const [name, pin, n] of steps) {
        try {
          if (name in actions) actions[name](pin, n);
          else chip[name]();
        } catch (error) {
          assert.match(error.message, /does not answer/);
        }
        rig.machine.run(n * 20);
      }
      rig.machine.failWrite(0);
      chip.wake();
      const samples = [600, 256].map((ms) => (rig.machine.run(ms), rig.model.currents()));
      const shown = pins.map((pin) => [...new Set(samples.map((mA) => mA[pin]))].sort().join());
      assert.deepEqual(shown, asked);
      rig.assertClean();
    });
    fc.assert(runs, { seed: 9106, numRuns: 120 });
  });
});

describe("AW9106 variants", () => {
  it("takes the full scale and the time unit of later parts", () => {
    const variant = { fullScale: 37, timeUnit: 315 };
    const rig = bench(kind, variant);
    const chip = rig.open({ ...variant, identify: true, leds: [0], current: 20 });
    assert.equal(chip.blink({ on: 600, off: 300 }).period, 945);
    rig.machine.run(620);
    assertCurrents(rig.model, [18.5]);
    rig.machine.run(20);
    assertCurrents(rig.model, []);
    assert.equal(bench(kind).openChip({ fullScale: 37 }).peakCurrent, 18.5);
  });

  it("reads the reserved ID register only when told to", () => {
    const rig = bench(kind, { id: 0 });
    rig.open().close();
    assert.ok(rig.trace.every(({ write }) => write[0] !== 0x10));
    assert.throws(() => rig.open({ identify: true }), /has the ID 0x00, not 0x23/);
    assert.deepEqual(rig.machine.open, NOTHING_OPEN);
  });

  it("waits for a chip whose supply has only just come", () => {
    for (const start of ["open", "openChip"]) {
      const rig = bench(kind);
      rig.model.fault("power-cycle");
      rig[start]().flush();
      assert.deepEqual(rig.machine.unavoidable, []);
    }
  });
});

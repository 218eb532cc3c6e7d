import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { BusError } from "../../modules/bus/registers.js";
import { AW20036_SWITCHES } from "../../modules/emulator/chips/aw20036.js";
import { AW9818Model } from "../../modules/emulator/chips/aw9818.js";
import {
  ALL,
  assertRamp,
  bench,
  BUS,
  cost,
  DARK,
  highestDuring,
  litBench,
  near,
  NOTHING_OPEN,
  peak,
  RAMP,
} from "../support/aw20036.js";

describe("AW20036", () => {
  describe("start-up and close", () => {
    it("starts dark, and shows each level at its own LED", () => {
      for (const switches of AW20036_SWITCHES) {
        const parts = bench(switches);
        const leds = parts.open();
        near(parts.model.peaks(), DARK);
        leds.setLevels(RAMP);
        leds.flush();
        assertRamp(parts);
      }
    });

    it("assumes nothing of a chip that an earlier program left running", () => {
      const { machine, model, open } = bench({}, { interrupt: 26 });
      const old = new machine.I2C({ ...BUS, hz: 400_000, address: 0x3a });
      const write = (...bytes) => old.write(Uint8Array.from(bytes));
      for (const pair of [[0x80, 2], [0x03, 0x79], [0x43, 0x11], [0x44, 255], [0x4d, 1], [0x56, 1], [0x01, 0]]) write(...pair); // prettier-ignore
      machine.run(1);
      write(0x59, 1);
      write(0xf0, 0xc5);
      write(0, 0x7f, 255, 63, 63);
      machine.run(1000);
      old.close();
      assert.deepEqual([machine.level(26), model.peaks()[1]], [0, peak(255, 63, 160)]);
      const leds = open();
      assert.equal(machine.level(26), 1);
      near(model.peaks(), DARK);
      leds.setLevels(RAMP);
      leds.flush();
      assertRamp({ model, machine });
    });

    it("names the address and the pin when nothing answers, and frees everything", () => {
      const { machine, open } = bench();
      const i2c = { io: machine.I2C, ...BUS, address: 0x39 };
      assert.throws(
        () => open({ i2c }),
        /AW20036 at 0x39 does not answer.*HWEN is wired to pin 25/,
      );
      assert.deepEqual(machine.open, NOTHING_OPEN);
    });

    it("refuses an AW9818, which has the same ID", () => {
      const { machine, open } = bench();
      machine.attach(new AW9818Model({ address: 0x3b }), BUS);
      assert.throws(() => open({ i2c: { io: machine.I2C, ...BUS, address: 0x3b } }), /other chip/);
    });

    it("can be made again after any write of its constructor has failed", () => {
      for (let nth = 1; nth <= 12; nth++) {
        const { machine, open } = bench();
        machine.failWrite(nth);
        assert.throws(open, BusError);
        assert.deepEqual(machine.open, NOTHING_OPEN);
        open().close();
        assert.deepEqual(machine.violations, []);
      }
    });

    it("closes twice, dark and with nothing open, and then refuses every call", () => {
      for (const wiring of [undefined, {}]) {
        const { machine, model, leds, open } = litBench({}, wiring);
        leds.close();
        leds.close();
        near(model.peaks(), DARK);
        assert.deepEqual(machine.open, NOTHING_OPEN);
        for (const method of ["flush", "clear", "sleep", "wake", "reset", "poll", "setLevel"]) {
          assert.throws(() => leds[method](0, 0), /is closed/);
        }
        assert.throws(() => leds.patterns[0].play({}), /is closed/);
        open().close();
        assert.deepEqual(machine.violations, []);
      }
    });

    it("closes a chip that no longer answers", () => {
      const { machine, model, leds } = litBench();
      model.fault("nack");
      leds.close();
      assert.deepEqual(machine.open, NOTHING_OPEN);
      near(model.peaks(), DARK);
    });
  });

  describe("settings", () => {
    it("takes the largest current step that is not above what was asked", () => {
      const steps = [3.3, 6.7, 10, 13.3, 20, 26.7, 30, 40, 53.3, 60, 80, 120, 160];
      const { model, leds } = litBench();
      leds.setLevel(0, 255);
      leds.flush();
      steps.forEach((step, i) => {
        for (const current of [step, Math.min(160, (steps[i + 1] ?? 161) - 0.01)]) {
          leds.configure({ current });
          near([leds.current, model.peaks()[0]], [step, step]);
        }
      });
    });

    it("never passes the current that was asked, not even between two writes", () => {
      const { model, open } = bench();
      const highest = highestDuring(model, () => {
        const leds = open({ current: 7 });
        leds.setLevels(ALL.map(() => 255));
        for (const step of ["flush", "reset", "sleep", "wake"]) leds[step]();
      });
      near(Math.max(...highest), 6.7);
    });

    it("scans one, two or three columns", () => {
      const { model, leds } = litBench();
      for (const columns of [1, 2, 3]) {
        leds.configure({ columns });
        near(model.currents()[5], peak(RAMP[5]) * leds.duty);
        near(leds.duty, 0.9858 / columns, 1e-4);
        assert.equal(model.peaks().filter(Boolean).length, leds.channels);
        assert.throws(() => leds.setLevel(12 * columns, 1), RangeError);
      }
    });

    it("scales by DIM, and gates by LEDON unless allOn is set", () => {
      const { model, leds } = litBench();
      leds.setDim(4, 10);
      leds.setEnabled(7, false);
      leds.flush();
      near([model.peaks()[4], model.peaks()[7]], [peak(RAMP[4], 10), 0]);
      assert.deepEqual([leds.getDim(4), leds.getLevel(7)], [10, RAMP[7]]);
      leds.configure({ allOn: true });
      near(model.peaks()[7], peak(RAMP[7]));
    });

    it("takes levels up to 63 in exponential mode, and lets none wrap", () => {
      const { model, leds } = litBench();
      assert.throws(() => leds.configure({ exponential: true }), /at most 63.*not 248/);
      leds.setLevels([63, 32, ...DARK.slice(2)]);
      const highest = highestDuring(model, () => leds.configure({ exponential: true }));
      leds.flush();
      near(model.peaks()[0], 20);
      assert.ok(model.peaks()[1] > 0 && model.peaks()[1] < 8);
      assert.ok(
        highest[8] <= peak(RAMP[8]),
        "a level of the old picture was read on the new curve",
      );
      assert.throws(() => leds.setLevel(0, 64), /from 0 to 63/);
    });

    it("keeps the fields of one register apart, and reports them", () => {
      const { model, leds } = litBench();
      const written = new Map();
      model.onWrite = (register, value) => written.set(register, value);
      leds.configure({ allOn: true, undervoltage: { interrupt: false, threshold: 2.1 } });
      leds.configure({ current: 30, overheat: { protect: false }, clock: "master" });
      assert.deepEqual(
        [0x03, 0x05, 0x09, 0x0a].map((at) => written.get(at)),
        [0x28, 2, 0x27, 4],
      );
      assert.deepEqual(leds.configuration, {
        current: 30,
        columns: 3,
        allOn: true,
        exponential: false,
        clock: "master",
        undervoltage: { detect: true, protect: true, interrupt: false, threshold: 2.1 },
        overheat: { detect: true, protect: false, interrupt: true },
      });
      near(model.peaks()[9], peak(RAMP[9], 63, 30));
    });

    it("refuses bad input by name, and sends and changes nothing", () => {
      const parts = litBench();
      const { machine, leds, open } = parts;
      const mistakes = [
        [() => leds.setLevel(-1, 0), /channel must be a whole number from 0 to 35, not -1/],
        [() => leds.setLevel(36, 0), /channel .* not 36/],
        [() => leds.setLevel(0, 256), /level .* 0 to 255/],
        [() => leds.setLevel(0, 0.5), /level .* not 0.5/],
        [() => leds.setLevels([1, 2, NaN]), /level .* not NaN/],
        [() => leds.setLevels([1, 2], 35), /number of levels .* 0 to 1/],
        [() => leds.setLevels(7), /levels must be a list/],
        [() => leds.setDim(0, 64), /dim .* 0 to 63/],
        [() => leds.setEnabled(0, 1), /enabled must be true or false/],
        [() => leds.configure({ current: 3 }), /current .* 3.3 to 160 mA/],
        [() => leds.configure({ current: 40, columns: 4 }), /columns/],
        [() => leds.configure({ curent: 10 }), /did you mean "current"/],
        [() => leds.configure({ clock: "slave" }), /"own", "follower", "master"/],
        [() => leds.configure({ overheat: { threshold: 2 } }), /unknown overheat option/],
        [() => leds.configure({ undervoltage: { threshold: 2.5 } }), /one of 2, 2.1, 2.2, 2.3/],
        [() => open({ onfault() {} }), /did you mean "onFault"/],
        [() => open({ onFault: 1 }), /onFault must be a function/],
        [() => open({ enable: 25 }), /enable must be an object/],
        [() => open({ timer: undefined }), /timer must be/],
      ];
      for (const [mistake, message] of mistakes) {
        const refused = () => assert.throws(mistake, { name: "RangeError", message });
        assert.deepEqual(cost(machine, refused), [0, 0]);
      }
      leds.reset();
      assertRamp(parts);
    });
  });

  describe("bus cost", () => {
    it("is that of what changed, with the page remembered", () => {
      const { machine, leds } = litBench();
      const flush = (change) => cost(machine, () => (change(), leds.flush()));
      const dimAll = (dim) => ALL.forEach((channel) => leds.setDim(channel, dim));
      const fadeAll = (fade) => leds.setLevels(ALL.map(() => fade));
      assert.deepEqual(
        flush(() => leds.setLevels(RAMP)),
        [0, 0],
      );
      assert.deepEqual(
        flush(() => leds.setLevel(17, 1)),
        [1, 3],
      );
      assert.deepEqual(
        flush(() => (leds.setLevel(0, 1), leds.setLevel(35, 1))),
        [2, 6],
      );
      assert.deepEqual(
        flush(() => leds.setLevels([9, 9, 9], 3)),
        [1, 5],
      );
      assert.deepEqual(
        flush(() => fadeAll(100)),
        [1, 38],
      );
      assert.deepEqual(
        flush(() => dimAll(1)),
        [4, 48],
      );
      assert.deepEqual(
        flush(() => dimAll(2)),
        [1, 38],
      );
      assert.deepEqual(
        flush(() => (dimAll(3), fadeAll(3))),
        [4, 84],
      );
      assert.deepEqual(
        flush(() => (dimAll(4), fadeAll(4))),
        [1, 74],
      );
      assert.deepEqual(
        flush(() => leds.setLevel(17, 1)),
        [1, 3],
      );
      assert.deepEqual(
        flush(() => leds.setDim(17, 1)),
        [1, 3],
      );
      assert.deepEqual(
        cost(machine, () => leds.poll()),
        [4, 15],
      );
      assert.deepEqual(machine.violations, []);
    });
  });

  describe("the picture", () => {
    it("comes back after standby and after a reset", () => {
      for (const wiring of [undefined, {}]) {
        const parts = litBench({}, wiring);
        const { machine, model, leds } = parts;
        leds.setLevel(0, 99);
        leds.flush();
        leds.sleep();
        assert.deepEqual([model.awake, leds.running], [false, false]);
        leds.setLevel(0, RAMP[0]);
        assert.deepEqual(
          cost(machine, () => leds.flush()),
          [0, 0],
        );
        leds.wake();
        assertRamp(parts);
        leds.reset();
        assertRamp(parts);
      }
    });

    it("goes dark at the first write of clear, whatever the fast clear takes", () => {
      for (const switches of AW20036_SWITCHES) {
        const parts = litBench(switches);
        const { model, leds } = parts;
        const lit = [];
        model.onWrite = (register) => register === 0x04 && lit.push(...model.peaks());
        leds.clear();
        near(lit, DARK);
        near(model.peaks(), DARK);
        leds.setLevels(RAMP);
        leds.flush();
        assertRamp(parts);
      }
    });

    it("is what was asked after any calls and bus failures, at any burst length", () => {
      const channel = fc.nat(35);
      const step = fc.oneof(
        { weight: 4, arbitrary: fc.tuple(fc.constant("setLevel"), channel, fc.nat(255)) },
        fc.tuple(fc.constant("setDim"), channel, fc.nat(63)),
        fc.tuple(fc.constant("setEnabled"), channel, fc.boolean()),
        fc.tuple(fc.constant("configure"), fc.record({ current: fc.constantFrom(10, 20, 40) })),
        fc.tuple(fc.constant("configure"), fc.record({ clock: fc.constantFrom("own", "master") })),
        {
          weight: 4,
          arbitrary: fc.tuple(
            fc.constantFrom("flush", "flush", "sleep", "wake", "reset", "clear", "poll"),
          ),
        },
        {
          weight: 2,
          arbitrary: fc.tuple(fc.constant("fail"), fc.integer({ min: 1, max: 6 }), fc.nat(4)),
        },
      );
      const property = fc.property(
        fc.array(step, { maxLength: 60, size: "max" }),
        fc.constantFrom(undefined, 1, 2, 5, 32),
        fc.constantFrom(...AW20036_SWITCHES),
        (steps, burst, switches) => {
          const { machine, model, open } = bench({ ...switches, autoIncrement: burst !== 1 });
          const leds = open({ burst });
          const asked = ALL.map(() => ({ setLevel: 0, setDim: 63, setEnabled: true }));
          let current = 20;
          for (const [method, first, second] of steps) {
            if (method.startsWith("set")) asked[first][method] = second;
            if (method === "clear") for (const led of asked) led.setLevel = 0;
            if (method === "configure") current = first.current ?? current;
            try {
              if (method === "fail") machine.failWrite(first, second);
              else leds[method](first, second);
            } catch (error) {
              assert.ok(error instanceof BusError, error);
            }
          }
          machine.failWrite(0);
          leds.wake();
          leds.flush();
          const peaks = asked.map(
            (led) => +led.setEnabled * peak(led.setLevel, led.setDim, current),
          );
          near(model.peaks(), peaks);
          assert.deepEqual(machine.violations, []);
        },
      );
      fc.assert(property, { seed: 20036, numRuns: 300 });
    });
  });
});

import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { ADDRESSES, assertCurrents, bench, KINDS } from "../support/expander.js";
import { NOTHING_OPEN, RESET_PIN } from "../support/expander.js";

for (const kind of KINDS) {
  const { pins, ranges, drain, push } = kind;
  const last = pins.length - 1;
  const least = ranges[3];

  function drawAll(chip) {
    for (const pin of pins) chip.setLevel(pin, 10 + 15 * pin);
    chip.flush();
    return pins.map((pin) => (chip.current * (10 + 15 * pin)) / 255);
  }

  describe(`${kind.name} LED pins`, () => {
    it("shows each channel's level at its own pin", () => {
      for (const reading of kind.readings) {
        const rig = bench(kind, reading);
        assertCurrents(rig.model, drawAll(rig.open({ leds: pins })));
        rig.assertClean();
      }
    });

    it("refuses bad channels and levels, in silence on the bus", () => {
      const rig = bench(kind);
      const chip = rig.open({ leds: [0, last] });
      const cost = rig.cost(() => {
        for (const channel of [-1, last + 1, 0.5, "0"]) {
          assert.throws(() => chip.setLevel(channel, 1), /RangeError: channel must be/);
        }
        for (const level of [-1, 256, NaN]) {
          assert.throws(() => chip.setLevel(0, level), /RangeError: level must be/);
        }
        assert.throws(() => chip.setLevel(1, 1), /channel 1 is not an LED pin/);
        chip.flush();
      });
      assert.deepEqual(cost, [0, 0]);
    });

    it("sends all levels in one burst, one level in three bytes, and no unchanged frame", () => {
      const rig = bench(kind);
      const chip = rig.open({ leds: pins });
      const frame = () => rig.cost(() => drawAll(chip));
      assert.deepEqual(frame(), [1, pins.length + 2]);
      assert.deepEqual(frame(), [0, 0]);
      chip.setLevel(push, 1);
      assert.deepEqual(rig.cost(chip.flush.bind(chip)), [1, 3]);
    });

    it("keeps bursts inside the level registers, at either end", () => {
      const rig = bench(kind);
      const chip = rig.open({ leds: pins });
      for (const lit of [[0], [last], [0, last], pins.slice(-4)]) {
        chip.clear();
        for (const pin of lit) chip.setLevel(pin, 255);
        chip.flush();
        assertCurrents(rig.model, Object.fromEntries(lit.map((pin) => [pin, least])));
      }
      rig.assertClean();
    });

    it("works without auto-increment when bursts are off, and keeps to a burst limit", () => {
      for (const burst of [1, 4]) {
        const rig = bench(kind, { autoIncrement: burst > 1 });
        const chip = rig.open({ leds: pins, burst });
        assertCurrents(rig.model, drawAll(chip));
        chip.configure({ leds: [] });
        const all = (1 << pins.length) - 1;
        const outputs = new chip.DigitalBank({ pins: all, mode: chip.DigitalBank.Output });
        outputs.write(0x5a25);
        for (const pin of pins) assert.equal(rig.model.level(pin), (0x5a25 >> pin) & 1);
        outputs.close();
        for (const pin of pins) rig.model.drive(pin, (0xa51a >> pin) & 1);
        assert.equal(new chip.DigitalBank({ pins: all, mode: 0 }).read(), 0xa51a & all);
        assert.equal(Math.max(...rig.trace.map(({ write }) => write.length - 1)), burst);
        rig.assertClean();
      }
    });

    it("takes the widest range that is not above the current asked for", () => {
      const rig = bench(kind);
      const chip = rig.open({ leds: [0] });
      assert.equal(chip.current, least);
      chip.setLevel(0, 255);
      for (const range of ranges) {
        chip.configure({ current: Math.min(range + 5, ranges[0]) });
        assert.equal(chip.current, range);
        assertCurrents(rig.model, [range]);
      }
    });

    it("never passes the limit, even over a chip that was left at full current", () => {
      const rig = bench(kind);
      rig.poke([0x12, 0, 0], [0x20, ...pins.map(() => 20)]);
      const seen = rig.watchPeak();
      const chip = rig.open({ leds: pins, current: 20 });
      for (const pin of pins) chip.setLevel(pin, 255);
      chip.flush();
      chip.reset();
      rig.model.fault("power-cycle");
      rig.machine.run(25);
      chip.poll();
      assert.equal(seen.peak, ranges[2]);
    });

    it("lowers levels before it widens the range, and narrows it before it raises them", () => {
      const rig = bench(kind);
      const chip = rig.open({ leds: [0] });
      const seen = rig.watchPeak();
      for (const [level, current] of [
        [255, least],
        [60, ranges[0]],
        [255, least],
      ]) {
        chip.setLevel(0, level);
        chip.configure({ current });
      }
      assert.equal(seen.peak, least);
    });

    it("adds no unregulated low from construction to close, at any straps", () => {
      for (const address of ADDRESSES) {
        for (const resetWired of [false, true]) {
          const rig = bench(kind, { address, resetWired, leds: pins });
          for (let round = 0; round < 2; round++) {
            const chip = rig.open({ leds: [push] });
            chip.configure({ leds: pins });
            drawAll(chip);
            chip.configure({ leds: [push] });
            chip.close();
          }
          for (const pin of pins) assert.ok(!rig.model.history(pin).includes("low", 1));
          assertCurrents(rig.model, []);
          rig.assertClean();
        }
      }
    });

    it("does not light an LED in the widest range when it joins after a silent reset", () => {
      const rig = bench(kind);
      const chip = rig.open({ leds: [0] });
      rig.model.fault("power-cycle");
      rig.machine.run(25);
      chip.configure({ leds: pins });
      const picture = drawAll(chip);
      assertCurrents(rig.model, picture);
    });

    it("keeps push-pull and the range apart, though they share a register", () => {
      const rig = bench(kind);
      const chip = rig.open({ leds: [push], pushPull: true });
      chip.setLevel(push, 255);
      chip.configure({ current: ranges[1] });
      assert.equal(rig.model.pinState(drain), "high");
      chip.configure({ pushPull: false });
      assert.equal(rig.model.pinState(drain), "hi-z");
      assertCurrents(rig.model, { [push]: ranges[1] });
    });

    it("brings the picture back after a reset, a silent reset or a failed write", () => {
      for (const resetWired of [false, true]) {
        const rig = bench(kind, { resetWired });
        const chip = rig.open({ leds: pins });
        const picture = drawAll(chip);
        chip.reset();
        assertCurrents(rig.model, picture);
        assert.equal(chip.poll(), false);
        rig.model.fault("power-cycle");
        rig.machine.run(25);
        assert.equal(chip.poll(), true);
        assertCurrents(rig.model, picture);
        chip.clear();
        rig.machine.failWrite(1, 3);
        assert.throws(() => drawAll(chip), /does not answer/);
        chip.flush();
        assertCurrents(rig.model, picture);
        rig.assertClean();
      }
    });

    it("sleeps dark with its outputs working, and wakes to the latest levels", () => {
      const rig = bench(kind);
      const chip = rig.open({ leds: [0] });
      const output = new chip.Digital({ pin: push, mode: chip.Digital.Output });
      chip.setLevel(0, 51);
      chip.flush();
      chip.sleep();
      chip.setLevel(0, 255);
      chip.flush();
      output.write(1);
      assertCurrents(rig.model, []);
      assert.equal(rig.model.pinState(push), "high");
      chip.wake();
      assertCurrents(rig.model, [least]);
    });

    it("shuts down by its reset pin, and leaves the bus alone until it wakes", () => {
      const rig = bench(kind, { resetWired: true });
      const chip = rig.open({ leds: [0] });
      const input = new chip.Digital({ pin: push, mode: 0, edge: 3, onReadable() {} });
      chip.setLevel(0, 255);
      chip.shutDown();
      assert.equal(rig.machine.level(RESET_PIN), 0);
      const cost = rig.cost(() => {
        assert.throws(() => chip.flush(), /is shut down; call wake/);
        assert.throws(() => input.read(), /is shut down/);
        rig.machine.run(100);
      });
      assert.deepEqual(cost, [0, 0]);
      chip.wake();
      assertCurrents(rig.model, [least]);
      rig.assertClean();
      assert.throws(() => bench(kind).open().shutDown(), /needs the option reset/);
    });

    it("holds the reset pin low for long enough, though it is closed at once", () => {
      const rig = bench(kind, { resetWired: true });
      const chip = rig.open();
      chip.shutDown();
      chip.close();
      assert.ok(rig.machine.us - rig.trace.findLast(({ level }) => level === 0).us >= 1000);
      rig.assertClean();
    });

    it("shows what was asked after any calls and bus failures", () => {
      const pin = fc.constantFrom(...pins);
      const step = fc.oneof(
        fc.tuple(fc.constant("level"), pin, fc.nat(255)),
        fc.tuple(fc.constant("leds"), fc.subarray(pins)),
        fc.tuple(fc.constant("current"), fc.constantFrom(...ranges)),
        fc.tuple(fc.constant("failWrite"), fc.integer({ min: 1, max: 6 }), fc.nat(3)),
        fc.tuple(fc.constant("failRead"), fc.integer({ min: 1, max: 6 })),
        fc.tuple(fc.constantFrom("flush", "clear", "sleep", "wake", "poll")),
      );
      const runs = fc.property(
        fc.constantFrom(...kind.readings),
        fc.array(step, { maxLength: 30, size: "max" }),
        (reading, steps) => {
          const rig = bench(kind, { ...reading, leds: pins });
          const chip = rig.open({ leds: pins });
          let levels = new Map(pins.map((pin) => [pin, 0]));
          let current = least;
          for (const [name, a, b] of steps) {
            try {
              if (name === "level") {
                if (!levels.has(a)) continue;
                levels.set(a, b);
                chip.setLevel(a, b);
              } else if (name === "leds") {
                levels = new Map(a.map((pin) => [pin, levels.get(pin) ?? 0]));
                chip.configure({ leds: a });
              } else if (name === "current") chip.configure({ current: (current = a) });
              else if (name.startsWith("fail")) rig.machine[name](a, b);
              else {
                if (name === "clear") levels.forEach((_, pin) => levels.set(pin, 0));
                chip[name]();
              }
            } catch (error) {
              assert.match(error.message, /does not answer/);
            }
          }
          rig.machine.failWrite(0);
          rig.machine.failRead(0);
          chip.wake();
          const picture = pins.map((pin) => (current * (levels.get(pin) ?? 0)) / 255);
          assertCurrents(rig.model, picture);
          rig.assertClean();
        },
      );
      fc.assert(runs, { seed: 9523, numRuns: 80 });
    });
  });

  describe(`${kind.name} from start to close`, () => {
    it("releases the reset pin before the first transfer", () => {
      const rig = bench(kind, { resetWired: true });
      rig.open();
      assert.deepEqual([rig.trace[0].pin, rig.trace[0].level], [`gpio${RESET_PIN}`, 1]);
      rig.assertClean();
    });

    it("frees everything when no chip answers, and names the address and the pin", () => {
      const rig = bench(kind, { resetWired: true });
      const held = new RegExp(`0x5B does not answer.*${kind.resetPin} is high`);
      assert.throws(() => rig.open({ reset: undefined, interrupt: rig.interrupt }), held);
      rig.model.fault("nack");
      assert.throws(() => rig.open(), new RegExp(`0x5B.*${kind.resetPin} is wired to pin 25`));
      assert.deepEqual(rig.machine.open, NOTHING_OPEN);
    });

    it("can be made again after a failed start, and after closing twice", () => {
      const rig = bench(kind, { resetWired: true });
      const options = { leds: [0], interrupt: rig.interrupt };
      rig.machine.failWrite();
      assert.throws(() => rig.open(options), /does not answer/);
      for (let round = 0; round < 2; round++) {
        assert.deepEqual(rig.machine.open, NOTHING_OPEN);
        const chip = rig.open(options);
        const input = new chip.Digital({ pin: push, mode: 0, edge: 3, onReadable: assert.fail });
        rig.model.drive(push, round);
        chip.close();
        chip.close();
        rig.machine.run(100);
        assert.throws(() => input.read(), /is closed/);
        assert.throws(() => chip.setLevel(0, 1), /is closed/);
        assert.throws(() => new chip.Digital({ pin: drain, mode: 0 }), /is closed/);
        assert.equal(rig.model.interrupting, false);
        input.close();
      }
      assert.deepEqual(rig.machine.open, NOTHING_OPEN);
      rig.assertClean();
    });

    it("frees everything when the chip is gone at close", () => {
      const rig = bench(kind);
      const chip = rig.open({ interrupt: rig.interrupt });
      rig.model.fault("nack");
      chip.close();
      assert.deepEqual(rig.machine.open, NOTHING_OPEN);
      assert.match(rig.errors[0].message, /does not answer/);
    });

    it("refuses bad options before any byte, and holds nothing afterwards", () => {
      const rig = bench(kind);
      for (const [options, message] of [
        [{ led: [0] }, /did you mean "leds"/],
        [{ leds: [last + 1] }, /leds\[0\] must be/],
        [{ leds: 3 }, /leds must be a list/],
        [{ current: 5 }, new RegExp(`current must be a number from ${least} to ${ranges[0]} mA`)],
        [{ pushPull: 1 }, /pushPull must be/],
        [{ start: "warm" }, /start must be/],
        [{ interval: 0 }, /interval must be/],
      ]) {
        assert.throws(() => rig.open(options), message);
        assert.deepEqual(rig.machine.open, NOTHING_OPEN);
      }
      assert.deepEqual(rig.trace, []);
    });

    it("changes nothing when one of several settings is bad", () => {
      const rig = bench(kind);
      const chip = rig.open();
      assert.throws(() => chip.configure({ leds: [0], current: 99 }), RangeError);
      assert.throws(() => chip.configure({ curent: 20 }), /did you mean "current"/);
      assert.deepEqual(rig.cost(chip.flush.bind(chip)), [0, 0]);
    });

    it("leaves power rails alone across a restart, and darkens LEDs that were left on", () => {
      const rig = bench(kind, { address: 0x58 });
      rig.poke([0x11, 0x10], [0x02, 0x03, 0x03], [0x20, ...pins.map(() => 255)]);
      const led = kind.push2;
      rig.poke([0x13, 0xff & ~(1 << (led % 8))]);
      const before = pins.map((pin) => [rig.model.pinState(pin)]);
      assert.ok(rig.model.currents()[led] > 0);
      rig.model.clearHistory();
      const chip = rig.open();
      assertCurrents(rig.model, []);
      new chip.Digital({ pin: push, mode: chip.Digital.Output, initialValue: 1 });
      chip.close();
      assert.deepEqual(pins.map(rig.model.history, rig.model), before);
    });

    it("gives every pin its strap level when told to start with a reset", () => {
      for (const address of ADDRESSES) {
        const rig = bench(kind, { address, resetWired: address < 0x5a });
        const earlier = rig.open({ leds: pins });
        earlier.close();
        const chip = rig.open({ start: "reset" });
        for (const pin of pins) assert.equal(rig.model.level(pin), (chip.straps >> pin) & 1);
        assert.notEqual(rig.model.pinState(push), "sink");
        rig.assertClean();
      }
    });
  });
}

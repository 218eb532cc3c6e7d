import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { ADDRESSES, bench, INTERRUPT_READINGS, INTN, KINDS, listen } from "../support/expander.js";

for (const kind of KINDS) {
  const { pins, drain, drain2, push, push2 } = kind;

  function wired(switches = {}) {
    const rig = bench(kind, switches);
    for (const pin of pins) rig.model.drive(pin, 1);
    return { ...rig, chip: rig.open({ interrupt: rig.interrupt }), events: [] };
  }

  describe(`${kind.name} as Digital and DigitalBank`, () => {
    it("has the host's constants", () => {
      const { chip, machine } = wired();
      const modes = ["Input", "InputPullUp", "InputPullDown", "Output", "OutputOpenDrain"];
      for (const name of [...modes, "Rising", "Falling"]) {
        assert.equal(chip.Digital[name], machine.Digital[name], name);
      }
      for (const name of modes) assert.equal(chip.DigitalBank[name], machine.Digital[name]);
    });

    it("gives every pin each mode as the host does", () => {
      const rig = bench(kind);
      const { Digital } = rig.open();
      for (const pin of pins) {
        for (const [mode, high] of [
          [Digital.Output, "high"],
          [Digital.OutputOpenDrain, "hi-z"],
        ]) {
          const output = new Digital({ pin, mode });
          assert.equal(rig.model.pinState(pin), "low");
          const cost = rig.cost(() => output.write(true));
          assert.deepEqual([rig.model.pinState(pin), cost], [high, [1, 3]]);
          assert.deepEqual(rig.cost(output.write.bind(output, 1)), [0, 0]);
          output.write(0);
          assert.equal(rig.model.pinState(pin), "low");
          output.close();
          assert.equal(rig.model.pinState(pin), "hi-z");
        }
        const input = new Digital({ pin, mode: Digital.Input });
        for (const level of [0, 1]) {
          rig.model.drive(pin, level);
          assert.equal(input.read(), level);
        }
      }
      rig.assertClean();
    });

    it("refuses what the chip lacks and what the host refuses, in silence on the bus", () => {
      const { chip, cost } = wired();
      const { Digital, DigitalBank } = chip;
      chip.configure({ leds: [push2] });
      const output = new Digital({ pin: drain, mode: Digital.Output });
      const input = new Digital({ pin: push, mode: Digital.Input });
      const refuses = (options, message) =>
        assert.throws(() => new Digital({ pin: 0, mode: Digital.Input, ...options }), message);
      const used = cost(() => {
        for (const name of ["InputPullUp", "InputPullDown", "InputPullUpDown"]) {
          refuses({ mode: Digital[name] }, /RangeError: the chip has no pull resistors/);
        }
        for (const mode of [undefined, 7, Digital.ActiveLow]) refuses({ mode }, /mode must be/);
        for (const pin of [undefined, -1, pins.length]) refuses({ pin }, /pin must be/);
        refuses({ pin: push }, /is in use$/);
        refuses({ pin: push2 }, /is in use as an LED/);
        refuses({ onReadable() {} }, /needs an edge/);
        refuses({ onReadable: 1, edge: 1 }, /onReadable must be a function/);
        refuses({ format: "buffer" }, /format must be/);
        assert.throws(() => new DigitalBank({ pins: 0, mode: 0 }), /pins must be/);
        assert.throws(() => new DigitalBank({ pins: 1, bank: 1, mode: 0 }), /bank must be/);
        assert.throws(() => new DigitalBank({ pins: 1 | (1 << push), mode: 0 }), /in use/);
        assert.throws(() => chip.configure({ leds: [push] }), /in use/);
        assert.throws(() => chip.configure({ pushPull: false }), /open as an Output/);
        assert.throws(() => output.read(), /an output cannot be read/);
        assert.throws(() => input.write(1), /an input cannot be written/);
        assert.throws(() => (input.format = "buffer"), RangeError);
      });
      assert.deepEqual(used, [0, 0]);
      assert.equal(input.format, "number");
    });

    it("refuses a driven output on a port that was set to open drain", () => {
      const { Digital } = bench(kind).open({ pushPull: false });
      assert.throws(() => new Digital({ pin: drain, mode: Digital.Output }), /OutputOpenDrain/);
      new Digital({ pin: drain, mode: Digital.OutputOpenDrain });
    });

    it("never shows the opposite level when a pin becomes an output", () => {
      for (const address of ADDRESSES) {
        for (const pin of [drain, push]) {
          for (const [mode, initialValue, state] of [
            ["Output", 0, "low"],
            ["Output", 1, "high"],
            ["OutputOpenDrain", 0, "low"],
            ["OutputOpenDrain", 1, "hi-z"],
          ]) {
            for (const wasInput of [true, false]) {
              const rig = bench(kind, { address });
              const { Digital } = rig.open();
              if (wasInput) new Digital({ pin, mode: Digital.Input }).close();
              rig.model.clearHistory();
              new Digital({ pin, mode: Digital[mode], initialValue });
              const later = rig.model.history(pin).slice(1);
              assert.equal(rig.model.pinState(pin), state);
              assert.ok(later.every((shown) => shown === state || shown === "hi-z"));
            }
          }
        }
      }
    });

    it("keeps other pins floating when one output makes their port push-pull", () => {
      const rig = bench(kind);
      const chip = rig.open();
      new chip.Digital({ pin: drain, mode: chip.Digital.Output, initialValue: 1 });
      chip.reset();
      assert.equal(rig.model.pinState(drain), "high");
      assert.deepEqual(rig.model.history(drain2), ["hi-z"]);
    });

    it("does not latch an open drain that is held low from outside", () => {
      const rig = bench(kind);
      const { Digital } = rig.open();
      new Digital({ pin: drain, mode: Digital.OutputOpenDrain, initialValue: 1 });
      rig.model.drive(drain, 0);
      new Digital({ pin: drain2, mode: Digital.OutputOpenDrain }).write(1);
      assert.deepEqual(rig.model.history(drain), ["hi-z"]);
    });

    it("inverts values and edges with activeLow", () => {
      const { chip, model, events, press } = wired();
      const output = new chip.Digital({ pin: push, mode: chip.Digital.Output, activeLow: true });
      assert.equal(model.pinState(push), "high");
      output.write(1);
      assert.equal(model.pinState(push), "low");
      listen(chip, drain, events, { activeLow: true, edge: chip.Digital.Rising });
      press(drain, 0);
      press(drain, 1);
      assert.deepEqual(events, [[drain, 1]]);
    });

    it("calls a bank's onReadable on the bank, with the pins that had their edge", () => {
      const { chip, model, events, press } = wired();
      const [a, b] = [1 << drain, 1 << push];
      const target = {};
      const bank = new chip.DigitalBank({
        pins: a | b,
        mode: chip.DigitalBank.Input,
        rises: a,
        falls: a | b,
        target,
        onReadable(triggered) {
          events.push([this === bank && this.target === target, triggered, this.read()]);
        },
      });
      for (const level of [0, 1]) {
        model.drive(drain, level);
        press(push, level);
      }
      assert.deepEqual(events, [
        [true, a | b, 0],
        [true, a, a | b],
      ]);
    });

    it("frees a pin whose opening failed, and sends a failed write with the next", () => {
      const rig = bench(kind);
      const chip = rig.open();
      const { Digital } = chip;
      const options = { pin: push, mode: Digital.Output };
      rig.machine.failWrite();
      assert.throws(() => new Digital(options), /does not answer/);
      chip.flush();
      assert.deepEqual(rig.model.history(push), ["high"]);
      const output = new Digital(options);
      for (const accepted of [0, 2]) {
        rig.machine.failWrite(1, accepted);
        assert.throws(() => output.write(1), /does not answer/);
        output.write(accepted ? 0 : 1);
        assert.equal(rig.model.pinState(push), accepted ? "low" : "high");
        output.write(0);
      }
    });
  });

  describe(`${kind.name} interrupts`, () => {
    it("reports each change on each port", () => {
      for (const reading of INTERRUPT_READINGS) {
        const { chip, events, press, model, assertClean } = wired(reading);
        listen(chip, drain, events);
        listen(chip, push, events);
        for (const level of [0, 1]) {
          model.drive(drain, level);
          press(push, level);
        }
        assert.deepEqual(events.flat(), [drain, 0, push, 0, drain, 1, push, 1]);
        assert.equal(model.interrupting, false);
        assertClean();
      }
    });

    it("serves both ports with one read each, and uses no bus in between", () => {
      const { chip, cost, model, press, machine } = wired();
      let calls = 0;
      for (const pin of [drain, push]) listen(chip, pin, [], { onReadable: () => calls++ });
      model.drive(drain, 0);
      assert.deepEqual([cost(() => press(push, 0)), calls], [[2, 8], 2]);
      assert.deepEqual(cost(machine.run.bind(machine, 1000)), [0, 0]);
    });

    it("clears a request that was pending at the start, and invents no edge", () => {
      const rig = bench(kind);
      rig.poke([0x04, 0x03, 0x03]);
      for (const pin of pins) rig.press(pin, 0);
      assert.equal(rig.machine.level(INTN), 0);
      const chip = rig.open({ interrupt: rig.interrupt });
      assert.equal(rig.machine.level(INTN), 1);
      const events = [];
      listen(chip, push, events);
      rig.machine.run(100);
      assert.deepEqual(events, []);
    });

    it("polls gently while another device holds INTN low", () => {
      const { chip, machine, events, press, cost } = wired();
      listen(chip, push, events);
      machine.drive(INTN, 0);
      assert.ok(cost(() => machine.run(1000))[0] <= 15);
      press(push, 0, 150);
      machine.drive(INTN, undefined);
      press(push, 1, 150);
      assert.deepEqual(events.flat(), [push, 0, push, 1]);
      assert.deepEqual(cost(machine.run.bind(machine, 1000)), [0, 0]);
    });

    it("loses no change that comes while the interrupt is being cleared", () => {
      for (const reading of INTERRUPT_READINGS) {
        const { chip, model, events, press } = wired(reading);
        listen(chip, drain, events);
        listen(chip, push, events);
        // The first port changes once it has been read, while the second still holds INTN low.
        model.onRead = () => {
          model.onRead = undefined;
          model.drive(drain, 0);
        };
        press(push, 0, 20);
        press(drain, 1);
        assert.deepEqual(events.flat(), [push, 0, drain, 0, drain, 1]);
      }
    });

    it("reports an edge that a read of another pin took, but not from inside that read", () => {
      const { chip, model, machine, events } = wired();
      listen(chip, push, events);
      const other = new chip.Digital({ pin: push2, mode: chip.Digital.Input });
      model.drive(push, 0);
      other.read();
      assert.deepEqual([events, model.interrupting], [[], false]);
      machine.run(1);
      assert.deepEqual(events, [[push, 0]]);
    });

    it("polls without INTN, only while a pin listens, and heals a silent reset", () => {
      const rig = bench(kind, { address: 0x58 });
      rig.model.drive(push, 1);
      const events = [];
      const input = listen(rig.open({ interval: 50 }), push, events);
      rig.press(push, 0, 49);
      assert.deepEqual(events, []);
      rig.machine.run(2);
      rig.press(push, 1, 51);
      rig.model.fault("power-cycle");
      rig.machine.run(120);
      rig.press(push, 0, 51);
      assert.deepEqual(events.flat(), [push, 0, push, 1, push, 0]);
      input.close();
      assert.deepEqual(rig.cost(rig.machine.run.bind(rig.machine, 1000)), [0, 0]);
      rig.assertClean();
    });

    it("hands bus errors to onError, and has the edge when the chip is back", () => {
      for (const polled of [false, true]) {
        const rig = bench(kind);
        const events = [];
        listen(rig.open(polled ? {} : { interrupt: rig.interrupt }), push, events);
        rig.model.fault("nack", 1000);
        rig.press(push, 0, 1300);
        assert.deepEqual(events, [[push, 0]]);
        assert.ok(rig.errors.length > 0 && rig.errors.length < 20);
      }
    });

    it("goes on after a callback that throws, and skips a pin that a callback closed", () => {
      const { chip, model, events, errors, press } = wired();
      listen(chip, drain, events, {
        onReadable() {
          doomed.close();
          throw new Error("oops");
        },
      });
      const doomed = listen(chip, drain2, events);
      listen(chip, push, events);
      model.drive(drain, 0);
      model.drive(drain2, 0);
      press(push, 0);
      assert.deepEqual([events, errors.map(String)], [[[push, 0]], ["Error: oops"]]);
    });

    it("gives one event for each change, whatever else the program does", () => {
      const step = fc.tuple(
        fc.constantFrom(drain, push),
        fc.constantFrom("nothing", "read", "configure", "open", "poll", "failRead", "reset"),
      );
      const runs = fc.property(
        fc.constantFrom(...INTERRUPT_READINGS),
        fc.array(step, { maxLength: 12 }),
        (reading, steps) => {
          const { chip, model, machine, events } = wired(reading);
          const inputs = [drain, push].map((pin) => listen(chip, pin, events));
          const actions = {
            read: () => inputs.forEach((input) => input.read()),
            configure: () => chip.configure({ current: 20 }),
            open: () => listen(chip, push2, []).close(),
            poll: () => chip.poll(),
            failRead: () => machine.failRead(),
            reset: () => chip.reset(),
          };
          const expected = steps.map(([pin, action]) => {
            model.drive(pin, 1 - model.level(pin));
            actions[action]?.();
            machine.run(20);
            return [pin, model.level(pin)];
          });
          assert.deepEqual([events, model.interrupting], [expected, false]);
        },
      );
      fc.assert(runs, { seed: 9106, numRuns: 50 });
    });
  });
}

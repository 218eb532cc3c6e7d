/** A dip resets an expander without a word. Nothing that follows may harm an LED or fake an input. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { Finding } from "../../modules/base/chip.js";
import { ADDRESSES, assertCurrents, bench, KINDS, listen } from "../support/expander.js";

const SQUARE = { rise: 0, on: 256, fall: 0, off: 256 };

function assertNeverLow(model, pins) {
  for (const pin of pins) assert.ok(!model.history(pin).includes("low"), `${pin} was driven low`);
}

for (const kind of KINDS) {
  const { pins, ranges, drain, drain2, push, push2 } = kind;

  describe(`${kind.name} after a reset that nobody has seen`, () => {
    /** Each leaves `push` with a low latch that does not reach the pin. */
    const hiddenLows = {
      "an LED that was an output": (chip) => {
        new chip.Digital({ pin: push, mode: chip.Digital.Output }).close();
        chip.configure({ leds: [push] });
      },
      "an open drain that is let go": ({ Digital }) => {
        new Digital({ pin: push, mode: Digital.OutputOpenDrain, initialValue: 1 });
      },
      "an input": ({ Digital }) => new Digital({ pin: push, mode: Digital.Input }),
      "a pin of an earlier program": () => {},
    };
    for (const [name, prepare] of Object.entries(hiddenLows)) {
      it(`does not drive ${name} low with a write to its neighbour`, () => {
        const rig = bench(kind);
        rig.poke([0x05, 0x0f], [0x03, 0x00]);
        const chip = rig.open();
        prepare(chip);
        const output = new chip.Digital({ pin: push2, mode: chip.Digital.Output });
        rig.dip();
        rig.model.clearHistory();
        output.write(1);
        assertNeverLow(rig.model, [push]);
        assert.equal(rig.model.pinState(push2), "high");
      });
    }

    it("invents no edge, at any straps, whoever reads first and however it is wired", () => {
      for (const address of ADDRESSES) {
        for (const floating of [0, 1]) {
          for (const wired of [false, true]) {
            const rig = bench(kind, { address, floating });
            const chip = rig.open(wired ? { interrupt: rig.interrupt } : {});
            const events = [];
            for (const pin of [drain, push]) listen(chip, pin, events);
            const other = new chip.Digital({ pin: push2, mode: chip.Digital.Input });
            rig.dip();
            assert.equal(other.read(), floating);
            rig.machine.run(100);
            assert.deepEqual(events, []);
            chip.poll();
            rig.model.drive(push, 1 - floating);
            rig.machine.run(25);
            assert.deepEqual(events, [[push, 1 - floating]]);
          }
        }
      }
    });

    it("invents no edge when another pin is read every 5 ms through the dip", () => {
      const rig = bench(kind, { address: 0x58 });
      const chip = rig.open();
      const events = [];
      listen(chip, push, events, { edge: chip.Digital.Falling });
      const other = new chip.Digital({ pin: push2, mode: chip.Digital.Input });
      rig.machine.run(3);
      rig.model.fault("power-cycle");
      for (let i = 0; i < 20; i++) {
        try {
          assert.equal(other.read(), 1);
        } catch (error) {
          assert.match(error.message, /does not answer/);
        }
        rig.machine.run(5);
      }
      assert.deepEqual([events, chip.poll()], [[], true]);
    });

    it("invents no edge when another device pulls INTN low", () => {
      const rig = bench(kind, { address: 0x58 });
      const chip = rig.open({ interrupt: rig.interrupt });
      const events = [];
      listen(chip, push, events);
      rig.dip();
      rig.machine.drive(rig.interrupt.pin, 0);
      rig.machine.run(50);
      assert.deepEqual([events, chip.poll()], [[], true]);
    });

    it("invents no edge when an open drain's write gives the reset chip an input that asks", () => {
      const rig = bench(kind, { address: 0x58 });
      const chip = rig.open({ interrupt: rig.interrupt });
      const events = [];
      for (const pin of [drain, push]) listen(chip, pin, events);
      const output = new chip.Digital({ pin: drain2, mode: chip.Digital.OutputOpenDrain });
      rig.dip();
      output.write(1);
      rig.machine.run(10);
      assert.deepEqual([events, chip.poll()], [[], true]);
    });

    it("reads an input that has left the level at which the reset holds it", () => {
      const rig = bench(kind, { address: 0x58 });
      const { Digital } = rig.open();
      const input = new Digital({ pin: push, mode: Digital.Input });
      rig.model.drive(push, 0);
      assert.equal(input.read(), 0);
      rig.dip();
      rig.model.drive(push, 1);
      assert.equal(input.read(), 1);
    });

    it("is looked for by each poll, and by a read only where it could explain the level", () => {
      const rig = bench(kind, { address: 0x58 });
      const chip = rig.open();
      const input = new chip.Digital({ pin: push, mode: chip.Digital.Input });
      const costs = [1, 0].map((level) => {
        rig.model.drive(push, level);
        return rig.cost(() => input.read());
      });
      assert.deepEqual([...costs, rig.cost(() => chip.poll())].flat(), [1, 4, 2, 8, 1, 4]);
    });

    it("tells the next poll, once, whichever call has found it", () => {
      const finders = [
        (chip) => chip.configure({ current: 20 }),
        (chip) => chip.sleep(),
        (chip) => chip.wake(),
        (chip) => listen(chip, push, []),
        (_, input) => input.read(),
        (_, input) => input.close(),
      ];
      for (const find of finders) {
        const rig = bench(kind);
        const chip = rig.open({ leds: [0] });
        const input = new chip.Digital({ pin: push2, mode: chip.Digital.Input });
        rig.dip();
        find(chip, input);
        assert.equal(rig.model.pinState(0), "sink");
        rig.machine.run(100);
        assert.deepEqual([chip.poll(), chip.poll()], [true, false]);
      }
    });

    it("is not hidden by a change of set-up that it falls into", () => {
      const rig = bench(kind);
      const chip = rig.open({ leds: [push] });
      chip.setLevel(push, 255);
      chip.flush();
      // Just after the check, and so just before the register that it has read is written.
      rig.model.onRead = () => {
        rig.model.onRead = undefined;
        rig.model.fault("power-cycle");
      };
      assert.throws(() => chip.configure({ leds: [push, push2] }), /does not (keep|answer)/);
      rig.machine.run(25);
      assert.equal(chip.poll(), true);
      assertCurrents(rig.model, { [push]: ranges[3] });
    });

    it("tells the robot's next check, though sleep has mended it", () => {
      const rig = bench(kind);
      const chip = rig.openChip({ channels: pins });
      chip.restore("own");
      rig.dip();
      chip.sleep();
      assert.deepEqual([chip.check(), chip.check()], [Finding.lost, 0]);
    });

    it("gives the robot no press, though a button that is driven hard keeps its level", () => {
      const rig = bench(kind, { floating: 0 });
      const events = [];
      const onInput = (...event) => events.push(event);
      const chip = rig.openChip({ inputs: [push, push2], onInput });
      rig.model.drive(push2, 0);
      chip.restore("own");
      rig.dip();
      assert.equal(chip.service(), Finding.lost);
      chip.restore("own");
      assert.deepEqual([chip.check(), events], [0, []]);
    });
  });

  describe(`${kind.name} after a failed frame`, () => {
    it("shows the latest levels at the next poll, which otherwise leaves them to flush", () => {
      const rig = bench(kind);
      const chip = rig.open({ leds: [0, 1] });
      for (const pin of [0, 1]) chip.setLevel(pin, 255);
      chip.poll();
      assertCurrents(rig.model, []);
      rig.machine.failWrite();
      assert.throws(() => chip.flush(), /does not answer/);
      chip.setLevel(1, 0);
      assert.equal(chip.poll(), false);
      assertCurrents(rig.model, [ranges[3]]);
    });
  });
}

describe("AW9106 breathing and resets", () => {
  const [, kind] = KINDS;
  const leds = [0, 1, 2];

  function breathing() {
    const rig = bench(kind, { leds });
    return { ...rig, chip: rig.open({ leds, times: SQUARE }) };
  }

  const writes = {
    "an output": (_, output) => output.write(1),
    fadeIn: (chip) => chip.fadeIn(2),
    fadeOut: (chip) => chip.fadeOut(1),
  };
  for (const [name, write] of Object.entries(writes)) {
    it(`drives no LED pin low with ${name} after a dip`, () => {
      const { chip, model, machine, dip, watchPeak } = breathing();
      const output = new chip.Digital({ pin: 3, mode: chip.Digital.Output });
      chip.blink({ channels: [0] });
      chip.fadeIn(1);
      chip.fadeOut(2);
      dip();
      const seen = watchPeak();
      write(chip, output);
      assertNeverLow(model, leds);
      assert.deepEqual([seen.peak, machine.unavoidable, chip.poll()], [10, [], true]);
    });
  }

  const revivals = {
    "sleep and wake": ({ chip }) => (chip.sleep(), chip.wake()),
    reset: ({ chip }) => chip.reset(),
    "a dip": ({ chip, dip }) => (dip(), chip.poll()),
  };
  for (const [name, revive] of Object.entries(revivals)) {
    it(`keeps a blink that has finished dark through ${name}`, () => {
      const rig = breathing();
      rig.chip.blink();
      rig.chip.stopBlink({ finish: true });
      rig.machine.run(600);
      const seen = rig.watchPeak();
      revive(rig);
      rig.machine.run(100);
      assertCurrents(rig.model, []);
      assert.equal(seen.peak, 0);
    });
  }
});

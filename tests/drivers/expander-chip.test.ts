import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { Finding } from "../../modules/base/chip.js";
import { ADDRESSES, assertCurrents, bench, KINDS, NOTHING_OPEN } from "../support/expander.js";

for (const kind of KINDS) {
  const { pins, ranges, drain, drain2, push, push2 } = kind;

  function paint(chip) {
    for (const pin of pins) chip.levels[pin] = 255 - 9 * pin;
    chip.touch(0, pins.length - 1);
    return pins.map((pin) => chip.peakCurrent * chip.share(chip.levels[pin]));
  }

  describe(`${kind.name} as the robot's chip`, () => {
    it("shows levels in pin order, with one burst a frame", () => {
      const rig = bench(kind);
      const chip = rig.openChip({ channels: pins });
      assert.deepEqual(rig.trace, []);
      chip.restore("own");
      const picture = paint(chip);
      assert.deepEqual(rig.cost(chip.flush.bind(chip)), [1, pins.length + 2]);
      assertCurrents(rig.model, picture);
      assert.equal(chip.peakCurrent, ranges[2]);
      rig.model.fault("corrupt");
      chip.refresh();
      assertCurrents(rig.model, picture);
      chip.sleep();
      chip.refresh();
      assertCurrents(rig.model, []);
      chip.restore("own");
      assertCurrents(rig.model, picture);
      chip.close();
      assert.deepEqual(rig.machine.open, NOTHING_OPEN);
      rig.assertClean();
    });

    it("restores without an unregulated low, and leaves other pins alone", () => {
      for (const address of ADDRESSES) {
        for (const reading of kind.readings) {
          const rig = bench(kind, { address, leds: [drain, push], ...reading });
          const chip = rig.openChip({ channels: [drain, push], inputs: [drain2], current: 1 });
          const picture = paint(chip);
          chip.restore("own");
          chip.restore("own");
          assertCurrents(rig.model, { [drain]: picture[drain], [push]: picture[push] });
          assert.equal(chip.peakCurrent, ranges[3]);
          assert.equal(rig.model.history(push2).length, 1);
          assert.equal(rig.model.history(push).length, 2);
          rig.assertClean();
        }
      }
    });

    it("finds a silent reset with one read, whatever the pins are used for", () => {
      for (const use of [{ channels: pins }, { channels: [push] }, { inputs: pins }, {}]) {
        const rig = bench(kind);
        const chip = rig.openChip(use);
        assert.equal(chip.check(), Finding.lost);
        chip.restore("own");
        assert.equal(chip.check(), 0);
        rig.dip();
        const cost = rig.cost(() => assert.equal(chip.check(), Finding.lost));
        assert.deepEqual(cost, [1, 4]);
        chip.restore("own");
        assert.equal(chip.check(), 0);
      }
    });

    it("notices a reset in the middle of a restore", () => {
      for (const register of [0x06, 0x11, 0x20, 0x12]) {
        const rig = bench(kind);
        const chip = rig.openChip({ channels: pins });
        rig.model.onWrite = (written) => {
          if (written !== register) return;
          rig.model.onWrite = undefined;
          rig.model.fault("power-cycle");
        };
        assert.throws(() => chip.restore("own"), /does not (keep its set-up|answer)/);
        assert.equal(chip.check(), Finding.lost);
      }
    });

    it("reports inputs from service and from check, also across a restore", () => {
      const rig = bench(kind);
      const events = [];
      const onInput = (...event) => events.push(...event);
      const chip = rig.openChip({ inputs: [drain, push], onInput });
      chip.restore("own");
      assert.equal(chip.service(), 0);
      rig.press(drain, 0);
      rig.press(push, 0);
      assert.equal(rig.model.interrupting, true);
      const cost = rig.cost(() => assert.equal(chip.service(), Finding.served));
      assert.deepEqual([cost, rig.model.interrupting], [[2, 8], false]);
      rig.press(drain, 1);
      chip.check();
      rig.press(push, 1);
      chip.restore("own");
      chip.check();
      const first = drain < push ? [drain, 0, push, 0] : [push, 0, drain, 0];
      assert.deepEqual(events, [...first, drain, 1, push, 1]);
    });

    it("does not take the strap levels of a reset chip for pressed buttons", () => {
      const rig = bench(kind, { address: 0x58 });
      const events = [];
      const chip = rig.openChip({ inputs: [push], onInput: (...event) => events.push(event) });
      chip.restore("own");
      rig.dip();
      assert.equal(chip.service(), Finding.lost);
      chip.restore("own");
      chip.service();
      assert.deepEqual(events, []);
      rig.press(push, 0);
      chip.service();
      assert.deepEqual(events, [[push, 0]]);
    });

    it("refuses a pin that is both an LED and an input, and holds nothing", () => {
      const rig = bench(kind);
      assert.throws(() => rig.openChip({ channels: [1], inputs: [1] }), /pin 1 cannot be both/);
      assert.deepEqual(rig.machine.open, NOTHING_OPEN);
    });
  });
}

/** What the robot counts on: base/chip.ts. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { Finding } from "../../modules/base/chip.js";
import { ChipBench, CHIPS, onEveryBench } from "./chip-bench.js";
import { BURSTS, BUS, forEachSetting, KINDS, range, settingsOf } from "./subjects.js";

/** The longest that any of the chips takes to start, in ms. */
const POWER_ON = 20;

for (const subject of CHIPS) {
  const { channels, Model, address } = subject;
  const { faults } = new Model({ address }).facts;
  const always = (title, test, settings) => it(title, onEveryBench(subject, test, settings));

  describe(`the ${subject.name} as the robot runs it`, () => {
    it("sends nothing when it is made or closed, and frees its address", () => {
      const bench = new ChipBench(subject);
      assert.equal(bench.machine.open.i2c, 1);
      bench.chip.close();
      assert.equal(bench.machine.traffic.transactions, 0);
      bench.assertFree();
      bench.chip = new subject.Chip(bench.options);
      bench.light();
      assert.deepEqual(
        bench.cost(() => bench.chip.close()),
        [0, 0],
      );
      bench.assertFree();
    });

    it("refuses a channel that the chip lacks, and holds nothing afterwards", () => {
      const bench = new ChipBench(subject);
      bench.chip.close();
      for (const channel of [-1, channels]) {
        assert.throws(
          () => new subject.Chip({ ...bench.options, channels: [channel] }),
          RangeError,
        );
        bench.assertFree();
      }
    });

    it("refuses to restore something else that answers at its address", () => {
      for (const filler of [0x00, 0xff]) {
        class Stranger {
          write() {}
          writeRead = (_, into) => into.fill(filler);
        }
        const i2c = { io: Stranger, ...BUS, hz: 400_000, address };
        const { chip } = new ChipBench(subject, {}, { i2c });
        assert.throws(() => chip.restore("own"), new RegExp(`0x${address.toString(16)}`, "i"));
      }
    });

    always("joins later if it is missing at first, and rides out a silence", (bench) => {
      const { chip, model } = bench;
      model.fault("nack");
      bench.draw();
      assert.throws(() => chip.restore("own"), /does not answer/);
      model.endFault("nack");
      chip.restore("own");
      bench.assertPicture();

      model.fault("nack");
      bench.draw(1);
      for (const call of ["flush", "check", "refresh"]) assert.throws(() => chip[call](), call);
      model.endFault("nack");
      chip.flush();
      bench.assertPicture();
      assert.equal(chip.check(), 0);
    });

    always("is restored at once after a restore whose write failed, yet arrived", (bench) => {
      const { chip, machine } = bench.light();
      for (const nth of [1, 2, 3, 4]) {
        machine.failWrite(nth, 2);
        bench.attempt(() => chip.restore("own"));
        bench.mend();
        chip.restore("own");
        bench.assertPicture();
      }
    });

    always("finds a healthy chip well, in a few bytes, and not asking", (bench) => {
      const { chip, model } = bench.light();
      const [, bytes] = bench.cost(() => assert.equal(chip.check(), 0));
      assert.ok(bytes > 0 && bytes <= 32, `the check took ${bytes} bytes`);
      assert.equal(bench.asking, false);
      if (faults.includes("intn-stuck")) model.fault("intn-stuck");
      assert.equal(chip.service(), 0);
      bench.assertPicture();
    });

    always("finds a power cycle, even behind later frames, and is restored", (bench) => {
      const { chip, model, machine } = bench.light();
      for (const frames of [0, 2]) {
        model.fault("power-cycle");
        machine.run(POWER_ON);
        for (const variant of range(frames)) {
          bench.draw(variant + 1);
          bench.attempt(() => chip.flush());
          machine.run(20);
        }
        assert.ok(chip.check() & Finding.lost);
        chip.restore("own");
        bench.assertPicture();
        assert.equal(chip.check(), 0);
      }
    });

    always("mends scrambled levels with a refresh", (bench) => {
      bench.light().model.fault("corrupt");
      assert.throws(() => bench.assertPicture());
      bench.chip.refresh();
      bench.assertPicture();
    });

    always(
      "shows no change during a check and a refresh",
      (bench) => {
        const { chip } = bench.light();
        bench.watching(
          () => bench.assertPicture(),
          () => (chip.check(), chip.refresh()),
        );
      },
      BURSTS.slice(0, 3),
    );

    always(
      "never passes its limit while it takes over a chip that was left brighter",
      (bench) => {
        bench.chip.close();
        const before = new subject.Chip({ ...bench.options, current: 40 });
        before.levels.fill(before.codes[(before.codes.length - 1) >> 2]);
        before.restore("own");
        before.close();
        bench.chip = new subject.Chip({ ...bench.options, current: 10 });
        for (const led of bench.leds) bench.set(led, 1);
        const atFirst = Math.max(...bench.model.peaks(), 10);
        bench.watching(
          () => assert.ok(Math.max(...bench.model.peaks()) <= atFirst + 1e-9),
          () => bench.chip.restore("own"),
        );
        bench.assertPicture();
      },
      BURSTS.slice(0, 3),
    );

    always("is dark asleep, whatever is sent, and wakes with the newest picture", (bench) => {
      const { chip, model } = bench.light();
      chip.sleep();
      bench.assertDark();
      assert.equal(model.awake, subject.expander === true);
      bench.draw(1);
      chip.flush();
      chip.refresh();
      bench.assertDark();
      assert.equal(chip.check(), 0);
      chip.restore("own");
      bench.assertPicture();
    });

    for (const fault of ["undervoltage", "overheat"].filter((name) => faults.includes(name))) {
      always(`reports ${fault} while it lasts, and is restored afterwards`, (bench) => {
        const { chip, model, machine } = bench.light();
        model.fault(fault);
        machine.run(1);
        bench.assertDark();
        if (bench.asking) {
          assert.equal(chip.service(), Finding[fault] | Finding.served);
          assert.equal(bench.asking, false);
        }
        for (let round = 0; round < 2; round++) {
          assert.equal(chip.check() & ~Finding.lost, Finding[fault]);
          chip.restore("own");
          bench.draw(round);
          chip.flush();
          bench.assertDark();
        }
        model.endFault(fault);
        chip.restore("own");
        bench.assertPicture();
        assert.equal(chip.check(), 0);
      });
    }

    if (subject.expander) {
      it("reports inputs on both ports, for 2 transactions of 8 bytes", () =>
        forEachSetting(settingsOf(subject), (setting) => {
          const inputs = [0, channels - 1];
          const events = [];
          const options = { inputs, onInput: (pin, level) => events.push([pin, level]) };
          const bench = new ChipBench(subject, { ...setting, leds: [1, 2] }, options);
          for (const pin of inputs) bench.model.drive(pin, 1);
          bench.light();
          for (const level of [0, 1]) {
            for (const pin of inputs) bench.model.drive(pin, level);
            bench.machine.run(1);
            assert.equal(bench.asking, true);
            const cost = bench.cost(() => assert.equal(bench.chip.service(), Finding.served));
            assert.deepEqual(
              events.splice(0),
              inputs.map((pin) => [pin, level]),
            );
            assert.equal(bench.asking, false);
            // At this address a reset would raise them too, so a rise costs one more look.
            if (level === 0) assert.deepEqual(cost, [2, 8]);
          }
          bench.assertClean();
        }));
    } else {
      always(
        "leads a follower's clock, and frees the line when it sleeps",
        (bench) => {
          const { machine, chip } = bench;
          const other = new Model({ address: address + 1 });
          machine.attach(other, { ...BUS, clockLine: "sync" });
          const i2c = { ...bench.i2c, address: other.address };
          const second = new subject.Chip({ ...bench.options, i2c });
          bench.draw();
          second.levels.set(chip.levels);
          for (const [master, follower] of [
            [chip, second],
            [second, chip],
          ]) {
            master.restore("master");
            follower.restore("follower");
            bench.assertPicture();
            bench.assertCurrents(other.currents());
            assert.deepEqual([master.check(), follower.check()], [0, 0]);
            follower.sleep();
            master.sleep();
          }
          bench.assertClean();
          chip.restore("follower");
          // With both asleep, the line is silent, and a follower would be starved.
          assert.equal(machine.violations.splice(0)[0].kind, "no-clock");
        },
        BURSTS,
      );
    }
  });
}

// The two expanders differ only in registers that one of them forbids, and are left out.
describe("a chip that shares its address and its ID with another kind", () => {
  for (const [name, found] of [
    ["AW20036", "AW9818"],
    ["AW9818", "AW20036"],
  ]) {
    it(`is not taken for an ${name} if it is an ${found}`, () => {
      const { Chip } = CHIPS.find((chip) => chip.name.startsWith(name));
      const { chip } = new ChipBench({ ...KINDS[found], Chip }, { leds: [0] });
      assert.throws(() => chip.restore("own"), new RegExp(`${name} at 0x`));
    });
  }
});

/** An input's edge arrives in time, whatever else the program does and whichever read fails. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { bench, KINDS, listen, NOTHING_OPEN } from "../support/expander.js";
import { startRobot } from "../support/robot.js";

function fail(message) {
  return () => {
    throw new Error(message);
  };
}

for (const kind of KINDS) {
  const { drain, drain2, push, push2 } = kind;

  describe(`${kind.name} without INTN`, () => {
    const chores = {
      "opens and closes an output": ({ Digital }) =>
        new Digital({ pin: drain2, mode: Digital.Output }).close(),
      "opens and closes a listener": (chip) => listen(chip, drain2, []).close(),
      configures: (chip) => chip.configure({ current: 20 }),
      "takes the edges of the other port": (_, rig, input) => {
        rig.model.drive(drain, 1 - rig.model.level(drain));
        input.read();
      },
    };
    for (const [name, chore] of Object.entries(chores)) {
      it(`reports each change within its interval while the program ${name}`, () => {
        const rig = bench(kind);
        const chip = rig.open();
        const events = [];
        listen(chip, push, events);
        const input = listen(chip, drain, []);
        rig.machine.Timer.repeat(() => chore(chip, rig, input), 10);
        for (let change = 0; change < 20; change++) {
          rig.press(push, change & 1, 23);
          assert.deepEqual(events.splice(0), [[push, change & 1]]);
        }
        rig.assertClean();
      });
    }

    it("polls on time after one failure, and seldom while the chip is gone", () => {
      const rig = bench(kind);
      const events = [];
      listen(rig.open(), push, events);
      rig.machine.failRead();
      rig.press(push, 0, 42);
      assert.deepEqual([events, rig.errors.length], [[[push, 0]], 1]);
      rig.model.fault("nack", 1000);
      rig.machine.run(1000);
      assert.equal(rig.errors.length, 1 + 7);
      rig.machine.run(250);
      assert.equal(rig.cost(() => rig.machine.run(200))[0], 2 * 10);
    });

    it("makes one poll, not many, after a call that has held the timers back", () => {
      const rig = bench(kind);
      listen(rig.open(), push, []);
      rig.machine.Timer.delay(400);
      assert.deepEqual(
        rig.cost(() => rig.machine.run(10)),
        [2, 8],
      );
    });
  });

  describe(`${kind.name} with a rotary encoder`, () => {
    /** What a bank reads after each of its edges, for a turn through `phases` of 2 ms each. */
    function turn(phases, wired) {
      const rig = bench(kind);
      const { DigitalBank } = rig.open(wired ? { interrupt: rig.interrupt } : {});
      const pins = (1 << push) | (1 << push2);
      const seen = [];
      function onReadable() {
        const levels = this.read();
        seen.push(((levels >> push) & 1) + 2 * ((levels >> push2) & 1));
      }
      new DigitalBank({ pins, mode: DigitalBank.Input, rises: pins, falls: pins, onReadable });
      for (const phase of phases) {
        rig.model.drive(push, phase & 1);
        rig.press(push2, phase >> 1, 2);
      }
      return seen;
    }

    it("sees each phase of a fast turn with INTN, and few of them without", () => {
      const phases = Array(10).fill([2, 0, 1, 3]).flat();
      assert.deepEqual(turn(phases, true), phases);
      assert.ok(turn(phases, false).length <= 4);
    });
  });

  describe(`${kind.name} with a read that clears INTN and then fails`, () => {
    const readers = {
      "the interrupt": () => {},
      "another pin": (_, other) => assert.throws(() => other.read(), /does not answer/),
      "a poll": (chip) => assert.throws(() => chip.poll(), /does not answer/),
    };
    for (const [name, read] of Object.entries(readers)) {
      it(`reads again after ${name}, and then rests`, () => {
        const rig = bench(kind);
        const chip = rig.open({ interrupt: rig.interrupt });
        const events = [];
        listen(chip, push, events);
        const other = new chip.Digital({ pin: push2, mode: chip.Digital.Input });
        rig.model.drive(push, 0);
        rig.machine.Timer.delay(2);
        rig.machine.failRead(name === "a poll" ? 2 : 1, Infinity);
        read(chip, other);
        rig.machine.run(1);
        assert.deepEqual([events, rig.model.interrupting], [[], false]);
        rig.machine.run(6);
        assert.deepEqual(events, [[push, 0]]);
        assert.deepEqual(rig.cost(rig.machine.run.bind(rig.machine, 1000)), [0, 0]);
      });
    }

    it("goes on with a rebuild that failed, since a reset chip cannot ask", () => {
      const rig = bench(kind);
      const chip = rig.open({ interrupt: rig.interrupt });
      const events = [];
      listen(chip, push, events);
      rig.dip();
      rig.machine.failWrite();
      assert.throws(() => chip.poll(), /does not answer/);
      rig.press(push, 0, 10);
      assert.deepEqual([events, chip.poll()], [[[push, 0]], true]);
    });

    for (const asleep of [false, true]) {
      it(`gives a robot that is ${asleep ? "asleep" : "awake"} its press`, () => {
        const rig = startRobot({
          version: 1,
          buses: [{ sda: 21, scl: 22 }],
          chips: [{ name: "panel", kind: kind.name, address: "0x5B", interrupt: 26 }],
          leds: [{ chip: "panel", type: "single", count: 1 }],
          zones: [{ name: "panel" }],
          buttons: [{ name: "action", chip: "panel", pin: push }],
        });
        const [model] = rig.emulated.chips;
        if (asleep) rig.robot.sleep();
        rig.run(50);
        rig.machine.failRead(1, Infinity);
        for (const level of [0, 1]) {
          model.drive(push, level);
          rig.run(100);
        }
        const told = rig.events.map(({ event, pressed }) => pressed ?? event);
        assert.deepEqual(told.toSorted(), [false, "fault", "recovered", true]);
      });
    }
  });

  describe(`what the onReadable of an ${kind.name} pin throws`, () => {
    for (const wired of [false, true]) {
      function pressed(options, onReadable) {
        const rig = bench(kind);
        const chip = rig.open({ ...(wired && { interrupt: rig.interrupt }), ...options });
        const events = [];
        listen(chip, drain, [], { onReadable: () => onReadable(chip) });
        listen(chip, push, events);
        for (const pin of [drain, push]) rig.model.drive(pin, 0);
        return { ...rig, events };
      }
      const when = wired ? "on INTN" : "in a poll";

      it(`reaches the host ${when} without onError, and costs no other pin its edge`, () => {
        const { machine, events } = pressed({ onError: undefined }, fail("oops"));
        assert.throws(() => machine.run(30), /oops/);
        assert.deepEqual(events, [[push, 0]]);
      });

      it(`reaches the host ${when} if onError throws in its turn`, () => {
        const { machine } = pressed({ onError: fail("worse") }, fail("oops"));
        assert.throws(() => machine.run(30), /worse/);
      });

      it(`reaches onError ${when}, though it has closed the chip`, () => {
        const { machine, errors } = pressed({}, (chip) => (chip.close(), fail("oops")()));
        machine.run(30);
        assert.deepEqual([errors.map(String), machine.open], [["Error: oops"], NOTHING_OPEN]);
      });
    }
  });
}

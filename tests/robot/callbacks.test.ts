/** A listener may do anything with the robot, so it must never run in the middle of its work. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { defineEffect } from "../../modules/index.js";
import { a2, assertShows, LED, startRobot } from "../support/robot.js";

const MASTER = 0x3a;
const CHEST = 0x38;
const BLUE = { zone: "all", effect: "solid", color: "blue" };
const NOTHING_OPEN = { i2c: 0, pins: 0, serial: 0, timers: 0 };

function lit(options = {}) {
  const rig = startRobot(a2(), options);
  rig.robot.play(BLUE);
  rig.run(100);
  return rig;
}

describe("callbacks", () => {
  for (const call of ["sleep", "selftest"]) {
    it(`come after ${call} has returned, for the faults that it finds`, () => {
      const rig = lit();
      rig.emulated.unplug("chest");
      rig.robot[call]();
      assert.equal(rig.events.length, 0);
      rig.run(0);
      assert.deepEqual([rig.events[0].kind, rig.events[0].address], ["nack", CHEST]);
    });
  }

  it("may put the robot to sleep when a follower fails while its master is mended", () => {
    const rig = lit();
    rig.robot.onEvent = ({ kind }) => kind === "nack" && rig.robot.sleep();
    rig.emulated.fault({ fault: "overheat", address: MASTER, for: 5 });
    rig.run(2);
    rig.emulated.fault({ fault: "nack", address: CHEST, for: 40 });
    rig.run(2000);
    assert.equal(rig.robot.status().asleep, true);
    assert.equal(rig.emulated.totalCurrent(), 0);
    assert.deepEqual(rig.emulated.violations, []);
  });

  it("may close the robot when a self-test is replaced", () => {
    const rig = lit();
    rig.robot.selftest({ onDone: rig.close });
    rig.robot.selftest();
    rig.run(1000);
    assert.deepEqual(rig.machine.open, NOTHING_OPEN);
  });

  it("end with the one that closes the robot, even if more were waiting", () => {
    const rig = lit();
    let calls = 0;
    rig.robot.onEvent = () => (calls++, rig.close());
    for (const address of [MASTER, CHEST]) rig.emulated.fault({ fault: "overheat", address });
    rig.run(1000);
    assert.equal(calls, 1);
    assert.deepEqual(rig.machine.open, NOTHING_OPEN);
  });

  it("may throw what has no text", () => {
    const rig = lit();
    const onDone = () => {
      throw Object.create(null);
    };
    rig.robot.play({ ...BLUE, duration: 10, onDone });
    rig.run(100);
    assert.equal(rig.events[0].error, "onDone threw: an object");
  });

  it("tell of an effect that throws after its play has ended", () => {
    const late = defineEffect({
      name: "late",
      description: "For a test.",
      options: {},
      color(time) {
        if (time > 200) throw new Error("boom");
        return 0;
      },
    });
    const rig = lit({ effects: [late] });
    const playing = rig.robot.play({ zone: "all", effect: "late", priority: 1 });
    rig.run(100);
    playing.stop(1000);
    rig.run(200);
    assert.deepEqual(rig.events, [{ event: "error", effect: "late", error: "boom" }]);
    assertShows(rig, LED.base, [0, 0, 255]);
  });

  it("find the robot closed to every call, once it is", () => {
    const { robot, close } = lit();
    close();
    for (const call of ["play", "stop", "update", "pixel", "state", "warn", "clear", "show"]) {
      assert.throws(() => robot[call]("idle"), /the robot is closed/);
    }
  });

  it("must be functions", () => {
    assert.throws(() => lit().robot.selftest({ onDone: "later" }), /onDone must be a function/);
    assert.throws(() => lit({ onEvent: [] }), /onEvent must be a function/);
  });
});

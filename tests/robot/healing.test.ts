import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { AW20036_SWITCHES } from "../../modules/emulator/index.js";
import { exampleBoard } from "../support/board-file.js";
import { a2, assertNear, assertShows, LED, startRobot } from "../support/robot.js";

const MASTER = 0x3a;
const CHEST = 0x38;
const COLOR = { zone: "all", effect: "solid", color: "#204080" };

function lit(file = a2(), emulator = {}) {
  const rig = startRobot(file, { emulator });
  rig.robot.play(COLOR);
  rig.run(100);
  return rig;
}

const told = ({ events }) => events.map(({ event, kind, address }) => [event, kind, address]);
const clocks = ({ robot }) => robot.status().chips.map(({ clock }) => clock);

function withInterrupts(pins) {
  return a2({ chips: a2().chips.map((chip, i) => ({ ...chip, interrupt: pins[i] })) });
}

describe("self-healing", () => {
  const KINDS = {
    undervoltage: "undervoltage",
    overheat: "overheat",
    nack: "nack",
    "power-cycle": "reset",
  };
  const wirings = {
    "one INTN": a2(),
    "an INTN each": withInterrupts([26, 27, 32, 34]),
    "no INTN": withInterrupts([]),
  };
  for (const [wiring, file] of Object.entries(wirings)) {
    for (const [fault, kind] of Object.entries(KINDS)) {
      it(`reports ${fault} once and restores the picture, with ${wiring}`, () => {
        for (const address of [MASTER, CHEST]) {
          for (const AW20036 of AW20036_SWITCHES) {
            const rig = lit(file, { switches: { AW20036 } });
            const picture = rig.picture();
            rig.emulated.fault({ fault, address, for: 900 });
            rig.run(900 + 500);
            assert.deepEqual(rig.picture(), picture);
            assert.deepEqual(told(rig), [
              ["fault", kind, address],
              ["recovered", undefined, address],
            ]);
            assert.deepEqual(clocks(rig), ["master", "follower", "follower", "follower"]);
            assert.deepEqual(rig.emulated.violations, []);
          }
        }
      });
    }
  }

  it("finds every chip that asks on the shared line, at once", () => {
    const rig = lit();
    for (const address of [0x3b, 0x39]) rig.emulated.fault({ fault: "overheat", address, for: 50 });
    rig.run(3);
    assert.deepEqual(told(rig), [
      ["fault", "overheat", 0x3b],
      ["fault", "overheat", 0x39],
    ]);
    assert.equal(rig.machine.level(26), 1);
  });

  it("mends scrambled levels of any kind of chip within 2 s", () => {
    const rig = lit(exampleBoard("five-chips"));
    const picture = rig.picture();
    for (const chip of rig.emulated.chips) chip.fault("corrupt");
    assert.notDeepEqual(rig.picture(), picture);
    rig.run(2000);
    assert.deepEqual(rig.picture(), picture);
  });

  it("lets the followers carry on with their own clocks without the master, and rejoin", () => {
    const rig = startRobot();
    rig.robot.play({ zone: "all", effect: "rainbow" });
    rig.run(100);
    rig.emulated.unplug("left-eye");
    rig.run(200);
    assert.deepEqual(clocks(rig).slice(1), ["own", "own", "own"]);
    const before = rig.led(LED.base);
    rig.run(500);
    assert.notDeepEqual(rig.led(LED.base), before);
    rig.emulated.plugIn("left-eye");
    rig.run(500);
    assert.deepEqual(clocks(rig), ["master", "follower", "follower", "follower"]);
    assert.deepEqual(rig.emulated.violations, []);
  });

  for (const absent of ["left-eye", "chest"]) {
    it(`boots without ${absent}, reports it, and takes it in when it comes`, () => {
      const rig = lit(a2(), { absent: [absent] });
      assertShows(rig, LED.base, [0x20, 0x40, 0x80]);
      const { kind, chip, error } = rig.events[0];
      assert.deepEqual([kind, chip], ["missing", absent]);
      assert.match(error, /AW20036 at 0x3. does not answer/);
      assert.equal(rig.robot.status().chips.find((it) => it.chip === absent).health, "missing");
      rig.run(10_000);
      rig.emulated.plugIn(absent);
      rig.run(500);
      for (const led of Object.values(LED)) assertShows(rig, led, [0x20, 0x40, 0x80]);
      assert.deepEqual(
        rig.events.map(({ event }) => event),
        ["fault", "recovered"],
      );
      assert.deepEqual(rig.emulated.violations, []);
    });
  }

  it("keeps the others at full frame rate while a dead chip costs a time-out each try", () => {
    const rig = startRobot(a2(), { emulator: { switches: { AW20036: { nack: "timeout" } } } });
    rig.robot.play({ zone: "all", effect: "rainbow" });
    rig.emulated.fault({ fault: "nack", address: CHEST });
    assertNear(rig.framesIn(10_000), 500, 2);
    const { chips, lateFrames } = rig.robot.status();
    assert.equal(lateFrames, 0);
    assert.deepEqual([chips[2].health, chips[2].faults], ["nack", 1]);
    assert.ok(chips[2].errors > 5 && chips[2].errors < 50);
  });

  it("sends a still picture again after one failed write, without resetting the master", () => {
    const rig = lit();
    rig.emulated.chips[1].onWrite = () => assert.ok(rig.emulated.chips[1].awake);
    rig.machine.failWrite();
    rig.robot.play({ ...COLOR, color: "red" });
    rig.run(50);
    assertShows(rig, LED.leftEye, [255, 0, 0]);
  });

  it("polls while INTN is stuck, without spinning, and still finds a fault", () => {
    const rig = lit();
    rig.emulated.fault({ fault: "intn-stuck", address: CHEST, for: 3000 });
    rig.run(100);
    assert.deepEqual(rig.robot.status().stuck, [26]);
    rig.machine.resetTraffic();
    rig.run(1000);
    assert.ok(rig.machine.busyUs < 20_000);
    rig.emulated.fault({ fault: "overheat", address: 0x39, for: 200 });
    rig.run(2200);
    assert.deepEqual(told(rig), [
      ["fault", "intn-stuck", undefined],
      ["fault", "overheat", 0x39],
      ["recovered", undefined, 0x39],
      ["recovered", "intn-stuck", undefined],
    ]);
  });

  for (const address of [MASTER, CHEST]) {
    it(`shows a breath within 2 s of a reset of ${address}, and hands it back to the chips`, () => {
      const [rig, sound] = [startRobot(), startRobot()];
      for (const it of [rig, sound]) it.robot.state("idle");
      rig.machine.at(1000, () => rig.emulated.fault({ fault: "power-cycle", address }));
      for (let time = 1500; time < 9000; time += 250) {
        for (const it of [rig, sound]) it.machine.runUntil(time);
        assertNear(rig.picture(), sound.picture(), 0.2, `at ${time}`);
      }
      assert.equal(rig.framesIn(5000), 0);
    });
  }

  for (const state of ["idle", "off"]) {
    it(`takes under 1 % of the bus for the checks of the ${state} state`, () => {
      const rig = startRobot();
      rig.robot.state(state);
      rig.run(2000);
      rig.machine.resetTraffic();
      rig.run(16_000);
      assert.ok(rig.machine.busyUs > 0 && rig.machine.busyUs < 160_000, `${rig.machine.busyUs} us`);
    });
  }

  it("sends no frame to a follower whose master was reset while it woke", () => {
    const rig = startRobot();
    rig.robot.play({ zone: "all", effect: "rainbow" });
    rig.robot.play({ zone: "left-eye", effect: "breathe", priority: 1, hardware: true });
    rig.run(100);
    rig.robot.sleep();
    const last = rig.emulated.chips[3];
    last.onWrite = () => {
      last.onWrite = undefined;
      rig.emulated.fault({ fault: "power-cycle", address: MASTER });
    };
    rig.robot.wake();
    rig.run(1000);
    assert.deepEqual(rig.emulated.violations, []);
    assert.deepEqual(clocks(rig), ["master", "follower", "follower", "follower"]);
  });

  for (const end of ["sleep", "close"]) {
    it(`darkens a chip on ${end} though its next try is not due`, () => {
      const rig = lit();
      rig.emulated.fault({ fault: "nack", address: MASTER, for: 1500 });
      rig.run(1501);
      assert.equal(rig.robot.status().chips[0].health, "nack");
      rig.robot[end]();
      assert.equal(rig.emulated.totalCurrent(), 0);
      assert.deepEqual(rig.emulated.violations, []);
    });
  }

  it("puts a follower that has just missed a write to sleep before its master", () => {
    const rig = lit();
    rig.emulated.fault({ fault: "nack", address: CHEST, for: 10 });
    rig.robot.play({ ...COLOR, color: "red" });
    rig.run(12);
    rig.robot.sleep();
    assert.deepEqual([rig.emulated.violations, rig.emulated.unavoidable], [[], []]);
  });

  it("mends an expander that is reset while asleep, so that its buttons still work", () => {
    const rig = lit(exampleBoard("five-chips"));
    rig.robot.sleep();
    rig.run(1000);
    rig.emulated.fault({ fault: "power-cycle", address: 0x5b });
    rig.run(500);
    rig.emulated.press("action", true);
    rig.run(2000);
    assert.deepEqual(
      rig.events.map(({ event }) => event),
      ["fault", "recovered", "button"],
    );
    assert.equal(rig.emulated.totalCurrent(), 0);
    assert.deepEqual(rig.emulated.violations, []);
  });

  it("does not take a hot chip for recovered because it went to sleep", () => {
    const rig = lit();
    rig.emulated.fault({ fault: "overheat", address: CHEST, for: 3000 });
    rig.run(100);
    rig.robot.sleep();
    rig.run(1000);
    rig.robot.wake();
    rig.run(1000);
    assert.deepEqual(told(rig), [["fault", "overheat", CHEST]]);
    rig.run(1500);
    assert.deepEqual(told(rig).slice(1), [["recovered", undefined, CHEST]]);
  });

  it("survives a listener that throws", () => {
    const rig = lit();
    const heard = [];
    rig.robot.onEvent = ({ event }) => {
      heard.push(event);
      throw new Error("oops");
    };
    rig.emulated.fault({ fault: "overheat", address: CHEST, for: 100 });
    rig.run(600);
    assert.deepEqual(heard, ["fault", "error", "recovered", "error"]);
  });
});

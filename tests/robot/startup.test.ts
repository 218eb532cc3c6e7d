import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { EmulatedBoard } from "../../modules/emulator/index.js";
import { DRIVERS, resolveBoard, Robot } from "../../modules/index.js";
import { exampleBoard } from "../support/board-file.js";
import { a2, assertShows, LED, startRobot } from "../support/robot.js";

const NOTHING_OPEN = { i2c: 0, pins: 0, serial: 0, timers: 0 };
const BLUE = { zone: "all", effect: "solid", color: "blue" };

function withPins(pins) {
  return a2({ chips: a2().chips.map((chip, i) => ({ ...chip, ...pins(i) })) });
}

/** Notes each chip's name as it wakes or falls asleep. */
function watchWaking({ emulated, board }) {
  const order = [];
  emulated.chips.forEach((chip, i) => {
    let awake = chip.awake;
    chip.onWrite = () => {
      if (chip.awake !== awake) order.push(board.chips[i].name);
      awake = chip.awake;
    };
  });
  return order;
}

describe("the robot's start and end", () => {
  const wirings = {
    "one HWEN for all": () => ({}),
    "one HWEN each": (i) => ({ enable: [4, 13, 14, 27][i] }),
    "no HWEN": () => ({ enable: undefined }),
  };
  for (const [name, pins] of Object.entries(wirings)) {
    it(`brings four chips up on one clock, with ${name}`, () => {
      const rig = startRobot(withPins(pins));
      rig.robot.play(BLUE);
      rig.run(1000);
      for (const led of Object.values(LED)) assertShows(rig, led, [0, 0, 255]);
      const roles = rig.robot.status().chips.map(({ clock }) => clock);
      assert.deepEqual(roles, ["master", "follower", "follower", "follower"]);
      assert.deepEqual([rig.events, rig.emulated.violations], [[], []]);
    });
  }

  it("takes over chips that still run another program's patterns and master", () => {
    const other = withPins((i) => ({ enable: undefined, clock: i === 2 ? "master" : "follower" }));
    const rig = startRobot(other);
    rig.robot.state("idle");
    rig.run(1500);
    // The microcontroller restarts: it lets go of everything, and the chips hear nothing of it.
    for (const chip of rig.emulated.chips) chip.fault("nack", 100);
    rig.close();
    rig.run(200);
    assert.ok(rig.emulated.totalCurrent() > 1);

    const board = resolveBoard(withPins(() => ({ enable: undefined })));
    const robot = new Robot({ host: rig.machine, drivers: DRIVERS, board });
    rig.run(100);
    assert.equal(rig.emulated.totalCurrent(), 0);
    robot.play(BLUE);
    rig.run(100);
    assertShows(rig, LED.chest, [0, 0, 255]);
    assert.deepEqual(rig.emulated.violations, []);
  });

  it("puts the master to sleep last and wakes it first, and keeps the picture meanwhile", () => {
    const rig = startRobot();
    rig.robot.play({ zone: "all", effect: "rainbow" });
    rig.run(100);
    const order = watchWaking(rig);
    rig.robot.sleep();
    assert.deepEqual(order.splice(0), ["right-eye", "chest", "base", "left-eye"]);
    rig.machine.resetTraffic();
    rig.robot.play(BLUE);
    rig.run(5000);
    assert.equal(rig.emulated.totalCurrent(), 0);
    assert.equal(rig.machine.traffic.transactions, 0);
    rig.robot.wake();
    assert.deepEqual(order, ["left-eye", "right-eye", "chest", "base"]);
    assertShows(rig, LED.base, [0, 0, 255]);
    assert.deepEqual(rig.emulated.violations, []);
  });

  it("goes dark, frees everything and calls back no more when closed, also twice", () => {
    const rig = startRobot(exampleBoard("five-chips"));
    rig.robot.state("boot");
    rig.robot.play({ ...BLUE, duration: 200, onDone: () => assert.fail("called back") });
    rig.run(100);
    rig.close();
    rig.close();
    rig.run(5000);
    assert.deepEqual(rig.machine.open, NOTHING_OPEN);
    assert.equal(rig.emulated.totalCurrent(), 0);
    assert.deepEqual([rig.events, rig.emulated.violations], [[], []]);
    assert.throws(() => rig.robot.play(BLUE), /the robot is closed/);
  });

  const board = resolveBoard(a2());
  for (const [options, message] of [
    [{ drivers: {} }, /chip "left-eye" is an AW20036, and drivers has none for it/],
    [{ board: a2() }, /board must come from resolveBoard/],
    [{ effects: [() => 0] }, /each of effects must be an effect from defineEffect, not a function/],
    [{ state: {} }, /unknown robot option "state"; did you mean "states"/],
    [{ states: { odd: { version: 1, steps: [{ zone: "al", effect: "solid" }] } } }, /"all"/],
  ]) {
    it(`refuses ${Object.keys(options)} that is wrong, sends nothing and frees all`, () => {
      const { machine } = new EmulatedBoard(board);
      assert.throws(
        () => new Robot({ host: machine, drivers: DRIVERS, board, ...options }),
        message,
      );
      assert.deepEqual(machine.open, NOTHING_OPEN);
      assert.equal(machine.traffic.transactions, 0);
    });
  }
});

describe("buttons", () => {
  const file = exampleBoard("five-chips");
  const polled = { ...file, chips: file.chips.map((chip) => ({ ...chip, interrupt: undefined })) };
  for (const [name, board] of Object.entries({ "with INTN": file, polled })) {
    it(`become events ${name}, asleep too`, () => {
      const rig = startRobot(board);
      for (const [button, down] of [
        ["action", true],
        ["touch", true],
        ["action", false],
      ]) {
        rig.emulated.press(button, down);
        rig.run(30);
        rig.robot.sleep();
      }
      assert.deepEqual(rig.events, [
        { event: "button", name: "action", pressed: true },
        { event: "button", name: "touch", pressed: true },
        { event: "button", name: "action", pressed: false },
      ]);
    });
  }
});

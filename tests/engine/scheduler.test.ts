import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { defineEffect } from "../../modules/index.js";
import { a2, assertNear, assertShows, LED, startRobot } from "../support/robot.js";

const RAINBOW = { zone: "all", effect: "rainbow" };

describe("the scheduler", () => {
  for (const fps of [50, 30]) {
    it(`draws ${fps} frames a second, and reports them`, () => {
      const rig = startRobot(a2({ fps }));
      rig.robot.play(RAINBOW);
      assertNear(rig.framesIn(10_000), fps * 10, 1);
      const { frameRate, lateFrames, frameTime } = rig.robot.status();
      assert.deepEqual([frameRate, lateFrames, rig.robot.status().slowedTo], [fps, 0, null]);
      assertNear(frameTime, 7, 1);
    });
  }

  it("reports the same rate whenever it is asked, also under a stream of updates", () => {
    const rig = startRobot();
    rig.robot.play(RAINBOW);
    rig.run(100);
    for (let i = 0; i < 400; i++) {
      rig.run(13);
      if (i > 200) rig.robot.update({ zone: "all", cycles: 1 + i / 400 });
      assert.equal(rig.robot.status().frameRate, 50);
    }
  });

  it("spaces frames evenly that take too long, says so, and comes back", () => {
    const times = [];
    let cost = 28;
    const color = (time) => (times.push(time), rig.machine.Timer.delay(cost), 0);
    const slow = defineEffect({ name: "slow", description: "For a test.", options: {}, color });
    const rig = startRobot(a2(), { effects: [slow] });
    rig.robot.play({ zone: "all", effect: "slow" });
    rig.run(5000);
    const { slowedTo, frameRate, lateFrames } = rig.robot.status();
    times.length = 0;
    for (let i = 0; i < 50; i++) {
      rig.robot.play({ zone: "base", effect: "solid", priority: -1 });
      rig.run(37);
    }
    const gaps = new Set(times.slice(1).map((time, i) => time - times[i]));
    assert.equal(gaps.size, 1);
    assertNear([1000 / [...gaps][0], frameRate], [slowedTo, slowedTo], 0.6);
    assert.ok((cost * slowedTo) / 1000 <= 0.85 && slowedTo > 20);
    assert.equal(rig.robot.status().lateFrames, lateFrames);
    cost = 2;
    rig.run(5000);
    assert.deepEqual([rig.robot.status().slowedTo, rig.robot.status().frameRate], [null, 50]);
  });

  it("draws nothing for a still picture, and wakes for a blink only at its edges", () => {
    const rig = startRobot();
    rig.robot.play({ zone: "all", effect: "solid" });
    rig.run(20);
    assert.equal(rig.framesIn(60_000), 0);
    assert.equal(rig.robot.status().frameRate, 0);
    rig.robot.play({ zone: "eyes", effect: "blink", color: "red", period: 400 });
    rig.run(199);
    assert.ok(rig.led(0)[0] > 1);
    rig.run(5);
    assertShows(rig, LED.leftEye, [0, 0, 0]);
    assert.equal(rig.framesIn(4000), 20);
  });

  it("sends one pixel in 8 bytes, and nothing for a picture that is the same", () => {
    const rig = startRobot();
    const request = { zone: "chest", effect: "pixels", colors: Array(12).fill("blue") };
    const playing = rig.robot.play(request);
    rig.run(50);
    rig.machine.resetTraffic();
    playing.setItem("colors", 7, "red");
    rig.run(50);
    assert.deepEqual(rig.machine.traffic, { transactions: 1, bytes: 8 });
    assertShows(rig, LED.chest + 7, [255, 0, 0]);
    rig.robot.play({ ...request, colors: request.colors.with(7, "red") });
    rig.run(50);
    assert.deepEqual(rig.machine.traffic, { transactions: 1, bytes: 8 });
  });

  it("skips the frames that a slow one has cost, and counts it late", () => {
    const times = [];
    const slow = defineEffect({
      name: "slow",
      description: "For a test.",
      options: {},
      color(time) {
        if (times.push(time) === 3) rig.machine.Timer.delay(70);
        return 0;
      },
    });
    const rig = startRobot(a2(), { effects: [slow] });
    rig.run(50);
    rig.robot.play({ zone: "all", effect: "slow" });
    rig.run(150);
    assert.deepEqual(times, [0, 20, 40, 120, 140]);
    assert.equal(rig.robot.status().lateFrames, 1);
  });

  it("finishes a command's first frame within one period, whenever it comes", () => {
    for (let offset = 380; offset < 420; offset++) {
      const rig = startRobot();
      rig.robot.play(RAINBOW);
      rig.run(offset);
      const asked = rig.machine.us;
      let shown;
      rig.emulated.chips[3].onWrite = () => {
        if (rig.led(47)[0] === rig.led(47)[2] && rig.led(47)[0] > 0) shown ??= rig.machine.us;
      };
      rig.robot.play({ zone: "all", effect: "solid", color: "#505050" });
      rig.run(40);
      assert.ok(shown - asked <= 20_000, `${shown - asked} us at ${offset}`);
    }
  });

  for (const [days, wrap] of [
    [24.8, 2 ** 31],
    [49.7, 2 ** 32],
  ]) {
    it(`does not skip, freeze or misjudge a duration at the ${days}-day wrap of the ticks`, () => {
      const rigs = [0, wrap - 1500].map((ticks) => startRobot(a2(), { emulator: { ticks } }));
      const films = rigs.map((rig) => {
        const ends = [];
        const onDone = () => ends.push(rig.machine.us);
        rig.robot.play(RAINBOW);
        rig.robot.play({
          zone: "eyes",
          effect: "blink",
          priority: 1,
          duration: 2000,
          fade: 1800,
          onDone,
        });
        rig.machine.at(1400, () => rig.emulated.fault({ fault: "nack", address: 0x39, for: 300 }));
        const pictures = Array.from({ length: 200 }, () => (rig.run(20), rig.picture()));
        assert.equal(ends.length, 1);
        return { pictures, ends, events: rig.events, status: rig.robot.status() };
      });
      assert.deepEqual(films[1], films[0]);
    });
  }

  it("times a duration that spans both wraps", () => {
    const days = 24 * 3_600_000;
    const rig = startRobot();
    rig.robot.sleep();
    const ends = [];
    const onDone = () => ends.push(rig.machine.us / 1000);
    const start = rig.machine.us / 1000;
    rig.robot.play({ zone: "all", effect: "solid", duration: 55 * days, onDone });
    rig.run(56 * days);
    assertNear(ends, [start + 55 * days], 2);
  });
});

import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { a2, assertNear, assertShows, FULL_MA, LED, startRobot } from "../support/robot.js";

const solid = (color, more = {}) => ({ zone: "all", effect: "solid", color, ...more });

describe("a cross-fade", () => {
  it("passes through the middle, arrives, and then draws no more", () => {
    const rig = startRobot();
    rig.robot.play(solid("#c80000"));
    rig.run(100);
    rig.robot.play(solid("#0000c8", { fade: 1000 }));
    rig.run(510);
    assertShows(rig, LED.base, [100, 0, 100]);
    rig.run(520);
    assertShows(rig, LED.base, [0, 0, 200]);
    assert.equal(rig.framesIn(1000), 0);
  });

  it("goes on from what is showing when it is interrupted", () => {
    const rig = startRobot();
    rig.robot.play(solid("#c80000", { fade: 1000 }));
    rig.run(500);
    rig.robot.play(solid("#0000c8", { fade: 1000 }));
    rig.run(10);
    assertShows(rig, LED.base, [100, 0, 0], 0.03);
    rig.run(500);
    assertShows(rig, LED.base, [50, 0, 100], 0.03);
  });

  it("moves and arrives between two nearly equal dark colours", () => {
    const rig = startRobot();
    rig.robot.play(solid("#020202"));
    rig.run(100);
    rig.robot.play(solid("#040404", { fade: 10_000 }));
    const seen = Array.from({ length: 101 }, () => (rig.run(100), rig.led(0)[0]));
    assert.deepEqual(
      seen,
      [...seen].sort((a, b) => a - b),
    );
    assert.ok(new Set(seen).size >= 8);
    assertShows(rig, 0, [4, 4, 4], 0.0002);
  });

  it("goes on under a layer that comes and goes", () => {
    const rig = startRobot();
    rig.robot.play(solid("#c80000", { fade: 2000 }));
    rig.robot.play(solid("blue", { priority: 1, duration: 1000 }));
    rig.run(1010);
    assertShows(rig, LED.base, [100, 0, 0], 0.03);
  });

  it("leads out of a play that ends or is stopped", () => {
    const rig = startRobot();
    rig.robot.play(solid("#c80000", { zone: "eyes", duration: 1000, fade: 400 }));
    const chest = rig.robot.play(solid("#c80000", { zone: "chest" }));
    rig.run(1000);
    chest.stop(400);
    rig.run(210);
    for (const led of [LED.leftEye, LED.chest]) assertShows(rig, led, [100, 0, 0], 0.2);
    rig.run(220);
    assert.equal(rig.emulated.totalCurrent(), 0);
  });

  it("never jumps, however plays, stops and states interrupt each other", () => {
    const place = { zone: fc.constantFrom("all", "eyes", "chest"), priority: fc.nat(2) };
    const color = fc.constantFrom("red", "blue", "white", "black", "transparent");
    const step = fc.record({
      ...place,
      wait: fc.constantFrom(0, 20, 60, 400, 1100),
      verb: fc.constantFrom("play", "play", "play", "stop", "state"),
      color,
      opacity: fc.constantFrom(1, 1, 0.5),
      name: fc.constantFrom("one", "two"),
    });
    const mood = (it) => ({ version: 1, fade: 1000, steps: [solid(it)] });
    const states = { one: mood("lime"), two: mood("yellow") };
    const property = fc.property(fc.array(step, { minLength: 4, maxLength: 9 }), (steps) => {
      const { robot, run, picture } = startRobot(a2({ budget: 2000 }), { states });
      let before = picture();
      for (const { wait, verb, zone, priority, color, opacity, name } of steps) {
        if (verb === "play") robot.play(solid(color, { zone, priority, opacity, fade: 1000 }));
        else if (verb === "stop") robot.stop({ zone, priority, fade: 1000 });
        else robot.state(name);
        for (let time = 0; time < wait; time += 20) {
          run(20);
          // One frame moves a level by 2 % for each running fade, and the curve steepens that.
          assertNear(picture(), before, 0.25 * FULL_MA);
          before = picture();
        }
      }
    });
    fc.assert(property, { seed: 17, numRuns: 60 });
  });
});

/** What a warning outranks. */
import assert from "node:assert/strict";
import { afterEach, beforeEach, describe, it } from "mocha";
import { exampleBoard } from "../support/board-file.js";
import { a2, assertNear, assertShows, LED, startRobot } from "../support/robot.js";

const RED = [255, 0, 0];
const BLUE = [0, 0, 255];
const DARK = [0, 0, 0];
const solid = (color, more = {}) => ({ zone: "all", effect: "solid", color, ...more });
const show = (step, more = {}) => ({ version: 1, steps: [step], ...more });
const LIBRARY = {
  states: { loud: show(solid("lime"), { priority: 950 }) },
  warnings: {
    stop: show(solid("red"), { priority: 940 }),
    hint: show(solid("red", { zone: "chest" }), { priority: -5, fade: 200 }),
  },
};

describe("a warning", () => {
  let rig, robot;
  beforeEach(() => {
    ({ robot } = rig = startRobot(a2(), LIBRARY));
    robot.play(solid("blue"));
    rig.run(50);
  });
  afterEach(() => assert.deepEqual(rig.emulated.violations, []));

  function assertSoon(led, levels, ms = 40) {
    rig.run(ms);
    assertShows(rig, led, levels);
  }

  it("is passed over by an update, which changes the layer under it", () => {
    robot.warn("emergency-stop");
    robot.update({ zone: "all", color: "lime" });
    assertSoon(LED.base, RED);
    robot.clear("emergency-stop");
    assertSoon(LED.base, [0, 255, 0]);
  });

  it("is changed only by an update that names its priority", () => {
    robot.stop({ zone: "all" });
    robot.warn("stop");
    assert.throws(() => robot.update({ zone: "all", color: "lime" }), /nothing is playing/);
    robot.update({ zone: "all", priority: 940, color: "blue" });
    assertSoon(LED.base, BLUE);
  });

  for (const [what, call] of Object.entries({
    "a state": () => robot.state("loud"),
    "a show": () => robot.show(show(solid("lime", { priority: 50 }), { priority: 950 })),
    "a play without a priority": () => robot.play(solid("lime")),
    "a pixel": () => robot.pixel({ zone: "chest", index: 0, color: "lime", priority: 1000 }),
    "the self-test": () => robot.selftest({ dwell: 10 }),
  })) {
    for (const name of ["stop", "hint"]) {
      it(`lies over ${what}, whichever came first (${name})`, () => {
        call();
        rig.run(30);
        robot.warn(name);
        assertSoon(LED.chest, RED, name === "stop" ? 20 : 220);
        call();
        for (let frame = 0; frame < 5; frame++) assertSoon(LED.chest, RED, 20);
      });
    }
  }

  it("moves no layer on a zone that it does not lie on", () => {
    robot.state("loud");
    robot.play(solid("blue", { priority: 20 }));
    robot.warn("hint");
    assertSoon(LED.base, [0, 255, 0]);
    const owners = (name) =>
      robot.status().layers.flatMap(({ zone, owner }) => (zone === name ? owner : []));
    assert.deepEqual(owners("base"), ["play", "play", "state"]);
    assert.deepEqual(owners("chest"), ["play", "state", "warning hint", "play"]);
  });

  it("is covered by a play of a higher priority, but not of its own", () => {
    robot.warn("stop");
    robot.play(solid("blue", { priority: 940 }));
    assertSoon(LED.base, RED);
    robot.play(solid("blue", { priority: 941 }));
    assertSoon(LED.base, BLUE);
  });

  it("ends the self-test's walk, and keeps the next from the LEDs", () => {
    ({ robot } = rig = startRobot(exampleBoard("five-chips"), LIBRARY));
    const endings = [];
    const onDone = (ending) => endings.push(ending);
    rig.run(50);
    robot.selftest({ onDone });
    robot.warn("stop");
    rig.run(50);
    const picture = rig.picture();
    rig.emulated.chips[4].onWrite = () => assert.deepEqual(rig.picture(), picture);
    const { passed, channels, skipped } = robot.selftest({ onDone });
    rig.run(50);
    assert.deepEqual([passed, channels, endings], [true, 0, ["replaced", "replaced"]]);
    assert.match(skipped, /a warning is up/);
  });

  it("clears itself after its duration, which each call renews", () => {
    robot.warn("stop", { duration: 1000 });
    rig.run(600);
    robot.warn("stop", { duration: 1000 });
    rig.run(999);
    assert.deepEqual(robot.status().warnings, ["stop"]);
    rig.run(2);
    assert.deepEqual(robot.status().warnings, []);
    assertSoon(LED.base, BLUE);
    robot.warn("stop", { duration: 100 });
    robot.warn("stop");
    assertSoon(LED.base, RED, 5000);
  });

  describe("that is urgent", () => {
    for (const [when, dim] of Object.entries({
      "at brightness 0": () => (robot.brightness = 0),
      "on a zone at brightness 0": () => robot.setBrightness({ zone: "all", value: 0 }),
      "during sleep": () => robot.sleep(),
      "under a play of the highest priority": () => robot.play(solid("black", { priority: 1000 })),
    })) {
      it(`shows ${when}, lights nothing else, and leaves all as it was`, () => {
        dim();
        robot.warn("hint");
        assertSoon(LED.chest, DARK, 300);
        const { brightness, asleep, zoneBrightness } = robot.status();
        robot.warn("hint", { urgent: true, duration: 500 });
        assertSoon(LED.chest, RED);
        assertShows(rig, LED.base, DARK);
        dim();
        assertSoon(LED.chest, RED, 400);
        rig.emulated.watchPeaks();
        rig.run(400);
        assert.equal(rig.emulated.totalCurrent(), 0);
        const after = robot.status();
        assert.deepEqual(
          [after.brightness, after.asleep, after.zoneBrightness],
          [brightness, asleep, zoneBrightness],
        );
        assert.equal(after.chips[2].clock, asleep ? "asleep" : "follower");
      });
    }

    it("does not brighten the mood between its dots", () => {
      robot.brightness = 0;
      robot.warn("offline", { urgent: true });
      rig.run(40);
      const eyes = Array.from({ length: 24 }, (_, led) => rig.led(led));
      assert.equal(eyes.filter(([red]) => red > 6).length, 4);
      assert.ok(eyes.every(([, , blue]) => blue === 0));
    });

    it("has the budget that a low brightness leaves, and no more", () => {
      ({ robot } = rig = startRobot(a2({ budget: 60 }), LIBRARY));
      robot.play(solid("white"));
      robot.brightness = 0.01;
      rig.run(10_000);
      robot.warn("hint", { urgent: true });
      rig.run(40);
      assert.ok(rig.emulated.totalCurrent() <= 60);
      assertNear(rig.emulated.totalCurrent(), 58, 2);
    });

    it("stays so when it is raised again without the word", () => {
      robot.sleep();
      robot.warn("stop", { urgent: true });
      robot.warn("stop");
      assertSoon(LED.base, RED);
      robot.warn("stop", { urgent: false });
      assertSoon(LED.base, DARK);
    });
  });

  it("refuses bad options, and changes nothing", () => {
    assert.throws(() => robot.warn("stop", { urgent: 1 }), /urgent must be true or false/);
    assert.throws(() => robot.warn("stop", { duration: 0 }), /duration must be a number from 1/);
    assert.throws(() => robot.warn("stop", { urgnt: true }), /did you mean "urgent"/);
    assert.deepEqual(robot.status().warnings, []);
  });
});

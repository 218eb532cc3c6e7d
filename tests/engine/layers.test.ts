import assert from "node:assert/strict";
import { afterEach, beforeEach, describe, it } from "mocha";
import { defineEffect, rgb } from "../../modules/index.js";
import { a2, assertNear, assertShows, LED, startRobot } from "../support/robot.js";

const solid = (zone, color, more = {}) => ({ zone, effect: "solid", color, ...more });

describe("layers", () => {
  let rig, robot, endings;
  const noting = (name) => ({ onDone: (ending) => endings.push(`${name} ${ending}`) });
  beforeEach(() => {
    rig = startRobot();
    ({ robot } = rig);
    endings = [];
  });
  afterEach(() => assert.deepEqual(rig.emulated.violations, []));

  it("start dark", () => {
    rig.run(1000);
    assert.equal(rig.emulated.totalCurrent(), 0);
  });

  it("put the higher priority on top, whichever came first", () => {
    robot.play(solid("eyes", "red", { priority: 5 }));
    robot.play(solid("all", "blue"));
    rig.run(20);
    assertShows(rig, LED.rightEye, [255, 0, 0]);
    assertShows(rig, LED.chest, [0, 0, 255]);
  });

  it("show what lies under a transparent pixel, but not under a black one", () => {
    robot.play(solid("chest", "blue"));
    const colors = ["red", "transparent", "black"];
    robot.play({ zone: "chest", effect: "pixels", colors, priority: 1 });
    rig.run(20);
    assertShows(rig, LED.chest, [255, 0, 0]);
    assertShows(rig, LED.chest + 1, [0, 0, 255]);
    assertShows(rig, LED.chest + 2, [0, 0, 0]);
  });

  it("mix by opacity, which can change while it plays", () => {
    robot.play(solid("chest", "#0000c8"));
    const top = robot.play(solid("chest", "#c80000", { priority: 1, opacity: 0.25 }));
    rig.run(20);
    assertShows(rig, LED.chest, [50, 0, 150]);
    top.set("opacity", 1);
    rig.run(20);
    assertShows(rig, LED.chest, [200, 0, 0]);
    top.set("color", "transparent");
    rig.run(20);
    assertShows(rig, LED.chest, [0, 0, 200]);
  });

  it("bring an effect back in phase after a notification, and tell the caller", () => {
    const undisturbed = startRobot();
    for (const it of [rig, undisturbed]) it.robot.play({ zone: "all", effect: "rainbow" });
    robot.play(solid("eyes", "red", { priority: 9, duration: 500, ...noting("note") }));
    rig.run(499);
    assert.deepEqual(endings, []);
    assertShows(rig, LED.leftEye, [255, 0, 0]);
    rig.run(511);
    undisturbed.run(1010);
    assert.deepEqual(endings, ["note done"]);
    assert.deepEqual(rig.picture(), undisturbed.picture());
  });

  it("end after a repeat count, or hold the last frame", () => {
    const blink = { effect: "blink", color: "blue", period: 100, repeat: 3 };
    robot.play({ zone: "eyes", ...blink, ...noting("blink") });
    const wipe = { effect: "wipe", color: "red", period: 200, repeat: 1, hold: true };
    const held = robot.play({ zone: "base", ...wipe, ...noting("wipe") });
    rig.run(295);
    assert.deepEqual(endings, ["wipe done"]);
    rig.run(30);
    assert.deepEqual(endings, ["wipe done", "blink done"]);
    assertShows(rig, LED.leftEye, [0, 0, 0]);
    assertShows(rig, LED.base + 11, [255, 0, 0], 0.05);
    assert.equal(held.active, true);
    assert.equal(rig.framesIn(1000), 0);
  });

  it("report a play as replaced only once it is gone from all its zones, and from a timer", () => {
    robot.play(solid("eyes", "red", noting("first")));
    robot.play(solid("left-eye", "blue"));
    rig.run(20);
    assert.deepEqual(endings, []);
    robot.play(solid("right-eye", "blue", noting("second")));
    robot.stop({ zone: "right-eye" });
    assert.deepEqual(endings, []);
    rig.run(20);
    assert.deepEqual(endings, ["first replaced", "second stopped"]);
  });

  it("stop one priority, or all of a zone", () => {
    for (const [priority, color] of ["red", "lime", "blue"].entries()) {
      robot.play(solid("all", color, { priority }));
    }
    robot.stop({ zone: "eyes", priority: 2 });
    robot.stop({ zone: "base" });
    rig.run(20);
    assertShows(rig, LED.leftEye, [0, 255, 0]);
    assertShows(rig, LED.chest, [0, 0, 255]);
    assertShows(rig, LED.base, [0, 0, 0]);
  });

  it("keep a low-battery warning up when all effects are stopped", () => {
    robot.warn("low-battery");
    robot.play(solid("all", "blue"));
    robot.stop({ zone: "all" });
    let brightest = 0;
    for (let i = 0; i < 100; i++) {
      rig.run(50);
      brightest = Math.max(brightest, rig.emulated.totalCurrent());
    }
    assert.ok(brightest > 1);
    robot.clear("low-battery");
    rig.run(3000);
    assert.equal(rig.emulated.totalCurrent(), 0);
  });

  it("refuse a ninth layer, and change nothing", () => {
    for (let priority = 0; priority < 8; priority++)
      robot.play(solid("chest", "red", { priority }));
    assert.throws(
      () => robot.play(solid("all", "blue", { priority: 8 })),
      /zone "chest" already has 8 layers; stop or reuse one of the priorities 0, 1/,
    );
    rig.run(20);
    assertShows(rig, LED.leftEye, [0, 0, 0]);
    robot.play(solid("chest", "blue", { priority: 7 }));
    rig.run(20);
    assertShows(rig, LED.chest, [0, 0, 255]);
  });

  it("refuse a 33rd play on a board of many zones, but let one be replaced", () => {
    const zones = Array.from({ length: 5 }, (_, i) => ({ name: `z${i}`, leds: `chest[${i}]` }));
    ({ robot } = rig = startRobot(a2({ zones, groups: [] })));
    for (let i = 0; i < 32; i++) robot.play(solid(`z${i % 5}`, "red", { priority: i }));
    assert.throws(() => robot.play(solid("z4", "red")), /32 effects are playing already/);
    assert.equal(robot.play(solid("z0", "blue")).active, true);
  });

  it("change options by zone: all of them, or none", () => {
    robot.play({ zone: "base", effect: "progress", color: "red", progress: 0 });
    robot.play(solid("base", "transparent", { priority: 1 }));
    robot.update({ zone: "BASE", progress: 0.5 });
    assert.throws(
      () => robot.update({ zone: "base", color: "blue", progress: 7 }),
      /progress must/,
    );
    assert.throws(() => robot.update({ zone: "base", colr: "blue" }), /did you mean "color"/);
    assert.throws(() => robot.update({ zone: "eyes", color: "blue" }), /nothing is playing/);
    rig.run(20);
    assertShows(rig, LED.base + 5, [255, 0, 0]);
    assertShows(rig, LED.base + 6, [0, 0, 0]);
  });

  it("keep the phase when the period changes", () => {
    const playing = robot.play({ zone: "chest", effect: "breathe", color: "red", period: 4000 });
    rig.run(1010);
    const before = rig.led(LED.chest);
    playing.set("period", 40_000);
    rig.run(20);
    assertNear(rig.led(LED.chest), before, 0.1);
  });

  for (const [request, message] of [
    [{ zone: "eys", effect: "solid" }, /unknown zone "eys"; did you mean "eyes"/],
    [{ zone: "all" }, /effect is missing; use one of: solid/],
    [solid("all", "red", { priorty: 1 }), /did you mean "priority"/],
    [solid("all", "red", { priority: 1001 }), /priority must be a whole number from -1000 to 1000/],
    [solid("all", "red", { duration: 0 }), /duration must be a number from 1/],
    [solid("all", "red", { repeat: 2 }), /solid has no period to repeat/],
    [{ zone: "all", effect: "blink", repeat: 2, duration: 9 }, /either duration or repeat/],
    [solid("all", "red", { opacity: NaN }), /opacity must be a number from 0 to 1/],
    [undefined, /a play request must be an object/],
  ]) {
    it(`refuse a request with ${message.source}`, () => {
      assert.throws(() => robot.play(request), { name: "RangeError", message });
      assert.deepEqual(robot.status().layers, []);
    });
  }
});

describe("a user's effect", () => {
  function counting(draws, failAt = Infinity) {
    return defineEffect({
      name: "mine",
      description: "For a test.",
      options: {},
      draw({ pixels }, time) {
        draws.push(time);
        pixels.fill(rgb(0, time < failAt ? 255 : 9, 0));
        if (time >= failAt) throw new Error("boom");
      },
    });
  }

  it("is not drawn while it is hidden", () => {
    const draws = [];
    const { robot, run } = startRobot(a2(), { effects: [counting(draws)] });
    robot.play({ zone: "all", effect: "mine" });
    robot.play(solid("all", "red", { priority: 1, duration: 1000 }));
    run(990);
    assert.deepEqual(draws, []);
    run(30);
    assert.ok(draws.length > 0 && draws[0] >= 1000);
  });

  it("is stopped and reported when it throws, while the rest keep running", () => {
    const rig = startRobot(a2(), { effects: [counting([], 100)] });
    const endings = [];
    rig.robot.play(solid("all", "blue"));
    rig.robot.play({ zone: "base", effect: "rainbow" });
    const onDone = (...ending) => endings.push(ending);
    rig.robot.play({ zone: "eyes", effect: "mine", priority: 1, onDone });
    rig.run(90);
    assertShows(rig, LED.leftEye, [0, 255, 0]);
    rig.run(20);
    assertShows(rig, LED.leftEye, [0, 0, 255]);
    assert.deepEqual(endings, [["failed", "boom"]]);
    assert.deepEqual(rig.events, [{ event: "error", effect: "mine", error: "boom" }]);
    assertNear(rig.framesIn(1000), 50, 1);
  });

  it("may start the next from onDone, which may also throw", () => {
    const rig = startRobot();
    const onDone = () => {
      rig.robot.play(solid("all", "blue"));
      throw new Error("oops");
    };
    rig.robot.play(solid("all", "red", { duration: 50, onDone }));
    rig.run(100);
    assertShows(rig, LED.base, [0, 0, 255]);
    assert.match(rig.events[0].error, /onDone threw: oops/);
  });
});

/** A command touches only what it names. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { connect } from "../support/peer.js";
import { a2, assertNear, assertShows, FULL_MA, LED, startRobot } from "../support/robot.js";

const solid = (color, more = {}) => ({ zone: "all", effect: "solid", color, ...more });
const DIES = 36;

/** Two robots that have been given the same calls. */
function pair(calls, file = a2(), options = {}) {
  const rigs = [startRobot(file, options), startRobot(file, options)];
  for (const rig of rigs) calls(rig);
  return rigs;
}

describe("an update of one zone", () => {
  for (const fade of [undefined, 100]) {
    it(`leaves the rest of its play alone and in phase (fade: ${fade})`, () => {
      const [rig, untouched] = pair(({ robot, run }) => {
        robot.play({ zone: "all", effect: "comet", color: "blue" });
        run(500);
      });
      rig.robot.update({ zone: "left-eye", color: "lime", fade });
      for (const it of [rig, untouched]) it.run(710);
      const [now, plain] = [rig.picture(), untouched.picture()];
      assert.deepEqual(now.slice(DIES), plain.slice(DIES));
      for (let die = 0; die < DIES; die += 3) {
        assertNear(now.slice(die, die + 3), [0, plain[die + 2], 0], 0.01);
      }
    });
  }

  it("leaves one play, whose handle reaches all its zones and which ends once", () => {
    const rig = startRobot();
    const endings = [];
    const onDone = (ending) => endings.push(ending);
    const playing = rig.robot.play(solid("blue", { duration: 500, onDone }));
    rig.robot.update({ zone: "left-eye", color: "lime" });
    playing.set("color", "red");
    rig.run(20);
    for (const led of Object.values(LED)) assertShows(rig, led, [255, 0, 0]);
    rig.run(500);
    assert.deepEqual([endings, rig.emulated.totalCurrent()], [["done"], 0]);
  });

  it("keeps a breath on the chips, in phase with the other zones", () => {
    const rig = startRobot();
    rig.robot.play({ zone: "all", effect: "breathe", color: "blue", hardware: true });
    rig.run(1000);
    rig.robot.update({ zone: "left-eye", color: "lime" });
    rig.run(20);
    assert.equal(rig.framesIn(500), 0);
    assertNear(rig.led(LED.leftEye), [0, rig.led(LED.base)[2], 0], 0.06);
    assert.ok(rig.led(LED.base)[2] > 3);
  });
});

describe("a mood that comes back", () => {
  const states = {
    steps: {
      version: 1,
      length: 2000,
      loop: true,
      steps: [solid("red"), solid("blue", { zone: "chest", at: 1000 })],
    },
  };

  for (const [how, interrupt] of Object.entries({
    success: (robot) => robot.state("success"),
    "two passing states": (robot) => ["error", "success"].forEach((name) => robot.state(name)),
    "a state with a duration": (robot) => robot.state("thinking", { duration: 1600 }),
  })) {
    it(`is as it was left, after ${how}`, () => {
      const [rig, untouched] = pair(
        ({ robot, run }) => {
          robot.state("low-battery");
          run(1000);
          robot.update({ zone: "base", progress: 0.5 });
          robot.update({ zone: "left-eye", color: "blue" });
        },
        a2({ budget: 2000 }),
      );
      interrupt(rig.robot);
      // Between two blinks and two heartbeats, so that it does not matter when a frame falls.
      for (const it of [rig, untouched]) it.run(5400);
      assert.deepEqual(rig.events, [{ event: "state", name: "low-battery" }]);
      assertNear(rig.picture(), untouched.picture(), 0.001);
    });
  }

  it("goes on with its steps", () => {
    const [rig, untouched] = pair(({ robot }) => robot.state("steps"), a2(), { states });
    rig.robot.state("error");
    for (const ms of [1600, 500, 1000]) {
      for (const it of [rig, untouched]) it.run(ms);
      assert.deepEqual(rig.picture(), untouched.picture());
    }
  });

  it("starts afresh once another lasting mood has been between", () => {
    const [rig, fresh] = pair(({ robot }) => robot.state("low-battery"));
    rig.robot.update({ zone: "base", progress: 1 });
    for (const name of ["success", "off", "low-battery"]) rig.robot.state(name);
    for (const it of [rig, fresh]) it.run(1000);
    assertNear(rig.picture(), fresh.picture(), 0.001);
  });
});

describe("a state's duration", () => {
  function stateAfter(rig, ms) {
    rig.run(ms);
    return rig.robot.status().state;
  }

  it("is renewed by each call, and ends to the millisecond", () => {
    const rig = startRobot();
    rig.robot.state("off");
    rig.robot.state("error", { duration: 2000 });
    rig.run(1800);
    rig.robot.state("error", { duration: 2000 });
    assert.deepEqual([stateAfter(rig, 1998), stateAfter(rig, 3)], ["error", "off"]);
  });

  it("leads back to the last lasting mood, or to none", () => {
    const rig = startRobot();
    rig.robot.state("thinking", { duration: 100 });
    assert.equal(stateAfter(rig, 500), null);
    assert.equal(rig.emulated.totalCurrent(), 0);
    rig.robot.state("idle");
    rig.robot.state("listening", { duration: 5000 });
    rig.robot.state("thinking", { duration: 100 });
    assert.equal(stateAfter(rig, 200), "idle");
  });

  it("is over when the state is asked for without one", () => {
    const rig = startRobot();
    rig.robot.state("idle");
    rig.robot.state("thinking", { duration: 100 });
    rig.robot.state("thinking");
    rig.robot.state("thinking", { duration: 100 });
    assert.equal(stateAfter(rig, 1000), "thinking");
  });
});

describe("pixel", () => {
  it("sets one LED over the UART, over whatever plays, until the zone is stopped", () => {
    const rig = connect();
    rig.say({ cmd: "play", ...solid("blue", { priority: 5 }) });
    const expected = rig.picture();
    for (const index of [3, 7]) {
      assert.deepEqual(rig.say({ cmd: "pixel", zone: "chest", index, color: "red" }), [
        { ok: true },
      ]);
      expected.splice(3 * (LED.chest + index), 3, FULL_MA, 0, 0);
    }
    assertNear(rig.picture(), expected, 0.001);
    rig.say({ cmd: "pixel", zone: "chest", index: 3, color: "transparent" });
    assertShows(rig, LED.chest + 3, [0, 0, 255]);
    assert.equal(rig.robot.status().layers.length, 5);
    rig.say({ cmd: "stop", zone: "all" });
    assert.equal(rig.emulated.totalCurrent(), 0);
  });

  it("changes a picture of pixels on the named zone only", () => {
    const rig = startRobot();
    rig.robot.play({ zone: "eyes", effect: "pixels", colors: ["blue", "blue"] });
    rig.robot.pixel({ zone: "right-eye", index: 1, color: "red" });
    rig.robot.pixel({ zone: "right-eye", index: 11, color: "red" });
    rig.run(20);
    assertShows(rig, LED.leftEye + 1, [0, 0, 255]);
    assertShows(rig, LED.rightEye, [0, 0, 255]);
    for (const index of [1, 11]) assertShows(rig, LED.rightEye + index, [255, 0, 0]);
  });

  it("refuses an index that the zone lacks, and changes nothing", () => {
    const { robot } = startRobot();
    const request = { zone: "eyes", index: 12, color: "red" };
    assert.throws(() => robot.pixel(request), /index must be a whole number from 0 to 11/);
    assert.throws(() => robot.pixel({ ...request, index: 0, color: "rde" }), /"red"/);
    assert.deepEqual(robot.status().layers, []);
  });
});

describe("a zone's brightness", () => {
  it("multiplies with the robot's, on that zone only, and is in the status", () => {
    const rig = connect();
    rig.say({ cmd: "play", ...solid("red") });
    rig.say({ cmd: "brightness", zone: "eyes", value: 0.5 });
    rig.say({ cmd: "brightness", zone: "left-eye", value: 1 });
    rig.say({ cmd: "brightness", value: 0.5 });
    const reds = Object.values(LED).map((led) => rig.led(led)[0] / FULL_MA);
    assertNear(reds, [0.5, 0.25, 0.5, 0.5], 0.003);
    const { brightness, zoneBrightness, current } = rig.robot.status();
    assert.deepEqual([brightness, zoneBrightness], [0.5, [{ zone: "right-eye", value: 0.5 }]]);
    assertNear(current, rig.emulated.totalCurrent(), 1);
  });
});

describe("a zone that stays out of all", () => {
  it("is left alone by the built-in moods and by every command for all", () => {
    const zones = a2().zones.map((it) => (it.name === "chest" ? { ...it, inAll: false } : it));
    const rig = startRobot(a2({ zones }));
    const { robot } = rig;
    robot.play(solid("red", { zone: "chest" }));
    robot.state("thinking");
    robot.play(solid("blue", { priority: 1 }));
    robot.update({ zone: "all", color: "lime" });
    robot.setBrightness({ zone: "all", value: 0.5 });
    robot.stop({ zone: "all" });
    rig.run(500);
    assertShows(rig, LED.chest, [255, 0, 0]);
  });
});

describe("blend: lighten", () => {
  it("lays a comet over a mood without a black tail", () => {
    const rig = startRobot();
    rig.robot.play(solid("#400080"));
    rig.robot.play({ zone: "chest", effect: "comet", color: "red", priority: 1, blend: "lighten" });
    rig.run(310);
    const [red, , blue] = rig.led(LED.base);
    const chest = Array.from({ length: 12 }, (_, led) => rig.led(LED.chest + led));
    assert.ok(chest.every((dies) => dies[0] >= red && dies[2] === blue));
    assertNear(Math.max(...chest.map((dies) => dies[0])), FULL_MA, 0.1);
  });

  it("takes an opacity, and refuses another word", () => {
    const rig = startRobot();
    rig.robot.play(solid("#0000c8"));
    rig.robot.play(solid("#c80064", { priority: 1, blend: "lighten", opacity: 0.5 }));
    rig.run(20);
    assertShows(rig, LED.base, [100, 0, 200]);
    assert.throws(() => rig.robot.play(solid("red", { blend: "add" })), /one of: cover, lighten/);
  });
});

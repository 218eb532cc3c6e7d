/** Hosts send the same command again and again, and change their minds in the middle of a fade. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { defineEffect } from "../../modules/index.js";
import { a2, assertNear, assertShows, FULL_MA, LED, startRobot } from "../support/robot.js";

const solid = (color, more = {}) => ({ zone: "all", effect: "solid", color, ...more });

function red() {
  const rig = startRobot();
  rig.robot.play(solid("red"));
  rig.run(100);
  return rig;
}

function resend(rig, ms, gap, send) {
  for (let i = 0; i < ms / gap; i++) {
    send(rig.robot, i);
    rig.run(gap);
  }
}

describe("keep", () => {
  const COMET = { zone: "chest", effect: "comet", color: "red" };

  it("leaves an effect in phase, and renews its duration", () => {
    const [rig, once] = [startRobot(), startRobot()];
    once.robot.play(COMET);
    resend(rig, 3000, 100, (robot) => robot.play({ ...COMET, duration: 1000, keep: true }));
    once.run(3000);
    assert.deepEqual(rig.picture(), once.picture());
    rig.run(880);
    assert.ok(rig.emulated.totalCurrent() > 0);
    rig.run(40);
    assert.equal(rig.emulated.totalCurrent(), 0);
  });

  it("takes the new options, and a new period at the phase that was reached", () => {
    const rig = startRobot();
    const breathe = { zone: "chest", effect: "breathe", keep: true };
    rig.robot.play({ ...breathe, color: "red", period: 4000 });
    rig.run(1010);
    const [before] = rig.led(LED.chest);
    rig.robot.play({ ...breathe, color: "blue", period: 400_000 });
    rig.run(20);
    assertNear(rig.led(LED.chest), [0, 0, before], 0.1);
  });

  it("starts another effect, or one at another priority, from its beginning", () => {
    const [rig, fresh] = [startRobot(), startRobot()];
    rig.robot.play({ ...COMET, effect: "wave" });
    rig.robot.play({ ...COMET, priority: -1 });
    for (const it of [rig, fresh]) {
      it.run(510);
      it.robot.play({ ...COMET, keep: true });
      it.run(200);
    }
    assert.deepEqual(rig.picture(), fresh.picture());
  });

  it("leaves a breath on the chips", () => {
    const [rig, once] = [startRobot(), startRobot()];
    const breathe = { zone: "all", effect: "breathe", color: "blue", hardware: true, keep: true };
    once.robot.play(breathe);
    resend(rig, 3000, 100, (robot) => assert.equal(robot.play(breathe).hardware, true));
    once.run(3000);
    assertNear(rig.picture(), once.picture(), 0.03);
    assert.equal(rig.framesIn(5000), 0);
  });

  it("renews a count of periods, but leaves what is held finished", () => {
    const rig = startRobot();
    const wipe = { effect: "wipe", color: "red", period: 200, repeat: 1, keep: true };
    resend(rig, 1000, 50, (robot) => {
      robot.play({ zone: "base", ...wipe, hold: true });
      robot.play({ zone: "chest", ...wipe });
    });
    assertShows(rig, LED.base + 11, [255, 0, 0], 0.05);
    assert.equal(rig.robot.status().layers.length, 2);
    rig.run(220);
    assert.equal(rig.robot.status().layers.length, 1);
  });

  it("yields its name, as blend does, to an effect's own option", () => {
    const option = { kind: "integer", default: 0, min: 0, max: 9, description: "Any." };
    const seen = [];
    const color = (_time, values) => (seen.push({ ...values }), 0);
    const options = { keep: option, blend: option };
    const effects = [defineEffect({ name: "mine", description: "For a test.", options, color })];
    const rig = startRobot(a2(), { effects });
    rig.robot.play({ zone: "all", effect: "mine", keep: 3, blend: 4 });
    rig.run(10);
    assert.deepEqual(seen, [{ keep: 3, blend: 4 }]);
  });
});

describe("a fade that is sent again", () => {
  for (const [what, send, arrived] of [
    ["play", (robot) => robot.play(solid("blue", { fade: 5000 })), [0, 0, 1]],
    ["keep", (robot) => robot.play(solid("blue", { fade: 5000, keep: true })), [0, 0, 1]],
    ["update", (robot) => robot.update({ zone: "all", color: "blue", fade: 5000 }), [0, 0, 1]],
    ["stop", (robot) => robot.stop({ zone: "all", fade: 5000 }), [0, 0, 0]],
    ["state", (robot) => robot.state("off", { fade: 5000 }), [0, 0, 0]],
    ["brightness", (robot) => robot.setBrightness({ value: 0.5, fade: 5000 }), [0.5, 0, 0]],
    ["sleep", (robot) => robot.sleep({ fade: 5000 }), [0, 0, 0]],
  ]) {
    it(`arrives on time, and without a jump: ${what}`, () => {
      const rig = red();
      let before = rig.led(0);
      resend(rig, 5060, 20, (robot, i) => {
        if (i === 200) assert.notDeepEqual(rig.led(0), [0, 0, 0]);
        assertNear(rig.led(0), before, 0.02 * FULL_MA);
        before = rig.led(0);
        send(robot);
      });
      assertNear(
        rig.led(0),
        arrived.map((share) => share * FULL_MA),
        0.01,
      );
    });
  }

  it("arrives even if each command differs a little", () => {
    const rig = red();
    resend(rig, 16_000, 20, (robot, i) => robot.play(solid([0, i % 2, 255], { fade: 5000 })));
    assertShows(rig, 0, [0, 0, 255]);
  });
});

describe("the newest command", () => {
  for (const [what, send] of Object.entries({
    stop: (robot, fade) => robot.stop({ zone: "all", fade }),
    play: (robot, fade) => robot.play(solid("black", { fade })),
    update: (robot, fade) => robot.update({ zone: "all", color: "black", fade }),
    state: (robot, fade) => robot.state("off", { fade }),
    brightness: (robot, fade) => robot.setBrightness({ value: 0, fade }),
    "a zone's brightness": (robot, fade) => robot.setBrightness({ zone: "all", value: 0, fade }),
    sleep: (robot, fade) => robot.sleep({ fade }),
  })) {
    for (const fade of [0, 200]) {
      it(`wins over a longer fade: ${what} in ${fade} ms`, () => {
        const rig = red();
        send(rig.robot, 10_000);
        rig.run(500);
        const [before] = rig.led(0);
        send(rig.robot, fade);
        rig.run(10);
        if (fade > 0) assertNear(rig.led(0)[0], before, 0.15 * FULL_MA);
        rig.run(fade + 20);
        assert.equal(rig.emulated.totalCurrent(), 0);
        assert.equal(rig.framesIn(1000), 0);
      });
    }
  }

  it("wins through a handle, and over a show that is fading out", () => {
    const rig = startRobot();
    const playing = rig.robot.play(solid("red", { zone: "chest" }));
    rig.robot.show({ version: 1, steps: [solid("red", { zone: "base" })] });
    for (const fade of [10_000, 200]) {
      rig.run(500);
      playing.stop(fade);
      rig.robot.stopShow(fade);
    }
    rig.run(230);
    assert.equal(rig.emulated.totalCurrent(), 0);
  });

  it("cuts an update's fade short only if it names one of its options", () => {
    const rig = startRobot();
    rig.robot.play({ zone: "base", effect: "progress", color: "#c80000", progress: 0.5 });
    rig.run(20);
    rig.robot.update({ zone: "base", color: "#0000c8", fade: 1000 });
    rig.run(490);
    rig.robot.update({ zone: "base", progress: 0.6 });
    rig.run(20);
    assertShows(rig, LED.base, [100, 0, 100], 0.06);
    rig.robot.update({ zone: "base", color: "lime" });
    rig.run(20);
    assertShows(rig, LED.base, [0, 255, 0]);
  });

  it("wakes a robot that is fading to sleep", () => {
    const rig = red();
    rig.robot.sleep({ fade: 1000 });
    rig.run(500);
    rig.robot.wake({ fade: 1000 });
    rig.run(510);
    assertNear(rig.led(0)[0], 0.75 * FULL_MA, 0.1);
    rig.run(2000);
    assertShows(rig, 0, [255, 0, 0]);
    assert.equal(rig.robot.status().chips[0].clock, "master");
  });
});

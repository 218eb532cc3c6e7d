import assert from "node:assert/strict";
import { afterEach, beforeEach, describe, it } from "mocha";
import { exampleBoard } from "../support/board-file.js";
import { a2, assertNear, assertShows, cie, FULL_MA, LED, startRobot } from "../support/robot.js";

const BREATHE = { zone: "all", effect: "breathe", color: "#0080ff", period: 4200, hardware: true };

describe("breathing on the chips", () => {
  let rig;
  beforeEach(() => (rig = startRobot()));
  afterEach(() => assert.deepEqual(rig.emulated.violations, []));

  /** An LED's blue current every 10 ms. */
  const film = (ms, led = 0) =>
    Array.from({ length: ms / 10 }, () => (rig.run(10), rig.led(led)[2]));

  function assertInPhase() {
    const blues = Object.values(LED).map((led) => rig.led(led)[2]);
    assertNear(blues, Array(4).fill(blues[0]), 0.06);
  }

  for (const precision of ["full", "fade"]) {
    it(`runs in the asked colour with no frames, at the period it gives (${precision})`, () => {
      rig = startRobot(a2({ precision }));
      const { hardware, period } = rig.robot.play(BREATHE);
      assert.equal(hardware, true);
      assertNear(period, 4200, 100);
      rig.run(period / 2 - 20);
      assertNear(rig.led(LED.base), [0, cie(128) * FULL_MA, FULL_MA], 0.12);
      const { frames } = rig.robot.status();
      const first = film(period);
      assertInPhase();
      assert.equal(Math.min(...first), 0);
      assertNear(film(period), first, 0.03);
      assert.equal(rig.robot.status().frames, frames);
    });
  }

  it("is what the idle state does", () => {
    rig.robot.state("idle");
    rig.run(1000);
    assert.equal(rig.framesIn(10_000), 0);
    assert.ok(Math.max(...film(4300)) > 6);
  });

  it("gives way to a layer on top, and is back in phase at once", () => {
    rig.robot.play(BREATHE);
    rig.run(700);
    rig.robot.play({ zone: "eyes", effect: "solid", color: "red", priority: 1, duration: 500 });
    rig.run(400);
    assertShows(rig, LED.leftEye, [255, 0, 0]);
    rig.run(130);
    assertInPhase();
    assert.ok(rig.led(0)[2] > 3);
    assert.equal(rig.framesIn(5000), 0);
  });

  it("is carried through a fade by software, without a jump", () => {
    rig.robot.play(BREATHE);
    rig.run(600);
    const over = { effect: "solid", color: "#000080", priority: 1, fade: 500, duration: 700 };
    const before = film(20);
    rig.robot.play({ zone: "eyes", ...over });
    const blues = [...before, ...film(1600)];
    assertNear(blues.slice(1), blues.slice(0, -1), 0.45);
    assertInPhase();
  });

  it("follows brightness, and a change of colour or period", () => {
    const playing = rig.robot.play(BREATHE);
    rig.robot.brightness = 0.5;
    assertNear(Math.max(...film(4300)), FULL_MA / 2, 0.06);
    playing.set("color", "#0000c0");
    playing.set("period", 1000);
    rig.run(1000);
    assertNear(playing.period, 1000, 120);
    assert.equal(rig.framesIn(1000), 0);
    assertNear(Math.max(...film(1200)), (cie(192) * FULL_MA) / 2, 0.03);
  });

  for (const [option, value] of [
    ["period", 900],
    ["opacity", 0.999],
  ]) {
    it(`keeps its phase when ${option} changes after many breaths`, () => {
      const playing = rig.robot.play({ ...BREATHE, period: 3500 });
      rig.run(playing.period * 30.48);
      playing.set(option, value);
      rig.run(10);
      assertNear(rig.led(0)[2], FULL_MA, 0.5);
    });
  }

  /** No step between two looks is larger than the steepest ramp makes it. */
  function assertSmooth(blues, step) {
    assertNear(blues.slice(1), blues.slice(0, -1), step);
  }

  for (const wait of [1000, 2120, 3000, 4100, 4260]) {
    it(`takes a new period ${wait} ms into a breath without a jump or a gap`, () => {
      rig.robot.state("idle");
      rig.run(4280 + wait);
      const before = film(20);
      rig.robot.update({ zone: "all", period: 8000 });
      const after = film(200);
      assertSmooth([...before, ...after, ...film(9000)], 0.12);
      if (wait === 4100) assert.ok(after.slice(0, 15).every((blue) => blue > 0));
      assert.equal(rig.framesIn(9000), 0);
    });
  }

  it("follows a fade of the brightness, down to where it is too coarse and back, without a jump", () => {
    rig.robot.play(BREATHE);
    rig.run(1000);
    for (const value of [0.02, 1]) {
      const before = film(20);
      rig.robot.setBrightness({ value, fade: 2000 });
      assertSmooth([...before, ...film(2500)], 0.15);
      assert.equal(rig.framesIn(1000) > 0, value < 1);
    }
  });

  it("runs in software where the chips would show fewer than 32 steps", () => {
    rig.robot.brightness = 0.02;
    const playing = rig.robot.play(BREATHE);
    assert.deepEqual([playing.hardware, playing.period], [false, 4280]);
    assert.match(playing.reason, /too coarse/);
    assert.ok(new Set(film(4300)).size >= 79);
    rig.robot.brightness = 0.125;
    rig.run(20);
    assert.deepEqual([playing.hardware, playing.reason], [true, undefined]);
    assert.ok(new Set(film(4300)).size >= 32);
  });

  it("falls back zone by zone, in one rhythm", () => {
    const file = a2({ zones: [...a2().zones, { name: "status" }] });
    file.chips.push({ name: "status", kind: "AW9523B", address: "0x5B" });
    file.leds.push({ chip: "status", type: "single", count: 3 });
    rig = startRobot(file);
    const playing = rig.robot.play(BREATHE);
    assert.deepEqual([playing.hardware, playing.period], [true, 4280]);
    assert.match(playing.reason, /has no pattern controller/);
    assert.deepEqual(
      rig.robot.status().layers.map(({ hardware }) => hardware),
      [true, true, true, true, false],
    );
    const shares = [0, 48].map((led) => {
      const currents = Array.from({ length: 214 }, () => (rig.run(20), rig.led(led).at(-1)));
      return currents.map((current) => current / Math.max(...currents));
    });
    assertNear(shares[0], shares[1], 0.03);
  });

  it("is as bright in software as on the chips when the budget limits it", () => {
    const white = { ...BREATHE, color: "white" };
    const { period } = rig.robot.play(white);
    rig.run(period / 4);
    const before = rig.led(0);
    rig.robot.sleep();
    rig.run(period - 40);
    rig.robot.wake();
    assert.ok(rig.framesIn(20) > 0);
    assertNear(rig.led(0), before, 0.12);
  });

  it("fades in and out under the budget without a jump", () => {
    rig.robot.play({ ...BREATHE, color: "white", fade: 1000, duration: 5200 });
    const blues = film(6400);
    assertNear(blues.slice(1), blues.slice(0, -1), 0.15);
  });

  it("ends after a count of the periods that the chips really use", () => {
    const { period } = rig.robot.play({ ...BREATHE, period: 900, repeat: 2 });
    rig.run(2 * period - 5);
    assert.equal(rig.robot.status().layers.length, 4);
    rig.run(30);
    assert.deepEqual(rig.robot.status().layers, []);
    assert.equal(Math.max(...film(1000)), 0);
  });

  it("runs in software, and says why, when no controller is free", () => {
    const playings = [0, 1, 2, 3].map((priority) => rig.robot.play({ ...BREATHE, priority }));
    assert.deepEqual(
      playings.map((it) => it.hardware),
      [true, true, true, false],
    );
    assert.equal(playings[3].reason, "no pattern controller is free");
    assert.equal(playings[3].period, 4200);
    assertNear(rig.framesIn(1000), 50, 1);
    assert.equal(rig.robot.play({ ...BREATHE, priority: 2 }).hardware, true);
  });

  it("runs on the AW20144, and in software on chips that have no controller", () => {
    rig = startRobot(exampleBoard("five-chips"));
    assert.equal(rig.robot.play({ ...BREATHE, zone: "chest" }).hardware, true);
    rig.run(100);
    assert.equal(rig.framesIn(2000), 0);
    assert.ok(rig.emulated.totalCurrent() > 50);
    assert.match(rig.robot.play({ ...BREATHE, zone: "mouth" }).reason, /has no pattern controller/);
    assert.match(rig.robot.play({ ...BREATHE, effect: "blink" }).reason, /only breathe/);
    assert.match(rig.robot.play({ ...BREATHE, opacity: 0.5 }).reason, /cannot mix/);
  });
});

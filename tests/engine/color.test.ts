import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { smallBoard } from "../support/board-file.js";
import { a2, assertNear, cie, FULL_MA, startRobot } from "../support/robot.js";

const LEVELS = Array.from({ length: 255 }, (_, i) => i + 1);

/** The current of one red die at each of `levels`. */
function ramp(rig, levels = LEVELS) {
  const playing = rig.robot.play({ zone: "left-eye", effect: "solid", color: "black" });
  return levels.map((level) => {
    playing.set("color", [level, 0, 0]);
    rig.run(20);
    return rig.led(0)[0];
  });
}

describe("colour", () => {
  it("gives all 255 levels rising currents, within 2 % of the CIE 1931 curve", () => {
    const currents = ramp(startRobot());
    assert.ok(currents.every((current, i) => current > (currents[i - 1] ?? 0)));
    const ratios = currents.map((current, i) => current / (cie(i + 1) * FULL_MA));
    assertNear(ratios, Array(255).fill(1), 0.02);
  });

  it("keeps at least 240 levels apart at brightness 0.25, with a quarter of the current", () => {
    const rig = startRobot();
    rig.robot.brightness = 0.25;
    const currents = ramp(rig);
    assert.ok(new Set(currents).size >= 240);
    assertNear(currents[254], FULL_MA / 4, 0.01);
  });

  it("does not flash between the bytes of a ramp, up or down", () => {
    const rig = startRobot();
    const [chip] = rig.emulated.chips;
    const playing = rig.robot.play({ zone: "left-eye", effect: "solid", color: "black" });
    let highest = 0;
    chip.onWrite = () => (highest = Math.max(highest, chip.currents()[0]));
    for (const level of [...LEVELS, ...[...LEVELS].reverse()]) {
      const before = (highest = rig.led(0)[0]);
      playing.set("color", [level, 0, 0]);
      rig.run(20);
      assert.ok(highest <= Math.max(before, rig.led(0)[0]) + 0.01 * FULL_MA, `at ${level}`);
    }
  });

  it("trades dark levels for frames of half the bytes with FADE alone", () => {
    const rig = startRobot(a2({ precision: "fade" }));
    assertNear(ramp(rig, [128, 255]), [cie(128) * FULL_MA, FULL_MA], 0.03);
    rig.robot.play({ zone: "all", effect: "rainbow" });
    rig.run(50);
    rig.machine.resetTraffic();
    rig.run(20);
    assert.deepEqual(rig.machine.traffic, { transactions: 4, bytes: 152 });
  });

  function showOn(leds, color) {
    const rig = startRobot(smallBoard({ leds: [{ chip: "chip", count: 2, ...leds }] }));
    rig.robot.play({ zone: "all", effect: "solid", color });
    rig.run(30);
    return rig.emulated.chips[0].currents().map((current) => current / FULL_MA);
  }

  it("applies the white balance to the light", () => {
    const shares = showOn({ balance: { green: 0.5, blue: 0.8 } }, "#808080").slice(0, 3);
    assertNear(
      shares,
      [1, 0.5, 0.8].map((it) => it * cie(128)),
      0.002,
    );
  });

  it("follows the order of the wiring", () => {
    assertNear(showOn({ type: "gbr" }, "red").slice(0, 7), [0, 0, 1, 0, 0, 1, 0], 0.002);
  });

  it("gives the white die the light that the three colours share", () => {
    const shares = showOn({ type: "rgbw" }, "#ffc080").slice(4, 8);
    assertNear(shares, [1 - cie(128), cie(192) - cie(128), 0, cie(128)], 0.003);
  });

  it("makes white from the other three where the white die is out", () => {
    const shares = showOn({ type: "rgbw", balance: { white: 0 } }, "white").slice(0, 4);
    assertNear(shares, [1, 1, 1, 0], 0.003);
  });

  it("gives a tinted white die what its tint allows", () => {
    const warm = { type: "rgbw", white: "#ffc080" };
    assertNear(showOn(warm, "#ffc080").slice(0, 4), [0, 0, 0, 1], 0.015);
    assertNear(showOn(warm, "white").slice(0, 4), [0, 1 - cie(192), 1 - cie(128), 1], 0.005);
    assertNear(showOn(warm, "blue").slice(0, 4), [0, 0, 1, 0], 0.003);
  });

  it("lights a single-colour LED by the brightest part", () => {
    assertNear(showOn({ type: "single" }, "#2040c0").slice(0, 3), [cie(192), cie(192), 0], 0.003);
  });
});

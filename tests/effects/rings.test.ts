/** Effects on the rings of real boards: of any size, and mirrored, where a picture is half a ring. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { assertNear, startRobot } from "../support/robot.js";

const KINDS = { plain: {}, mirrored: { mirror: true }, reversed: { mirror: true, reverse: true } };

/** The light of each LED of each kind of ring, `ms` into one play on all of them. */
function lightsOf(count, request, ms = 100, kinds = KINDS) {
  const rings = Object.entries(kinds);
  const rig = startRobot({
    budget: 5000,
    chips: [{ kind: "AW20144", address: "0x20" }],
    leds: rings.map(([name, { size = count }]) => ({ name, count: size })),
    zones: rings.map(([name, { mirror = false, reverse = false }]) => ({
      name,
      shape: "ring",
      mirror,
      reverse,
    })),
  });
  rig.robot.play({ zone: "all", duration: ms, hold: true, ...request });
  rig.run(ms + 100);
  const lightOf = (led) => Math.max(...rig.led(led));
  return Object.fromEntries(rig.board.zones.map(({ name, leds }) => [name, leds.map(lightOf)]));
}

const text = (lights) => lights.map((light) => (light > 0 ? "#" : ".")).join("");

describe("the offline warning", () => {
  it("shows two dots that face each other on a ring of 8", () => {
    const rig = startRobot({
      chips: [{ name: "eye", kind: "AW20036", address: "0x3A" }],
      leds: [{ count: 8 }],
      zones: [{ name: "eye", shape: "ring" }],
    });
    rig.robot.warn("offline");
    rig.run(375);
    const seen = new Set();
    for (let step = 0; step < 12; step++) {
      seen.add(text(rig.board.zones[0].leds.map((led) => rig.led(led)[0])));
      rig.run(250);
    }
    assert.deepEqual([...seen].sort(), ["#...#...", ".#...#..", "..#...#.", "...#...#"]);
  });
});

describe("on a mirrored ring", () => {
  it("level rises from the bottom", () => {
    const { mirrored, reversed } = lightsOf(12, { effect: "level", level: 0.3 });
    assert.deepEqual([mirrored, reversed].map(text), ["....#####...", "....#####..."]);
  });

  for (const count of [3, 8, 11, 12]) {
    it(`of ${count}, what is symmetric looks as on a plain one`, () => {
      for (const [request, hasUp] of [
        [{ effect: "level", level: 0.6 }, true],
        [{ effect: "eye-blink", open: 0.5 }, true],
        [{ effect: "pointer", size: 0.6 }, true],
        [{ effect: "pointer", size: 0.6, direction: 180 }, true],
        [{ effect: "ripple", period: 700 }, false],
        [{ effect: "voice" }, false],
      ]) {
        const { plain, mirrored, reversed } = lightsOf(count, request, 330);
        assert.ok(new Set(plain).size > 1, request.effect);
        assertNear(mirrored, plain, 0.01, request.effect);
        if (hasUp) assertNear(reversed, plain, 0.01, request.effect);
      }
    });
  }

  it("pointer shows a direction on both sides", () => {
    for (const direction of [60, -60, 300]) {
      const { mirrored, reversed } = lightsOf(12, { effect: "pointer", size: 0, direction });
      assert.deepEqual([mirrored, reversed].map(text), ["..#.......#.", "..#.......#."]);
    }
  });

  it("gradient runs from the top to the bottom, and with reverse back", () => {
    const { mirrored, reversed } = lightsOf(4, { effect: "gradient", colors: ["red", "black"] });
    assert.deepEqual([mirrored, reversed].map(text), ["##.#", ".###"]);
  });

  it("the picture is not shared with a whole ring of as many pixels", () => {
    const kinds = { small: { size: 7 }, mirrored: KINDS.mirrored };
    const { small, mirrored } = lightsOf(12, { effect: "level", level: 0.2 }, 100, kinds);
    assert.deepEqual([small, mirrored].map(text), ["...##..", ".....###...."]);
  });
});

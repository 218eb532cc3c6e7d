import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { loadBoard } from "../../hosts/node/files/index.js";
import { Rig } from "../../hosts/shared/rig.js";
import { clipsOf, spanOf, telling } from "../../hosts/web/shows/clips.js";
import { momentsOf } from "../../hosts/web/shows/moment.js";
import { BUILT_IN_EFFECTS } from "../../modules/effects/table.js";
import { DRIVERS } from "../../modules/robot/drivers.js";

const SETUP = { board: loadBoard(), drivers: DRIVERS };
const solid = (at, zone, color, more) => ({ at, zone, effect: "solid", color, ...more });

describe("the studio's timeline", () => {
  const catalog = new Rig(SETUP).robot.list();

  it("ends each bar when the robot stops showing its step", () => {
    const steps = [
      solid(0, "all", "#400000"),
      solid(500, "eyes", "#004000", { duration: 300 }),
      solid(600, "chest", "#000040", { priority: 1 }),
      {
        at: 1000,
        zone: "left-eye",
        effect: "blink",
        color: "#404000",
        background: "#404000",
        period: 200,
        repeat: 3,
      },
      solid(1200, "base", "#400040"),
      solid(1400, "chest", "#004040"),
      { at: 1800, stop: "chest" },
      solid(2000, "right-eye", "#404040", { duration: 100, hold: true }),
      solid(2200, "eyes", "#800000", { matrix: true }),
    ];
    const clips = clipsOf({ steps }, catalog, BUILT_IN_EFFECTS);
    assert.deepEqual(
      clips.map(({ end, idle }) => (idle ? "idle" : end)),
      [1400, 800, 1800, 1600, Infinity, 1800, 1800, Infinity, "idle"],
    );
    assert.equal(spanOf({ steps }, clips), 4000);

    const rig = new Rig(SETUP);
    const start = rig.ms;
    rig.robot.show({ version: 1, steps });
    for (let ms = 50; ms < 3000; ms += 100) {
      rig.runUntil(start + ms);
      const bars = clips.filter(({ at, end, idle }) => !idle && at <= ms && ms < end);
      const layers = rig.robot
        .status()
        .layers.map(({ effect, priority }) => `${effect} ${priority}`);
      const drawn = bars.map(
        ({ index }) => `${steps[index].effect} ${10 + (steps[index].priority ?? 0)}`,
      );
      assert.deepEqual(new Set(layers), new Set(drawn), `at ${ms}`);
    }
  });

  it("holds a moment at which the painted frame has faded in", () => {
    const frame = { from: 0, until: 100, period: 400 };
    assert.equal(telling({ from: 0, plain: 300, until: 2000 }, 0, frame), 450);
    assert.equal(telling({ from: 0, plain: 300, until: 400 }, 0, frame), 50);
    assert.equal(telling({ from: 500, plain: 800, until: 2000 }, 0), 800);
    assert.equal(telling({ from: 500, plain: 800, until: 2000 }, 1500), 1500);
  });

  it("works out any moment, in any order, with a warning over the mood and a state in its place", () => {
    const steps = [
      solid(0, "chest", "red"),
      solid(1000, "chest", "lime"),
      solid(600_000, "chest", "blue"),
    ];
    const scene = { name: "x", show: { version: 1, steps }, mood: "speaking", brightness: 1 };
    const {
      leds: [chest],
    } = SETUP.board.zones[2];
    for (const kind of ["state", "warning", "show"]) {
      const at = momentsOf(SETUP, { ...scene, kind });
      const hues = [1500, 500, 600_100, 900].map((ms) =>
        Math.floor(Math.log2(at(ms).colors[chest]) / 8),
      );
      assert.deepEqual(hues, [1, 2, 0, 2], kind);
      assert.equal(at(900).colors[0] > 0, kind !== "state", kind);
    }
  });
});

/** Moving effects, breaths on the chips and every kind of change, on boards whose zones overlap. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { resolveBoard } from "../../modules/index.js";
import { exampleBoard } from "../support/board-file.js";
import { a2, assertNear, startRobot } from "../support/robot.js";

const BOARDS = {
  tangled: a2({
    budget: 200,
    zones: [...a2().zones, { name: "belt", leds: ["chest[6-11]", "base[0-5]"], reverse: true }],
  }),
  "five-chips": { ...exampleBoard("five-chips"), budget: 150 },
  "rgbw-mix": { ...exampleBoard("rgbw-mix"), budget: 100 },
};

const oneOf = fc.constantFrom;

function anyCall({ zones, groups }) {
  const zone = oneOf("all", ...[...zones, ...groups].map(({ name }) => name));
  const fade = oneOf(undefined, undefined, 60, 700);
  const color = oneOf("white", "white", "red", "#000030", "transparent");
  const period = oneOf(300, 900, 4000);
  const effect = oneOf(
    { effect: "comet" },
    { effect: "pulse" },
    { effect: "breathe" },
    ...Array(3).fill({ effect: "breathe", hardware: true }),
  );
  const how = oneOf(
    {},
    {},
    { keep: true },
    { keep: true, repeat: 2 },
    { repeat: 1, hold: true },
    { duration: 300 },
    { opacity: 0.5 },
    { blend: "lighten" },
  );
  const play = fc
    .tuple(fc.record({ zone, color, period, fade, priority: fc.nat(2) }), effect, how)
    .map((parts) => ["play", Object.assign({}, ...parts)]);
  const call = (name, ...args) => fc.tuple(fc.constant(name), ...args);
  return fc.oneof(
    { weight: 5, arbitrary: play },
    call("update", fc.record({ zone, color, fade })),
    call("update", fc.record({ zone, period, fade })),
    call("stop", fc.record({ zone, fade })),
    call("pixel", fc.record({ zone, color, index: fc.constant(0) })),
    call(
      "setBrightness",
      fc.record({ value: oneOf(0, 0.05, 1), zone: fc.option(zone, { nil: undefined }), fade }),
    ),
    call(
      "state",
      oneOf("idle", "idle", "success", "thinking"),
      fc.record({ fade, duration: oneOf(undefined, 300) }),
    ),
    call(
      "warn",
      oneOf("offline", "overheat"),
      fc.record({ duration: oneOf(400), urgent: fc.boolean() }),
    ),
    call("sleep", fc.record({ fade })),
    call("wake", fc.record({ fade })),
  );
}

/** Undoes all that the calls can have done, and plays one picture. */
function settle({ robot, run, board }) {
  robot.wake();
  robot.state("off", { fade: 0 });
  robot.stop({ zone: "all" });
  robot.brightness = 1;
  robot.setBrightness({ zone: "all", value: 1 });
  robot.play({ zone: board.zones[0].name, effect: "gradient", colors: ["#400000", "#000040"] });
  run(10_000);
}

describe("whatever is played and changed", () => {
  for (const [name, file] of Object.entries(BOARDS)) {
    it(`the budget holds, and nothing is left behind, on ${name}`, () => {
      const board = resolveBoard(file);
      const fresh = startRobot(board);
      settle(fresh);
      const steps = fc.array(fc.tuple(anyCall(board), oneOf(0, 1, 3, 12)), {
        minLength: 5,
        maxLength: 14,
      });
      const property = fc.property(steps, (steps) => {
        const rig = startRobot(board);
        for (const [[method, ...args], frames] of steps) {
          try {
            rig.robot[method](...args);
          } catch (error) {
            assert.match(error.message, /nothing is playing|unknown \S+ option/);
          }
          for (let frame = 0; frame < frames; frame++) {
            rig.run(20);
            assert.ok(
              rig.emulated.totalCurrent() <= board.budget,
              `${rig.emulated.totalCurrent()} mA`,
            );
          }
        }
        settle(rig);
        assertNear(rig.picture(), fresh.picture(), 0);
        assert.equal(rig.framesIn(1000), 0);
        assert.deepEqual(
          rig.events.filter(({ event }) => event !== "state"),
          [],
        );
        assert.deepEqual(rig.emulated.violations, []);
      });
      fc.assert(property, { seed: 5, numRuns: Number(process.env.HUNT ?? 1) * 25 });
    });
  }
});

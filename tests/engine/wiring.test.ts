/** However a matrix is wired, each position shows what it would on one that is wired by rows. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { resolveBoard } from "../../modules/index.js";
import { startRobot } from "../support/robot.js";

const EYES = ["left-eye", "right-eye"];

function face(type, wirings) {
  return resolveBoard({
    budget: 5000,
    buses: [{ hz: 1_000_000 }],
    chips: EYES.map((name, i) => ({ name, kind: "AW20144", address: 0x20 + i })),
    leds: EYES.map((chip) => ({ chip, type, count: 30 })),
    zones: EYES.map((name, i) => ({ name, columns: 6, ...wirings[i] })),
    groups: [{ name: "eyes", zones: EYES }],
  });
}

const wiring = fc.record({
  corner: fc.constantFrom("top-left", "top-right", "bottom-left", "bottom-right"),
  byColumn: fc.boolean(),
  serpentine: fc.boolean(),
});
const color = fc.integer({ min: 0, max: 0xffffff });
const request = fc.oneof(
  fc.record({ effect: fc.constant("solid"), color }),
  fc.record({ effect: fc.constant("pixels"), colors: fc.array(color, { minLength: 1 }) }),
  fc.record({ effect: fc.constant("gradient"), opacity: fc.constantFrom(1, 0.5) }),
  fc.record({
    effect: fc.constant("eye"),
    expression: fc.constantFrom("neutral", "sad"),
    blink: fc.constant(0),
    glance: fc.constant(0),
  }),
);
const call = fc.record({
  request,
  zone: fc.constantFrom("eyes", "eyes", ...EYES),
  fade: fc.constantFrom(0, 60),
  item: color,
});

describe("a matrix's wiring", () => {
  for (const type of ["single", "rgb", "grb", "rgbw"]) {
    it(`changes no picture, with ${type} LEDs`, () => {
      const wirings = fc.oneof(
        fc.tuple(wiring, wiring),
        wiring.map((it) => [it, it]),
      );
      const calls = fc.array(call, { minLength: 3, maxLength: 8 });
      const property = (wirings, calls) => {
        const rigs = [[], wirings].map((it) => startRobot(face(type, it)));
        const compare = () => {
          const [plain, wired] = rigs.map(({ board, emulated, run }) => {
            run(120);
            return board.zones.map(({ leds }) => leds.map((led) => emulated.ledCurrents(led)));
          });
          assert.deepEqual(wired, plain);
        };
        for (const { request, zone, fade, item } of calls) {
          const plays = rigs.map(({ robot }) => robot.play({ zone, fade, ...request }));
          compare();
          if (request.effect !== "pixels") continue;
          for (const play of plays) play.setItem("colors", request.colors.length - 1, item);
          compare();
        }
      };
      fc.assert(fc.property(wirings, calls, property), { seed: 2, numRuns: 40 });
    });
  }
});

/** The engine's short cuts (twins, spans, hidden layers) against a painter that takes none. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { resolveBoard } from "../../modules/index.js";
import { exampleBoard } from "../support/board-file.js";
import { a2, assertNear, cie, startRobot } from "../support/robot.js";

const TANGLED = a2({
  zones: [
    { name: "left-eye", shape: "ring" },
    { name: "right-eye", shape: "ring", reverse: true },
    { name: "chest", mirror: true },
    { name: "base" },
    { name: "belt", leds: ["chest[6-11]", "base[0-5]"] },
    { name: "dot", leds: "left-eye[3]" },
  ],
});

function zonesOf({ zones, groups }, name) {
  return (
    groups.find((it) => it.name === name)?.zones ?? [zones.findIndex((it) => it.name === name)]
  );
}

/** Each die's share of full light, with `layers` bottom first. */
function paint(board, layers, brightness) {
  const colors = [];
  for (const { zone, list, opacity } of layers) {
    board.zones[zone].leds.forEach((led, i) => {
      const over = list[board.zones[zone].pixels[i]] ?? [0, 0, 40];
      const under = colors[led] ?? [0, 0, 0];
      if (over !== "transparent") colors[led] = under.map((it, c) => it + (over[c] - it) * opacity);
    });
  }
  let led = 0;
  return board.strips.flatMap(({ type, channels, balance }) =>
    channels[0].flatMap(() => {
      const light = (colors[led++] ?? [0, 0, 0]).map(cie);
      const white = Math.min(...light);
      const dies = { rgb: light, rgbw: [...light.map((it) => it - white), white] }[type];
      return (dies ?? [Math.max(...light)]).map((it, die) => it * balance[die] * brightness);
    }),
  );
}

/** Each die's current at full level. */
function fullCurrents({ board, emulated }, ratedPeaks) {
  return board.strips.flatMap(({ chip, channels, rating }) =>
    channels.flat().map(() => Math.min(rating, ratedPeaks[chip]) * emulated.chips[chip].duty),
  );
}

describe("the engine's picture", () => {
  const boards = { a2: a2(), tangled: TANGLED, "rgbw-mix": exampleBoard("rgbw-mix") };
  for (const [name, file] of Object.entries(boards)) {
    it(`is that of a plain painter after any calls, on ${name}`, () => {
      const board = resolveBoard({ ...file, budget: 5000 });
      const color = fc.oneof(
        fc.constant("transparent"),
        fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255)),
      );
      const call = fc.record({
        verb: fc.constantFrom("play", "play", "play", "stop", "item", "brightness", "nap"),
        zone: fc.constantFrom(...[...board.zones, ...board.groups].map((it) => it.name)),
        priority: fc.nat(2),
        colors: fc.array(color, { minLength: 1, maxLength: 12 }),
        opacity: fc.constantFrom(1, 1, 1, 0.5),
        value: fc.constantFrom(0, 0.3, 1),
        fade: fc.constantFrom(0, 0, 30),
        look: fc.boolean(),
      });
      const property = fc.property(fc.array(call, { minLength: 5, maxLength: 20 }), (calls) => {
        const rig = startRobot(board);
        const { robot } = rig;
        const peaks = board.chips.map((_, chip) =>
          Math.max(...board.strips.filter((it) => it.chip === chip).map((it) => it.rating)),
        );
        const full = fullCurrents(rig, peaks);
        let layers = [];
        let last;
        for (const { verb, zone, priority, colors, opacity, value, fade, look } of calls) {
          const zones = zonesOf(board, zone);
          const wide = verb === "stop" && zone === "all";
          if (verb === "play" || verb === "stop") {
            layers = layers.filter(
              (it) => it.priority !== priority || !(wide || zones.includes(it.zone)),
            );
          }
          if (verb === "play") {
            const options = { colors, background: [0, 0, 40], opacity, fade };
            last = {
              list: [...colors],
              playing: robot.play({ zone, effect: "pixels", priority, ...options }),
            };
            layers.push(...zones.map((it) => ({ zone: it, priority, list: last.list, opacity })));
            layers.sort((a, b) => a.priority - b.priority);
          } else if (verb === "stop") robot.stop({ zone, priority, fade });
          else if (verb === "brightness") robot.brightness = value;
          else if (verb === "item") last?.playing.setItem("colors", 0, (last.list[0] = colors[0]));
          else {
            robot.sleep();
            robot.wake();
          }
          if (!look) continue;
          rig.run(80);
          const shares = rig.picture().map((current, i) => current / full[i]);
          // Beside stronger LEDs, a weak one stays a few % under its rating.
          const tolerance = name === "rgbw-mix" ? 0.05 : 0.01;
          assertNear(shares, paint(board, layers, robot.brightness), tolerance);
        }
        assert.deepEqual(rig.emulated.violations, []);
      });
      fc.assert(property, { seed: 4, numRuns: 80 });
    });
  }
});

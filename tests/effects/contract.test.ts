/** What the engine counts on, for every built-in effect with any options on any zone. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { CLEAR, FULL } from "../../modules/effects/color.js";
import { EFFECTS } from "../../modules/effects/index.js";
import { parseOptions } from "../../modules/effects/options.js";
import { BUILT_IN_EFFECTS, findEffect, hasClear } from "../../modules/effects/table.js";
import { draw, effectNamed, line, matrix, parts, ring } from "../support/effects.js";

const RUNS = { seed: 4, numRuns: 150 };
const SMALL = [
  ring(1),
  line(1),
  matrix(1, 1),
  ring(2),
  line(2),
  matrix(1, 3),
  ring(12),
  matrix(11, 7),
];

const anyColor = fc.oneof(
  fc.integer({ min: 0, max: 0xffffff }),
  fc.constantFrom("white", "transparent"),
);
const anySize = fc.integer({ min: 1, max: 20 });
const anyZone = fc.oneof(
  anySize.map(ring),
  anySize.map(line),
  fc.tuple(anySize, anySize).map(([w, h]) => matrix(w, h)),
);
const anyTime = fc.oneof(
  fc.nat(10_000),
  fc.nat(1e6).map((n) => n / 7),
  fc.nat().map((n) => 2 ** 31 + n * 10),
);

function anyValue({ kind, min, max, choices }) {
  const between = fc.nat(9973).map((n) => min + (max - min) * (n / 9973) ** 3);
  return {
    number: () => fc.oneof(between, fc.constantFrom(min, max)),
    integer: () => fc.integer({ min, max }),
    boolean: () => fc.boolean(),
    choice: () => fc.constantFrom(...choices),
    color: () => anyColor,
    colors: () => fc.array(anyColor, { minLength: 1, maxLength: max }),
    text: () => fc.string({ maxLength: 12 }),
    frames: () =>
      fc.array(fc.stringMatching(/^([1-9]\d:)?([1-9]?[a.]|\/){0,30}$/), { minLength: 1 }),
  }[kind]();
}

function anyValues(effect) {
  const options = Object.entries(effect.options).map(([name, option]) => [name, anyValue(option)]);
  // The default frames need the default palette.
  const requiredKeys = "frames" in effect.options ? ["frames"] : [];
  return fc
    .record(Object.fromEntries(options), { requiredKeys })
    .map((given) => parseOptions(effect, given));
}

for (const effect of EFFECTS) {
  describe(`the ${effect.name} effect`, () => {
    it("sets every pixel to a colour, and to CLEAR only where it says so", () => {
      const sound = (values, zone, time) =>
        draw(effect, values, zone, time).every((color) =>
          color === CLEAR
            ? hasClear(findEffect(effect.name, BUILT_IN_EFFECTS), values)
            : color >= 0 && Math.max(...parts(color)) <= FULL,
        );
      fc.assert(fc.property(anyValues(effect), anyZone, anyTime, sound), RUNS);
    });

    if (findEffect(effect.name, BUILT_IN_EFFECTS).plainRows) {
      it("draws the same on a plain array that cannot grow", () => {
        const anyRow = fc.oneof(anySize.map(ring), anySize.map(line));
        const same = (values, zone, time) => {
          const pixels = Object.seal(Array(zone.width).fill(0));
          effect.draw({ ...zone, count: zone.width, pixels }, time, values);
          assert.deepEqual(pixels, draw(effect, values, zone, time));
        };
        fc.assert(fc.property(anyValues(effect), anyRow, anyTime, same), RUNS);
      });
    }

    it("shows light by default on the smallest zones, and moves there if it has a period", () => {
      const values = parseOptions(effect, {});
      for (const zone of SMALL) {
        const film = Array.from({ length: 120 }, (_, i) => draw(effect, values, zone, i * 65));
        assert.ok(
          film.flat().some((color) => Math.max(...parts(color)) > 400),
          JSON.stringify(zone),
        );
        const moves = new Set(film.map(String)).size > 1;
        assert.equal(moves, "period" in values || "periodOf" in effect, JSON.stringify(zone));
      }
    });

    if (effect.next) {
      it("does not change before the time that it names", () => {
        const still = (values, zone, time, percent) => {
          const next = effect.next(time, values, zone);
          assert.ok(next >= time);
          const later = time + (Math.min(next - time, 1e7) * percent) / 100;
          assert.deepEqual(draw(effect, values, zone, later), draw(effect, values, zone, time));
        };
        fc.assert(fc.property(anyValues(effect), anyZone, anyTime, fc.nat(99), still), RUNS);
      });
    }

    if ("period" in effect.options && !("seed" in effect.options)) {
      it("looks the same after 2^31 and 2^32 ms", () => {
        const values = parseOptions(effect, { period: 1024 });
        for (let time = 0; time < 1024; time += 37) {
          const first = draw(effect, values, ring(12), time).flatMap(parts);
          for (const wrap of [2 ** 31, 2 ** 32]) {
            const late = draw(effect, values, ring(12), wrap + time).flatMap(parts);
            assert.ok(late.every((part, i) => Math.abs(part - first[i]) <= 1));
          }
        }
      });
    }
  });
}

describe("effects with edges", () => {
  for (const name of ["blink", "chase"]) {
    it(`${name} has changed at each time that it names, whatever the rounding`, () => {
      const effect = effectNamed(name);
      const changes = (sevenths, start) => {
        const values = parseOptions(effect, { period: 10 + sevenths / 7 });
        for (let time = start, edge = 0; edge < 20; edge++) {
          const next = effect.next(time, values);
          assert.notDeepEqual(
            draw(effect, values, ring(4), next),
            draw(effect, values, ring(4), time),
          );
          time = next;
        }
      };
      fc.assert(fc.property(fc.nat(10_000), anyTime, changes), RUNS);
    });
  }

  it("still effects ask for no frame", () => {
    for (const name of ["solid", "pixels", "gradient", "progress", "level", "pointer"]) {
      assert.equal(effectNamed(name).next(0, parseOptions(effectNamed(name), {})), Infinity);
    }
  });
});

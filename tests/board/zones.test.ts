import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { exampleBoard, smallBoard } from "../support/board-file.js";

const zone = (options) =>
  resolveBoard(smallBoard({ zones: [{ name: "z", leds: "chip[0-5]", ...options }] })).zones[0];

const all = (...ranges) => {
  const zones = ranges.map((range, i) => ({ name: `z${i}`, leds: `chip[${range}]` }));
  return resolveBoard(smallBoard({ zones })).groups.find(({ name }) => name === "all").zones;
};

describe("a zone", () => {
  it("may span chips and run backwards", () => {
    const file = exampleBoard("a2");
    file.zones.push({ name: "brow", leds: ["left-eye[11, 0-1]", "Right-Eye[1-0]"] });
    assert.deepEqual(resolveBoard(file).zones[4].leds, [11, 0, 1, 13, 12]);
  });

  const layouts = [
    [{ shape: "ring", top: 2 }, "234501"],
    [{ shape: "ring", top: 2, counterclockwise: true }, "210543"],
    [{ columns: 3 }, "012345"],
    [{ columns: 3, serpentine: true }, "012543"],
    [{ columns: 3, byColumn: true }, "024135"],
    [{ columns: 3, byColumn: true, serpentine: true }, "034125"],
    [{ columns: 3, corner: "top-right" }, "210543"],
    [{ columns: 3, corner: "bottom-left", serpentine: true }, "543012"],
  ];
  for (const [options, leds] of layouts) {
    it(`lies as ${leds} when wired ${JSON.stringify(options)}`, () => {
      assert.equal(zone(options).leds.join(""), leds);
    });
  }

  const pictures = [
    [{}, "012345 6x1"],
    [{ reverse: true }, "543210 6x1"],
    [{ mirror: true }, "012210 3x1"],
    [{ mirror: true, reverse: true }, "210012 3x1"],
    [{ mirror: true, leds: "chip[0-4]" }, "01210 3x1"],
    [{ shape: "ring", reverse: true }, "054321 6x1"],
    [{ shape: "ring", mirror: true }, "012321 4x1"],
    [{ shape: "ring", mirror: true, leds: "chip[0-4]" }, "01221 3x1"],
    [{ columns: 3, reverse: true }, "210543 3x2"],
    [{ columns: 3, mirror: true }, "010232 2x2"],
  ];
  for (const [options, expected] of pictures) {
    it(`shows ${expected} with ${JSON.stringify(options)}`, () => {
      const { pixels, width, height } = zone(options);
      assert.equal(`${pixels.join("")} ${width}x${height}`, expected);
    });
  }

  it("without a place is set apart from every other", () => {
    for (const placed of [0, 2]) {
      const file = exampleBoard("five-chips");
      for (const one of file.zones.slice(placed)) delete one.place;
      const boxes = resolveBoard(file).zones.map(({ place, shape, leds, columns }) => ({
        ...place,
        tall: shape === "ring" ? place.size : (place.size * leds.length) / columns ** 2,
      }));
      boxes.forEach((a, i) => {
        for (const b of boxes.slice(i + 1)) {
          const beside = 2 * Math.abs(a.x - b.x) > a.size + b.size;
          assert.ok(beside || 2 * Math.abs(a.y - b.y) > a.tall + b.tall);
        }
      });
    }
  });
});

describe("a group", () => {
  it("may hold earlier groups, and holds each zone once", () => {
    const file = exampleBoard("a2");
    file.groups.push({ name: "上身", zones: ["EYES", "chest", "left-eye"] });
    assert.deepEqual(resolveBoard(file).groups[1], { name: "上身", zones: [0, 1, 2] });
  });

  it('"all" takes zones that hold each LED once, the first listed where it can', () => {
    assert.deepEqual(all("0-5", "6-11", "0-11"), [0, 1]);
    assert.deepEqual(all("0-11", "0-5", "6-11"), [0]);
    assert.deepEqual(all("0-8", "0-5", "6-11"), [1, 2]);
    assert.deepEqual(all("0-7", "2-3", "4-11"), [0, 2]);
  });

  it('"all" misses no LED, and overlaps only when every choice would', () => {
    const range = fc.tuple(fc.nat(11), fc.nat(11)).map((ends) => ends.sort((a, b) => a - b));
    const property = fc.property(fc.array(range, { minLength: 1, maxLength: 7 }), (ranges) => {
      const leds = ranges.map(([a, b]) => Array.from({ length: b - a + 1 }, (_, i) => a + i));
      const wanted = new Set(leds.flat());
      const chosen = all(...ranges.map((ends) => ends.join("-"))).flatMap((index) => leds[index]);
      assert.deepEqual(new Set(chosen), wanted);
      const exact = (some) => some.length === wanted.size && new Set(some).size === wanted.size;
      const subsets = Array.from({ length: 1 << leds.length }, (_, mask) =>
        leds.filter((_, i) => mask & (1 << i)).flat(),
      );
      assert.equal(exact(chosen), subsets.some(exact));
    });
    fc.assert(property, { seed: 5, numRuns: 200 });
  });
});

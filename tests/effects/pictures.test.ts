import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { line, matrix, ring, view } from "../support/effects.js";

describe("still effects", () => {
  it("solid shows its colour", () => {
    assert.deepEqual(view("solid", { color: "#204080" }, line(2)).hex(), ["204080", "204080"]);
  });

  it("pixels pads a short list with the background, and cuts a long one", () => {
    const options = { colors: ["red", "transparent", "blue"], background: "#111" };
    assert.deepEqual(view("pixels", options, line(4)).hex(), [
      "ff0000",
      "clear",
      "0000ff",
      "111111",
    ]);
    assert.deepEqual(view("pixels", options, line(2)).hex(), ["ff0000", "clear"]);
  });

  it("gradient runs from end to end on a line, and closes on a ring", () => {
    const colors = ["red", "blue"];
    assert.deepEqual(view("gradient", { colors }, line(3)).hex(), ["ff0000", "7f007f", "0000ff"]);
    assert.deepEqual(view("gradient", { colors }, ring(4)).hex(), [
      "ff0000",
      "7f007f",
      "0000ff",
      "7f007f",
    ]);
    for (let width = 2; width < 100; width++) {
      assert.equal(view("gradient", { colors }, line(width)).hex().at(-1), "0000ff");
    }
  });
});

describe("effects of one colour", () => {
  it("blink starts lit, is lit for half its period, and names its edges", () => {
    const blink = view("blink", { period: 400 }, line(1));
    assert.equal([0, 199, 200, 399, 400].map(blink.text).join(""), "##..#");
    assert.deepEqual([0, 199, 200, 399, 400].map(blink.next), [200, 200, 400, 400, 600]);
  });

  it("blink is still at a duty of 0 or 1", () => {
    for (const [duty, mark] of [
      [0, "."],
      [1, "#"],
    ]) {
      const blink = view("blink", { duty }, line(1));
      assert.equal([0, 500, 999.999].map(blink.text).join(""), mark.repeat(3));
      assert.equal(blink.next(0), Infinity);
    }
  });

  it("breathe starts dark, rises to its colour and keeps the hue", () => {
    const breathe = view("breathe", { color: "#ff8000", period: 2000 }, line(1));
    assert.deepEqual([0, 500, 1000, 2000].flatMap(breathe.hex), [
      "000000",
      "7f3f00",
      "ff8000",
      "000000",
    ]);
  });

  it("pulse swells from its background", () => {
    const pulse = view("pulse", { color: "red", background: "blue", period: 1000 }, line(1));
    assert.deepEqual([0, 500].flatMap(pulse.hex), ["0000ff", "ff0000"]);
  });

  it("heartbeat beats twice, the second time softer, and sleeps through its rest", () => {
    const heart = view("heartbeat", { period: 1000 }, line(1));
    const [first, between, second, rest] = [140, 280, 420, 700].flatMap(heart.light);
    assert.ok(first > 1000 && second > 600 && second < 800);
    assert.deepEqual([between, rest, heart.next(700)], [0, 0, 1000]);
  });

  it("flicker wavers within its depth", () => {
    const flicker = view("flicker", { color: "white", depth: 0.5 }, line(1));
    const lights = Array.from({ length: 1000 }, (_, i) => flicker.light(i * 20)[0]);
    assert.ok(Math.min(...lights) >= 509 && Math.min(...lights) < 700 && Math.max(...lights) > 980);
  });
});

describe("flowing effects", () => {
  it("rainbow lays the wheel along the zone, and turns it clockwise", () => {
    const rainbow = view("rainbow", { period: 400 }, ring(4));
    assert.deepEqual(rainbow.hex(0), ["ff0000", "7fff00", "00ffff", "7f00ff"]);
    assert.deepEqual(rainbow.hex(100), ["7f00ff", "ff0000", "7fff00", "00ffff"]);
    assert.equal(view("rainbow", { period: 400, reverse: true }, ring(4)).hex(100)[3], "ff0000");
  });

  it("rainbow changes every pixel in every frame, for periods up to 20 s", () => {
    for (const period of [500, 2000, 7001, 20_000]) {
      const rainbow = view("rainbow", { period }, ring(12));
      for (let time = 0; time < period; time += 20) {
        const before = rainbow.at(time);
        assert.ok(rainbow.at(time + 20).every((color, i) => color !== before[i]));
      }
    }
  });

  it("palette and wave move to the right", () => {
    const palette = view("palette", { colors: ["red", "blue"], period: 400 }, line(4));
    assert.deepEqual([palette.hex(0)[0], palette.hex(100)[1]], ["ff0000", "ff0000"]);
    const wave = view("wave", { period: 400 }, line(4));
    assert.deepEqual([wave.text(0), wave.text(100)], ["#+.+", "+#+."]);
  });
});

describe("travelling effects", () => {
  it("chase steps, and sweeps a matrix by columns", () => {
    const chase = view("chase", { period: 300, spacing: 3 }, line(6));
    assert.deepEqual([0, 99, 100, 200].map(chase.text), ["#..#..", "#..#..", ".#..#.", "..#..#"]);
    assert.equal(chase.next(120), 200);
    assert.equal(view("chase", { spacing: 3, reverse: true }, matrix(3, 2)).text(), "..#/..#");
  });

  it("chase keeps its lights evenly spaced, and all of them, round a ring of any size", () => {
    for (let width = 2; width <= 40; width++) {
      for (const spacing of [2, 4, 6, 7]) {
        const chase = view("chase", { period: 100 * spacing, spacing }, ring(width));
        const first = chase.text(0);
        const gaps = first.match(/#\.*/g).map((gap) => gap.length);
        assert.ok(Math.max(...gaps) - Math.min(...gaps) <= 1, first);
        assert.ok(Math.abs(gaps.length - width / spacing) < 1, first);
        for (let step = 1; step <= width; step++) {
          assert.equal(chase.text(100 * step), first.slice(-step) + first.slice(0, -step));
        }
      }
    }
  });

  it("chase prefers a count of lights that parts the ring exactly", () => {
    const chase = (spacing, width) => view("chase", { spacing }, ring(width)).text();
    assert.deepEqual(
      [chase(6, 8), chase(4, 10), chase(6, 4), chase(11, 12), chase(4, 13)],
      ["#...#...", "#....#....", "#...", "#...........", "#...#...#...."],
    );
  });

  it("comet never loses its head or grows a second, on any zone at any time", () => {
    for (const width of [3, 7, 12, 61, 1000]) {
      const comet = view("comet", { period: width * 30, tail: 0.9 }, line(width));
      for (let time = 0; time < width * 30; time += width > 100 ? 990 : 10) {
        const lights = comet.light(time);
        const head = Math.floor(time / 30);
        assert.ok(lights[head] >= 1020 * (1 - 1 / (0.9 * (width - 1))) - 2, `${width}, ${time}`);
        if (width > 20) assert.equal(lights[(head + 2) % width], 0);
      }
    }
  });

  it("comet drags its tail behind it, round the ring", () => {
    const comet = view("comet", { period: 800, background: "transparent" }, ring(8));
    assert.deepEqual([0, 400].map(comet.text), ["#    +++", " +++#   "]);
    assert.equal(view("comet", { heads: 2, tail: 0 }, ring(8)).text(), "#...#...");
  });

  it("scanner goes there and back", () => {
    const scanner = view("scanner", { period: 1000, size: 0 }, line(5));
    assert.deepEqual([0, 500, 1000].map(scanner.text), ["#....", "....#", "#...."]);
  });

  it("wipe starts empty, and its held frame is full", () => {
    assert.deepEqual([0, 400].map(view("wipe", {}, line(4)).text), ["....", "#+.."]);
    for (const period of [10, 1000, 3_600_000]) {
      assert.equal(view("wipe", { period }, line(500)).text(period - 0.001), "#".repeat(500));
    }
  });

  it("ripple spreads from the middle, or draws in", () => {
    const options = { period: 1000, size: 0.3 };
    assert.equal(view("ripple", options, line(7)).text(100), "...+...");
    assert.equal(view("ripple", options, ring(8)).text(500), "..#...#.");
    assert.equal(view("ripple", options, matrix(3, 3)).text(100), ".../.+./...");
    assert.equal(view("ripple", { ...options, reverse: true }, line(7)).text(200), "+.....+");
  });
});

describe("random effects", () => {
  it("repeat with their seed, and differ with another", () => {
    for (const name of ["sparkle", "flicker", "voice"]) {
      const film = (seed) => [100, 500, 900, 1300].map(view(name, { seed }).at);
      assert.deepEqual(film(7), film(7));
      assert.notDeepEqual(film(7), film(8));
    }
  });

  it("sparkle lights the share that was asked, also after a year", () => {
    for (const time of [0, 5000, 3.2e10]) {
      const lights = view("sparkle", { density: 0.3 }, matrix(50, 40)).light(time);
      assert.ok(Math.abs(lights.filter(Boolean).length / 2000 - 0.3) < 0.04);
    }
  });

  it("voice is symmetric, and brightest in the middle", () => {
    for (const time of [0, 130, 770]) {
      const lights = view("voice", {}, line(9)).light(time);
      assert.deepEqual(lights, lights.slice().reverse());
      assert.ok(lights[4] > lights[0]);
    }
  });
});

describe("gauges", () => {
  it("progress fills from empty to full", () => {
    const bars = [0, 0.375, 1].map((progress) => view("progress", { progress }, line(4)).text());
    assert.deepEqual(bars, ["....", "#+..", "####"]);
  });

  it("level rises along a line, up a ring and up a matrix", () => {
    const meter = (level, zone) => view("level", { level, colors: ["white"] }, zone).text();
    assert.equal(meter(0.5, line(4)), "##..");
    assert.equal(meter(0.4, ring(8)), "...###..");
    assert.equal(meter(0.5, matrix(2, 4)), "../../##/##");
    assert.deepEqual([meter(0, ring(5)), meter(1, ring(5))], [".....", "#####"]);
    assert.deepEqual(view("level", { level: 1 }, line(3)).hex(), ["00ff00", "ffff00", "ff0000"]);
  });

  it("pointer points clockwise from the top", () => {
    const point = (direction, zone) => view("pointer", { direction, size: 0 }, zone).text();
    assert.deepEqual(
      [0, 90, -90, 360, 315].map((to) => point(to, ring(4))),
      ["#...", ".#..", "...#", "#...", "+..+"],
    );
    assert.deepEqual(
      [-90, 0, 90].map((to) => point(to, line(3))),
      ["#..", ".#.", "..#"],
    );
    assert.deepEqual(
      [0, 90].map((to) => point(to, matrix(3, 3))),
      [".#./.../...", ".../..#/..."],
    );
  });
});

describe("eye-blink", () => {
  it("is open until the end of its period, closes to its slit, and sleeps in between", () => {
    const eye = view("eye-blink", { period: 1000, blink: 200 }, ring(4));
    assert.deepEqual([0, 800, 850, 900, 1000].map(eye.text), [
      "####",
      "####",
      ".#.#",
      "....",
      "####",
    ]);
    assert.deepEqual([0, 850, 1000].map(eye.next), [800, 850, 1800]);
    assert.equal(view("eye-blink", { open: 0.5 }, matrix(2, 3)).text(), "../##/..");
  });
});

import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { EXPRESSIONS } from "../../modules/effects/eye-poses.js";
import { matrix, view } from "../support/effects.js";
import { eyesBoard, mirrored, startEyes } from "../support/faces.js";

const STILL = { effect: "eye", blink: 0, glance: 0 };
const SIZES = [
  [8, 6],
  [11, 7],
  [18, 8],
];

const litIn = (rows) => rows.join("").replaceAll(".", "").length;
const topHalf = (rows, from, to) => rows.slice(0, rows.length >> 1).map((it) => it.slice(from, to));

describe("the eye", () => {
  it("shows each expression at 8 x 6", () => {
    const { show } = startEyes();
    const eyes = EXPRESSIONS.map((expression) => show({ ...STILL, expression })[0]);
    assert.deepEqual(
      eyes[0].map((_, y) => eyes.map((rows) => rows[y]).join(" ")),
      [
        ".+####+. ........ .....#+. .+...... .+####+. ........",
        "######## ..+##+.. ...##### ###..... ##....## ........",
        "###..### .######. .####### #####... #..##..# ........",
        "###..### +#+..+#+ ####..## ###..#+. #..##..# ###..###",
        "######## ##....## ####..## ###..##+ ##....## ########",
        ".+####+. ........ .+####+. .+####+. .+####+. .+####+.",
      ],
    );
  });

  for (const [width, height] of [...SIZES, [12, 1]]) {
    it(`has six shapes, which reverse does not turn round, at ${width} x ${height}`, () => {
      const plain = startEyes(eyesBoard(width, height));
      const reversed = startEyes(eyesBoard(width, height, { reverse: true }, { reverse: true }));
      const shapes = EXPRESSIONS.map((expression) => {
        const request = { ...STILL, expression, gazeX: 0.5 };
        assert.deepEqual(reversed.show(request), plain.show(request), expression);
        return String(plain.show({ ...STILL, expression }));
      });
      assert.equal(new Set(shapes).size, 6);
    });
  }

  for (const [width, height] of SIZES) {
    it(`frowns towards the nose, and droops away from it, at ${width} x ${height}`, () => {
      const { show } = startEyes(eyesBoard(width, height));
      for (const [expression, sign] of Object.entries({ angry: 1, sad: -1 })) {
        const [left, right] = show({ ...STILL, expression });
        assert.deepEqual(right, mirrored(left));
        const half = width >> 1;
        const lean = litIn(topHalf(left, 0, half)) - litIn(topHalf(left, -half));
        assert.ok(sign * lean > 2, expression);
      }
    });
  }

  it("looks the same way with both eyes, and follows set and update", () => {
    const { play, look, robot } = startEyes();
    play(STILL).set("gazeX", 1);
    assert.deepEqual(
      look().map((rows) => rows[2]),
      ["#####..#", "#####..#"],
    );
    robot.update({ zone: "eyes", gazeX: -1, gazeY: 1 });
    assert.deepEqual(
      look().map((rows) => rows[3]),
      ["#..#####", "#..#####"],
    );
  });

  it("glides between pixels", () => {
    const lights = (gazeX) => view("eye", { gazeX }, matrix(18, 8)).light(0);
    for (let gaze = -1; gaze < 0.99; gaze += 0.01) {
      const after = lights(gaze + 0.01);
      const change = Math.max(...lights(gaze).map((light, i) => Math.abs(light - after[i])));
      assert.ok(change > 0 && change < 130, `${change} at ${gaze}`);
    }
  });

  it("parts and joins a pair's pictures as its expression changes", () => {
    const { play, look, robot } = startEyes();
    const fresh = startEyes();
    const eyes = play(STILL);
    for (const expression of ["angry", "happy", "sad", "neutral"]) {
      eyes.set("expression", expression);
      assert.deepEqual(look(), fresh.show({ ...STILL, expression }));
    }
    robot.update({ zone: "eyes", expression: "sad", fade: 100 });
    assert.deepEqual(look(150), fresh.show({ ...STILL, expression: "sad" }));
  });

  it("takes its side from its place in a pair, and else from its name", () => {
    const angry = (left, right) =>
      startEyes(eyesBoard(8, 6, left, right)).show({ ...STILL, expression: "angry" });
    const [left, right] = angry();
    const at = (x, y = 0) => ({ place: { x, y } });
    assert.deepEqual(angry(at(100), at(-100)), [right, left]);
    assert.deepEqual(angry({ name: "a" }, { name: "b" }), [left, right]);
    assert.deepEqual(angry(at(0), at(0, 100)), [left, right]);
    for (const lone of angry({ name: "bright", ...at(0) }, { name: "b", ...at(0, 100) })) {
      assert.deepEqual(lone, mirrored(lone));
    }
  });

  it("is one whole eye on a mirrored zone", () => {
    const [whole] = startEyes().show(STILL);
    const file = eyesBoard(8, 6, { mirror: true }, { mirror: true, reverse: true });
    assert.deepEqual(startEyes(file).show({ ...STILL, gazeX: 1 }), [whole, whole]);
  });

  it("blinks once a period, to a line, with both eyes at once", () => {
    const { play, look } = startEyes();
    play({ effect: "eye", expression: "angry", glance: 0, period: 1000 });
    const film = Array.from({ length: 300 }, () => look(10));
    const shut = (eye) =>
      film
        .map((eyes) => (eyes[eye].includes("########") && litIn(eyes[eye]) === 8 ? "-" : "o"))
        .join("");
    for (const eye of [0, 1]) assert.match(shut(eye), /^(o+-+){3}o*$/);
    assert.ok(Math.abs(shut(0).indexOf("-") - shut(1).indexOf("-")) <= 1);
  });

  it("glances by its seed, and comes back to its gaze", () => {
    const film = (seed) => {
      const { hex } = view("eye", { blink: 0, period: 3000, seed }, matrix(11, 7));
      return [0, 1000, 2000, 3000].map((time) => String(hex(time)));
    };
    const [first, second, , last] = film(1);
    assert.notEqual(second, first);
    assert.equal(last, first);
    assert.notDeepEqual(film(2), film(1));
  });

  it("draws frames only while it moves", () => {
    const { play, framesIn, run } = startEyes();
    play(STILL);
    run(50);
    assert.equal(framesIn(20_000), 0);
    play({ effect: "eye" });
    // Five periods, each with a blink of 240 ms and three glances of 120 ms.
    const frames = framesIn(20_000);
    assert.ok(frames > 100 && frames <= 5 * (14 + 3 * 8), String(frames));
  });
});

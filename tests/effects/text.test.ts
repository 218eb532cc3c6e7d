import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { setText } from "../../modules/effects/font.js";
import { matrix, view } from "../support/effects.js";
import { eyesBoard, startEyes } from "../support/faces.js";

const HI = [".#..#.#.", ".#..#...", ".####.#.", ".#..#.#.", ".#..#.#.", "........"];

describe("text", () => {
  it("has a shape of its own for each printable character", () => {
    const characters = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i));
    const shapes = characters.map((character) => setText("text", character, 1));
    assert.equal(new Set(shapes.map(String)).size, 95);
    assert.ok(shapes.slice(1).every((columns) => columns[0] && columns.at(-1)));
  });

  it("stands centred where it fits, reads from the left with reverse too, and draws once", () => {
    const { show, framesIn } = startEyes(eyesBoard(8, 6, {}, { reverse: true }));
    assert.deepEqual(show({ effect: "text", text: "Hi" }), [HI, HI]);
    assert.equal(framesIn(5000), 0);
    assert.deepEqual(show({ effect: "text", text: "" })[0], Array(6).fill("........"));
  });

  it("else pauses, scrolls out a column at a time, and begins again", () => {
    const { text, next } = view("text", { text: "Hi", speed: 10 }, matrix(5, 5));
    const times = [0];
    while (times.length < 8) times.push(next(times.at(-1)));
    assert.deepEqual(times, [0, 800, 900, 1000, 1100, 1200, 1300, 1400]);
    assert.deepEqual(
      times.map((time) => text(time).split("/")[2]),
      ["####.", "###.#", "##.#.", "#.#..", ".#...", "#....", ".....", "####."],
    );
  });

  it("ends after the passes that repeat asks for, also when it is changed", () => {
    const { play, run } = startEyes();
    const playing = play({ effect: "text", text: "Hi", speed: 10, repeat: 1 });
    playing.set("text", "Hi Hi");
    run(playing.period - 10);
    assert.deepEqual([playing.period, playing.active], [2400, true]);
    run(40);
    assert.equal(playing.active, false);
  });

  it("names a character that it lacks", () => {
    for (const [text, message] of [
      ["20°", /text has "°", but the font has only printable ASCII/],
      ["a\n", /text has "\\n"/],
      [42, /text must be a text of up to 200 characters, not 42/],
      ["a".repeat(201), /up to 200 characters/],
    ]) {
      assert.throws(() => view("text", { text }), message);
    }
  });
});

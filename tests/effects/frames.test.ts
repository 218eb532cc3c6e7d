import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { parseReel } from "../../modules/effects/reel.js";
import { line, matrix, view } from "../support/effects.js";
import { eyesBoard, startEyes } from "../support/faces.js";

const frames = (list, zone = matrix(4, 2), more = {}) =>
  view("frames", { frames: list, palette: ["white", "gray"], ...more }, zone);

describe("frames", () => {
  it("reads letters, counts and rows, fills up with background and cuts at the edge", () => {
    for (const [text, shown] of Object.entries({
      "ab.a/b": "#+.#/+...",
      "2.2a/3b": "..##/+++.",
      "/a": "..../#...",
      "12ab/.9a/4a": "####/.###",
      "": "..../....",
    })) {
      assert.equal(frames([text]).text(), shown);
    }
    assert.equal(frames([".a"], line(3), { background: "transparent" }).text(), " # ");
  });

  it("shows each for its time, or for that of the one before, and wakes at each edge", () => {
    const { text, next } = frames(["a", "50:.a", "2.a", "3600000:3.a"], line(4));
    const edges = [200, 250, 300, 3_600_300];
    for (const lap of [0, 2000 * 3_600_300]) {
      edges.forEach((edge, i) => {
        assert.equal(text(lap + edge - 1).indexOf("#"), i);
        assert.equal(text(lap + edge).indexOf("#"), (i + 1) % 4);
        assert.equal(next(lap + edge - 1), lap + edge);
      });
    }
    assert.equal(frames(["a"]).next(0), Infinity);
  });

  it("says what is wrong, and where", () => {
    for (const [list, message] of [
      ["aa", /frames must be a list of texts/],
      [[], /1 to 256 frames, not 0/],
      [["a", 5], /frames\[1\] must be a text/],
      [["a", `50:${"a".repeat(40)}A`], /frames\[1\] has "A" as character 44; write a to z/],
      [["a🙂"], /has "🙂" as character 2/],
      [["5:a"], /the time of frames\[0\] must be 10 to 3600000 whole ms, not "5"/],
      [["1e2:a"], /the time of/],
      ...["a3", "3/a", "0a", "1025a"].map((text) => [[text], /a count in frames\[0\] must be/]),
      [["abc"], /frames use "c", so palette needs 3 colours, not 2/],
      [["a".repeat(16_385)], /16384 characters in all/],
    ]) {
      assert.throws(() => frames(list), message);
    }
  });

  it("lets the UART be attended to while a long one is read", () => {
    let calls = 0;
    parseReel("frames", ["a".repeat(640)], 1, () => calls++);
    assert.ok(calls >= 20);
  });

  it("changes frames and palette together, and keeps both when they do not fit", () => {
    const { play, robot, look } = startEyes(eyesBoard(2, 2));
    const playing = play({ effect: "frames", frames: ["a"], palette: ["white"] });
    assert.throws(() => playing.set("frames", ["b"]), /palette needs 2/);
    assert.throws(() => robot.update({ zone: "eyes", frames: ["b"] }), /palette needs 2/);
    assert.throws(() => playing.setItem("frames", 0, "red"), /a list of colours/);
    assert.deepEqual(look()[0], ["#.", ".."]);
    robot.update({ zone: "eyes", frames: ["/.b"], palette: ["black", "white"] });
    assert.deepEqual(look()[0], ["..", ".#"]);
    assert.throws(() => playing.set("palette", ["white"]), /palette needs 2/);
  });

  it("counts loops with repeat, and can hold the last frame", () => {
    const { play, look, framesIn } = startEyes(eyesBoard(2, 2));
    const endings = [];
    const onDone = (ending) => endings.push(ending);
    const list = ["100:a", "300:.a"];
    assert.equal(
      play({ effect: "frames", frames: list, repeat: 2, hold: true, onDone }).period,
      400,
    );
    assert.deepEqual([look(450)[0][0], look(330)[0][0], endings.length], ["#.", ".#", 0]);
    assert.deepEqual([look(60)[0][0], endings, framesIn(2000)], [".#", ["done"], 0]);
  });

  it("mirrors the right one of a pair if asked, whatever the zone's reverse", () => {
    for (const reverse of [false, true]) {
      const request = { effect: "frames", frames: ["2a/a"] };
      const { show, robot, look } = startEyes(eyesBoard(4, 2, {}, { reverse }));
      const left = ["##..", "#..."];
      assert.deepEqual(show(request), [left, left]);
      robot.update({ zone: "eyes", mirror: true });
      assert.deepEqual(look(), [left, ["..##", "...#"]]);
      const rings = startEyes(eyesBoard(6, 1, { reverse }, { reverse }));
      assert.deepEqual(rings.show({ ...request, mirror: true }), [["##...."], ["#....#"]]);
    }
  });

  it("takes a dozen full 18 x 8 pictures in one line of the UART", () => {
    const { machine, look } = startEyes(eyesBoard(18, 8));
    const picture = Array(8).fill("a.".repeat(9));
    const list = Array(12).fill(picture.join("/"));
    const replies = [];
    machine.uart.onLine = (reply) => replies.push(JSON.parse(reply).ok);
    machine.uart.send(
      `${JSON.stringify({ cmd: "play", zone: "eyes", effect: "frames", frames: list })}\n`,
    );
    assert.deepEqual(look(300)[1], Array(8).fill("#.".repeat(9)));
    assert.deepEqual(replies, [true]);
  });
});

import assert from "node:assert/strict";
import { stripVTControlCharacters } from "node:util";
import { Picture } from "../../hosts/node/terminal/picture.js";
import { ledSpots } from "../../hosts/shared/geometry.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { exampleBoard } from "../support/board-file.js";
import { startRobot } from "../support/robot.js";

const round = (run) => [null, `${run}[0-1]`, null, `${run}[2-9]`, null, `${run}[10-11]`, null];
const fileWith = (zones) => ({
  chips: ["a", "b", "c"].map((name, i) => ({ name, kind: "AW20036", address: [58, 59, 56][i] })),
  leds: ["a", "b", "c"].map((chip) => ({ chip })),
  zones,
});
const FACE = fileWith([
  { name: "Right-eye", leds: round("b"), columns: 4 },
  { name: "mouth", leds: ["c", null, null], shape: "ring" },
  { name: "left-eye", leds: round("a"), columns: 4 },
]);

describe("a zone with gaps", () => {
  it("shows each pixel where it lies, and none for a gap", () => {
    const rig = startRobot(FACE);
    const lit = Array.from({ length: 16 }, (_, index) => {
      rig.robot.stop({ zone: "all" });
      rig.robot.pixel({ zone: "left-eye", index, color: "red" });
      rig.run(50);
      return rig.emulated.ledColors().findIndex(Boolean);
    });
    assert.deepEqual(lit, [-1, 0, 1, -1, 2, 3, 4, 5, 6, 7, 8, 9, -1, 10, 11, -1]);
  });

  it("plays every state, and is walked by position", () => {
    const rig = startRobot(FACE);
    for (const name of rig.robot.list().states) {
      rig.robot.state(name);
      rig.run(200);
    }
    rig.robot.selftest({ dwell: 10 });
    rig.run(100);
    assert.equal(rig.events.find(({ event }) => event === "channel").name, "left-eye 1 red");
    assert.deepEqual([rig.events.filter(({ error }) => error), rig.emulated.violations], [[], []]);
  });

  it("shares no LED with another through its gaps", () => {
    const whole = { name: "both", leds: ["a[0-5]", "b"] };
    const { groups } = resolveBoard(fileWith([whole, ...FACE.zones]));
    assert.deepEqual(groups[0].zones, [1, 2, 3]);
  });

  it("leaves them out of pictures", () => {
    const spots = ledSpots(resolveBoard(FACE));
    const [first, third] = [0, 2].map((n) => spots.find(({ led }) => led === n));
    assert.deepEqual([spots.length, first.x - third.x, third.y - first.y], [36, 10, 10]);
  });

  it("needs an LED, and whole rows", () => {
    const check = (zone) => () => resolveBoard(fileWith([{ name: "z", ...zone }]));
    assert.throws(check({ leds: [null] }), /a zone needs "leds"/);
    assert.throws(check({ leds: ["a", null], columns: 4 }), /13 LEDs and gaps do not fill/);
  });
});

describe("a picture of the board", () => {
  it("has left and right side by side, in any order and at any width", () => {
    const wide = FACE.zones.map((zone) => ({ ...zone, columns: undefined }));
    for (const file of [FACE, fileWith(wide)]) {
      const [right, mouth, left] = resolveBoard(file).zones.map(({ place }) => place);
      assert.ok(left.x < 0 && right.x === -left.x && left.y === right.y && mouth.y > left.y);
    }
  });

  it("labels each zone in the terminal", () => {
    for (const file of [FACE, exampleBoard("a2"), exampleBoard("five-chips")]) {
      const board = resolveBoard(file);
      const rows = new Picture(board, 66, 30).draw([]).map(stripVTControlCharacters);
      assert.ok(rows.every(({ length }) => length === 66));
      for (const zone of new Set(ledSpots(board).map((spot) => spot.zone))) {
        assert.ok(rows.join().includes(board.zones[zone].name), board.zones[zone].name);
      }
    }
  });
});

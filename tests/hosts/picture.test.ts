import assert from "node:assert/strict";
import { stripVTControlCharacters } from "node:util";
import { describe, it } from "mocha";
import { loadBoard } from "../../hosts/node/files/index.js";
import { loadSetup } from "../../hosts/node/setup.js";
import { Dashboard } from "../../hosts/node/terminal/dashboard.js";
import { Log } from "../../hosts/node/terminal/log.js";
import { Picture } from "../../hosts/node/terminal/picture.js";
import { fitSpots, ledSpots } from "../../hosts/shared/geometry.js";
import { Rig } from "../../hosts/shared/rig.js";

const BOARDS = ["a2", "rgbw-mix", "five-chips"].map((name) => loadBoard(`boards/${name}.json`));

describe("the places of LEDs", () => {
  it("run clockwise from the top of a ring, and from the left of a line", () => {
    const spots = ledSpots(BOARDS[0]);
    const sides = [0, 3, 6, 9].map((led) => {
      const { x, y } = BOARDS[0].zones[0].place;
      return [spots[led].x - x, spots[led].y - y].map((d) => Math.sign(Math.round(d)) + 0);
    });
    assert.deepEqual(sides.flat(), [0, -1, 1, 0, 0, 1, -1, 0]);
    assert.deepEqual([spots[36].x, spots[47].x, spots[47].pitch], [-55, 55, 10]);
  });

  it("hold each LED of a zone once, inside the box", () => {
    for (const board of BOARDS) {
      const spots = fitSpots(ledSpots(board), 200, 100);
      const leds = new Set(board.zones.flatMap(({ leds }) => leds));
      assert.deepEqual(
        spots.map(({ led }) => led),
        [...leds],
      );
      assert.ok(spots.every(({ x, y }) => x > 0 && x < 200 && y > 0 && y < 100));
    }
  });
});

describe("the terminal view", () => {
  it("shows each LED in its own true colour", () => {
    const colors = Array.from({ length: 48 }, (_, led) => 0xff0000 | (led * 5));
    const text = new Picture(BOARDS[0], 44, 22).draw(colors).join("");
    for (let led = 0; led < 48; led++) assert.match(text, new RegExp(`8;2;255;0;${led * 5}[;m]`));
  });

  it("fills a window of any size, and no more", () => {
    const rig = new Rig(loadSetup({ board: "boards/five-chips.json" }));
    const dashboard = new Dashboard(rig.emulated.board);
    dashboard.log.received(0, JSON.stringify({ ok: true, ...rig.robot.status() }));
    for (const columns of [1, 5, 40, 71, 72, 80, 200]) {
      for (const rows of [1, 2, 3, 16, 24, 50]) {
        const shown = dashboard.draw(rig, columns, rows, "prompt").map(stripVTControlCharacters);
        assert.equal(shown.length, rows);
        assert.equal(shown.at(-1), "prompt");
        if (columns >= 40) assert.ok(shown.slice(1).every((row) => row.length <= columns));
      }
    }
  });

  it("words the log, counts Chinese as wide, and passes on no control character", () => {
    const log = new Log();
    log.sent(1200, JSON.stringify({ cmd: "state", name: "\x1b[2J" }));
    log.received(1300, JSON.stringify({ ok: false, error: "左眼".repeat(6) }));
    assert.deepEqual(log.draw(26, 4).map(stripVTControlCharacters), [
      "  1.2 › state name= [2J",
      `  1.3 ${"左眼".repeat(5)}`,
      "      左眼",
      "",
    ]);
  });
});

import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { Rig } from "../../hosts/shared/rig.js";
import {
  inkAt,
  paintFrame,
  paintPixel,
  readFrames,
  withinPalette,
  writeFrame,
} from "../../hosts/web/forms/pictures.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { DRIVERS } from "../../modules/robot/drivers.js";
import { smallBoard } from "../support/board-file.js";

const SHAPES = [
  { shape: "ring" },
  { shape: "line" },
  { shape: "ring", leds: ["l[0-6]"] },
  { columns: 4 },
  { columns: 3, leds: [null, "l[0]", null, "l[1-3]", null, "l[4]", null] },
];
const FLIPS = [{}, { reverse: true }, { mirror: true }, { reverse: true, mirror: true }];

describe("the studio's painters", () => {
  for (const shape of SHAPES) {
    it(`light the LEDs that they show as painted, on ${JSON.stringify(shape)}`, () => {
      for (const flip of FLIPS) {
        const leds = [{ name: "l", chip: "chip", count: 12 }];
        const zones = [{ name: "z", leds: ["l"], ...shape, ...flip }];
        const board = resolveBoard(smallBoard({ leds, zones }));
        const [zone] = board.zones;
        const rig = new Rig({ board, drivers: DRIVERS });
        const check = (request, isPainted, position) => {
          rig.robot.play({ zone: "z", ...request });
          rig.runUntil(rig.ms + 50);
          const lit = zone.leds.map((led) => led >= 0 && rig.emulated.ledColor(led) > 0);
          const shown = zone.leds.map((led, index) => led >= 0 && isPainted(index));
          assert.deepEqual(lit, shown, JSON.stringify([flip, request]));
          assert.ok(isPainted(position));
        };
        for (const position of zone.leds.keys()) {
          const frame = { ms: 200, rows: [] };
          paintFrame(frame, zone, position, "a");
          const inked = (index) => inkAt(frame, zone, index) === "a";
          check({ effect: "frames", frames: [writeFrame(frame)] }, inked, position);
          const colors = paintPixel(["black"], "black", zone, position, "red");
          check({ effect: "pixels", colors }, (i) => colors[zone.pixels[i]] === "red", position);
        }
      }
    });
  }

  it("keep what a frame holds beyond the zone, and its time", () => {
    const [, frame] = readFrames(["600:a", "20a/b//3.c"]);
    paintFrame(frame, { columns: 4, width: 4 }, 1, ".");
    assert.equal(writeFrame(frame), "600:a.18a/b//3.c");
  });

  it("erase a colour that has left the palette", () => {
    assert.deepEqual(withinPalette(["250:a2c/b", "b"], 2), ["250:a2./b", "b"]);
  });
});

import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { exampleBoard, smallBoard } from "../support/board-file.js";

const strip = (run) => resolveBoard(smallBoard({ leds: [run] })).strips[0];

describe("the A2 board", () => {
  const board = resolveBoard(exampleBoard("a2"));

  it("has four AW20036 on one clock, one HWEN and one INTN", () => {
    assert.deepEqual(board.buses, [{ data: 21, clock: 22, hz: 400_000, timeout: 5 }]);
    assert.deepEqual(board.uart, { port: 1, receive: 16, transmit: 17, baud: 115_200 });
    assert.deepEqual(
      board.chips.map((c) => [c.kind, c.address, c.clock, c.master, c.enable, c.interrupt]),
      [
        ["AW20036", 0x3a, "master", undefined, 25, 26],
        ["AW20036", 0x3b, "follower", 0, 25, 26],
        ["AW20036", 0x38, "follower", 0, 25, 26],
        ["AW20036", 0x39, "follower", 0, 25, 26],
      ],
    );
  });

  it("has pixel p on channels 3p, 3p + 1 and 3p + 2", () => {
    assert.equal(board.strips.length, 4);
    for (const { channels, rating, balance } of board.strips) {
      const expected = [0, 1, 2].map((c) => Array.from({ length: 12 }, (_, p) => 3 * p + c));
      assert.deepEqual([channels, rating, balance], [expected, 20, [1, 1, 1]]);
    }
  });

  it("has the eyes above the chest above the base", () => {
    const [left, right, chest, base] = board.zones.map(({ place }) => place);
    assert.ok(left.x < right.x && left.y === right.y && left.y < chest.y && chest.y < base.y);
    assert.deepEqual(board.groups, [
      { name: "eyes", zones: [0, 1] },
      { name: "all", zones: [0, 1, 2, 3] },
    ]);
  });
});

describe("a board file", () => {
  it("needs only a chip and its LEDs", () => {
    const board = resolveBoard({ chips: [{ kind: "AW20036", address: 58 }], leds: [{}] });
    assert.deepEqual([board.fps, board.budget, board.brightness], [50, 500, 1]);
    assert.deepEqual([board.precision, board.uart], ["full", undefined]);
    assert.deepEqual([board.zones[0].name, board.zones[0].leds.length], ["0x3A", 12]);
  });

  it("resolves to plain JSON", () => {
    for (const name of ["a2", "rgbw-mix", "five-chips"]) {
      const board = resolveBoard(exampleBoard(name));
      assert.deepEqual(JSON.parse(JSON.stringify(board)), board);
    }
  });

  it("may have keys and names in any case, and numbers in texts", () => {
    const loose = {
      FPS: "25",
      Buses: [{ SDA: "GPIO18", scl: " 19 ", Hz: "100000" }],
      Chips: [{ Name: "Chip", KIND: "aw20036", Address: "3a", interrupt: null, Enable: " io4" }],
      LEDs: [{ chip: "CHIP", Type: "GRB", count: "0x4" }],
      zones: [{ name: "左眼", leds: "chip", shape: "Ring", reverse: "TRUE" }],
    };
    const strict = {
      fps: 25,
      buses: [{ sda: 18, scl: 19, hz: 100_000 }],
      chips: [{ name: "Chip", kind: "AW20036", address: 58, enable: 4 }],
      leds: [{ chip: "Chip", type: "grb", count: 4 }],
      zones: [{ name: "左眼", leds: "Chip", shape: "ring", reverse: true }],
    };
    assert.deepEqual(resolveBoard(loose), resolveBoard(strict));
  });

  it("may have an address in quotes without 0x, which only one reading fits", () => {
    const address = (kind) =>
      resolveBoard({ chips: [{ kind, address: "58" }], leds: [{}] }).chips[0].address;
    assert.deepEqual([address("AW20036"), address("AW9523B")], [58, 0x58]);
  });

  it("gets a short time-out that the longest transfer fits in", () => {
    for (const hz of [10_000, 100_000, 400_000, 1_000_000]) {
      const chips = [{ name: "chip", kind: "AW20144", address: "0x20" }];
      const { timeout } = resolveBoard(smallBoard({ buses: [{ hz }], chips })).buses[0];
      const transfer = (290 * 9 * 1000) / hz;
      assert.ok(timeout > transfer + 1 && timeout < 2 * transfer + 3, `${timeout} ms at ${hz}`);
    }
  });

  it("gives each clock line its own master", () => {
    const chips = [
      { name: "chip", kind: "AW20036", address: "0x38", clock: "follower" },
      { kind: "AW20144", address: "0x20", clock: "master", clockLine: "Face" },
      { kind: "AW20144", address: "0x21", clockLine: "face" },
      { kind: "AW20036", address: "0x39", clock: "master" },
    ];
    const masters = resolveBoard(smallBoard({ chips })).chips.map(({ master }) => master);
    assert.deepEqual(masters, [3, undefined, 1, undefined]);
  });

  it("may arm the watchdog", () => {
    const armed = (watchdog) => resolveBoard(smallBoard({ uart: {}, watchdog })).watchdog;
    assert.deepEqual(armed({ timeout: 2000 }), { timeout: 2000, warn: "offline" });
    assert.deepEqual(armed({ timeout: 500, warn: "overheat" }), { timeout: 500, warn: "overheat" });
    assert.equal(armed({ timeout: 0 }), undefined);
  });

  it("may keep zones out of the group all, but not out of its own groups", () => {
    const file = exampleBoard("a2");
    file.zones[1].inAll = false;
    const { zones, groups } = resolveBoard(file);
    assert.deepEqual([zones[0].inAll, zones[1].inAll], [undefined, false]);
    assert.deepEqual(groups, [
      { name: "eyes", zones: [0, 1] },
      { name: "all", zones: [0, 2, 3] },
    ]);
  });

  it("puts buttons on pins by number or name", () => {
    assert.deepEqual(resolveBoard(exampleBoard("five-chips")).buttons, [
      { name: "action", chip: 5, pin: 12, active: 0 },
      { name: "mute", chip: 5, pin: 13, active: 0 },
      { name: "touch", chip: 5, pin: 14, active: 1 },
    ]);
  });
});

describe("a run of LEDs", () => {
  const channels = (run) => strip(run).channels.join(" | ");

  it("has its colours in any order", () => {
    assert.equal(channels({ type: "gbr", count: 2 }), "2,5 | 0,3 | 1,4");
    assert.equal(channels({ type: "wrgb", first: 4, count: 1 }), "5 | 6 | 7 | 4");
  });

  it("may list its channels in one list, by LED or by colour", () => {
    const forms = [
      "12, 0, 24, 13, 1, 25",
      [12, 0, 24, "13", 1, 25],
      [[12, 0, 24], "13,1,25"],
      { red: "0-1", green: [12, 13], Blue: "24 - 25" },
    ];
    for (const form of forms) {
      assert.equal(channels({ type: "grb", channels: form }), "0,1 | 12,13 | 24,25");
    }
    assert.equal(channels({ type: "single", channels: "3-1" }), "3,2,1");
  });

  it("goes on after the run before it", () => {
    const leds = [{ type: "rgbw", count: 8 }, { type: "single" }];
    const { strips } = resolveBoard(smallBoard({ leds }));
    assert.deepEqual(strips[1].channels, [[32, 33, 34, 35]]);
  });

  it("takes the board's rating and balance unless it has its own", () => {
    const leds = [
      { count: 1 },
      { type: "rgbw", count: 1, rating: 5, balance: { white: 0.25 } },
      { type: "single", count: 1, balance: 0.75 },
    ];
    const { strips } = resolveBoard(smallBoard({ rating: 15, balance: { green: 0.5 }, leds }));
    assert.deepEqual(
      strips.map(({ rating, balance }) => [rating, ...balance].join()),
      ["15,1,0.5,1", "5,1,0.5,1,0.25", "15,0.75"],
    );
  });

  it("may rate each die, in any order of channels, and takes the board's for the rest", () => {
    const { rating, ratings } = strip({ type: "wgrb", rating: { red: 25, white: 60, blue: 5 } });
    assert.deepEqual([rating, ratings], [60, [25, 20, 5, 60]]);
    assert.deepEqual(strip({ rating: { red: 5, green: 5, blue: 5 } }), strip({ rating: 5 }));
  });

  it("may give the tint of its white die", () => {
    assert.equal(strip({ type: "rgbw", white: "#ffd6aa" }).white, 0xffd6aa);
    const warm = strip({ type: "rgbw", white: "3000K" }).white;
    assert.ok(warm >> 16 === 255 && (warm & 255) < 160, warm.toString(16));
    assert.equal(strip({ type: "rgbw" }).white, undefined);
  });

  it("may name the look of a single colour in any notation", () => {
    for (const color of ["#F80", "#ff8800", [255, 136, 0]]) {
      assert.deepEqual([strip({ color }).type, strip({ color }).tint], ["single", 0xff8800]);
    }
    assert.equal(strip({ color: "DeepSkyBlue" }).tint, 0x00bfff);
  });
});

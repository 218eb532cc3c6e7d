import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { exampleBoard, problemsOf } from "../support/board-file.js";

/** Sets the value at a path such as "chips.1.address"; undefined removes it. */
function change(file, path, value) {
  const steps = path.split(".");
  const last = steps.pop();
  const parent = steps.reduce((object, step) => object[step], file);
  if (value === undefined) Reflect.deleteProperty(parent, last);
  else parent[last] = value;
  return file;
}

// prettier-ignore
const MISTAKES = {
  a2: [
    ["chips.1.address", "0x3C", /^chips\[1\].address: an AW20036 cannot have address 0x3C; it has 0x38 to 0x3B/],
    ["chips.2.address", 38, /38 is decimal, did you mean "0x38"/],
    ["chips.0.address", "0x74", /8-bit form, write "0x3A"/],
    ["chips.0.address", "60", /cannot have address 0x3C/],
    ["chips.0.address", undefined, /address must be like "0x3A" or 58, but is missing/],
    ["chips.1.address", 58, /^chips\[1\].address: .*taken by the AW20036 "left-eye"; strap AD for 0x3/],
    ["chips.4", { kind: "AW9818", address: "0x3B" }, /AW20036 and the AW9818 overlap.*; move one chip to another bus/],
    ["chips.0.clock", "follower", /no master/],
    ["chips.2.clock", "master", /^chips\[2\].clock: .*two masters, "left-eye" and "chest"/],
    ["chips.4", { kind: "AW20144", address: "0x20", clock: "follower" }, /cannot share the clock line with the AW20036/],
    ["chips.4", { kind: "AW9106", address: "0x58", clock: "master" }, /has no clock pin/],
    ["chips.0.kind", "AW2036", /did you mean "AW20036"/],
    ["chips.4", { name: "CHEST", kind: "AW9106", address: "0x58" }, /already a chip named "CHEST"/],
    ["chips.0.rext", 10000, /only an AW20144/],
    ["chips.0.enable", 7, /^chips\[0\].enable: GPIO 7 belongs to the ESP32's flash; use another pin, such as 4/],
    ["chips.0.enable", 35, /input only/],
    ["chips.0.enable", 24, /does not exist/],
    ["chips.0.enable", 40, /does not exist/],
    ["chips.0.interrupt", 3, /UART0/],
    ["chips.0.interrupt", 12, /flash voltage/],
    ["chips.3.enable", 26, /already INTN \(chips\[0\].interrupt\)/],
    ["buses.0.sda", 36, /input only, so it cannot be SDA/],
    ["buses.0.scl", 21, /already SDA/],
    ["buses.0.hz", 1000000, /AW20036 "left-eye" cannot run at 1000000 Hz; use 400000 or less/],
    ["buses.0.timeout", 2, /would cut off a transfer of 74 bytes at 400000 Hz; use 3 or more/],
    ["uart", { port: 0, receive: 16 }, /^uart.receive: port 0 has its receive line on GPIO 3; remove/],
    ["mcu", "esp32s4", /^mcu: unknown mcu "esp32s4"/],
    ["uart.transmit", 34, /input only/],
    ["leds.4", { chip: "base", type: "single", channels: [35] }, /^leds\[4\].channels\[0\]: channel 35 of "base" is used twice \(first by leds\[3\]\)/],
    ["leds.0", { chip: "left-eye", channels: "34-36" }, /an AW20036 has channels 0 to 35, not 36/],
    ["leds.0", { chip: "left-eye", channels: "0-3" }, /has 3 channels, but 4 are listed/],
    ["leds.0", { chip: "left-eye", channels: "0..2" }, /a range such as "0-11"/],
    ["leds.0.channels", "0-2", /count is 12, but "channels" lists 1 LEDs/],
    ["leds.0.count", 13, /needs channels 0 to 38.*room for 12/],
    ["leds.0.type", "rgg", /type must be "single", or the colours/],
    ["leds.0.chip", "left-eyes", /did you mean "left-eye"/],
    ["leds.0.rating", 2000, /from 0.1 to 160 mA/],
    ["leds.0.color", "red", /only LEDs of type "single"/],
    ["leds.0.rating", { red: 500 }, /^leds\[0\].rating.red: .*from 0.1 to 160 mA/],
    ["leds.0.rating", { white: 20 }, /unknown key "white"/],
    ["leds.0.white", "#ffd6aa", /only RGBW LEDs have a white die/],
    ["leds.0", { chip: "left-eye", type: "rgbw", white: "black" }, /cannot be black/],
    ["leds.0", { chip: "left-eye", type: "rgbw", color: "ivory" }, /the white die's tint is "white"/],
    ["watchdog", {}, /^watchdog.timeout: .*but is missing/],
    ["zones.0.inAll", "no", /inAll must be true or false/],
    ["zones", ["left-eye", "right-eye"].map((name) => ({ name, inAll: false })), /no zone is in "all"/],
    ["leds", undefined, /leds needs at least one entry/],
    ["zones.3.leds", "base[0-12]", /"base" has LEDs 0 to 11, not 12/],
    ["zones.3.leds", ["base", "base[3]"], /listed twice/],
    ["zones.3.leds", [0], /leds are given by name/],
    ["zones.3", { name: "base", columns: 5 }, /12 LEDs do not fill rows of 5/],
    ["zones.3.serpentine", true, /is for a matrix/],
    ["zones.3.name", "foot", /a zone needs "leds"/],
    ["zones.4", { name: "ALL", leds: "base" }, /"all" is made for you/],
    ["zones.4", { name: "a\u001b[2J", leds: "base" }, /control characters/],
    ["groups.0.name", "Chest", /already a zone or group named "Chest"/],
    ["groups.0.zones.1", "rigth-eye", /did you mean "right-eye"/],
    ["buttons", [{ name: "b", chip: "base", pin: 0 }], /an AW20036 has no inputs/],
    ["budgit", 100, /^budgit: unknown key "budgit"; did you mean "budget"/],
    ["Budget", 100, /given twice/],
    ["budget", "0,5", /must be a number from 1 to 100000 mA, not "0,5"/],
    ["fps", 1e9, /from 1 to 200/],
    ["zones", Array(65).fill({}), /at most 64 entries/],
  ],
  "five-chips": [
    ["chips.6", { kind: "AW9106", bus: "body", address: "0x5B" }, /AW9523B and the AW9106 overlap.*strap AD0 and AD1 for 0x58/],
    ["chips.4.interrupt", 35, /an AW20144 has no INTN/],
    ["chips.4.bus", undefined, /several buses; give "bus"/],
    ["chips.4.bus", "bdoy", /did you mean "body"/],
    ["chips.3.fullScale", 30, /one of 40, 37/],
    ["buses.2", { sda: 4, scl: 13 }, /^buses\[2\]: the ESP32 has 2 I2C buses/],
    ["buses.1.sda", undefined, /sda must be .* but is missing/],
    ["leds.1.channels.blue", "24-34", /as many channels, not 12 red, 12 green, 11 blue/],
    ["leds.2.color", "oragne", /did you mean "orange"/],
    ["buttons.0.pin", 11, /^buttons\[0\].pin: pin 11 of "panel" already drives an LED \(leds\[5\]\)/],
    ["buttons.1.pin", 12, /already has a button/],
    ["buttons.0.pin", "P2_0", /pins 0 to 15, or "P0_0" to "P1_7"/],
    ["buttons.1.name", "Action", /already a button/],
  ],
};

describe("a mistake in a board file is told once, with its cure", () => {
  for (const [board, mistakes] of Object.entries(MISTAKES)) {
    for (const [path, value, expected] of mistakes) {
      it(`${path} = ${JSON.stringify(value)?.slice(0, 70)}`, () => {
        const problems = problemsOf(change(exampleBoard(board), path, value));
        assert.equal(problems.length, 1, problems.join("\n"));
        assert.match(problems[0], expected);
      });
    }
  }

  it("a misspelt key does not also count as missing", () => {
    const file = change(exampleBoard("a2"), "chips.0.address", undefined);
    assert.deepEqual(problemsOf(change(file, "chips.0.adress", 58)), [
      'chips[0].adress: unknown key "adress"; did you mean "address"?',
    ]);
  });

  it("a newer format is all that is told", () => {
    const problems = problemsOf({ Version: 2, lasers: [] });
    assert.equal(problems.length, 1);
    assert.match(problems[0], /^Version: .*format version 2.*update awlights/);
  });
});

describe("a board file with many mistakes", () => {
  it("has them all told at once", () => {
    const file = exampleBoard("a2");
    const changes = { fps: 0, "buses.0.sda": 6, "chips.1.address": 1, "zones.0.shape": "round" };
    for (const [path, value] of Object.entries(changes)) change(file, path, value);
    assert.deepEqual(
      problemsOf(file).map((problem) => problem.split(":")[0]),
      ["fps", "buses[0].sda", "chips[1].address", "zones[0].shape"],
    );
  });

  it("throws nothing but a FileError, whatever it holds", () => {
    const paths = (value, at) =>
      typeof value === "object"
        ? Object.entries(value).flatMap(([key, inner]) => [
            at + key,
            ...paths(inner, `${at}${key}.`),
          ])
        : [];
    const junk = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom(undefined, [], {}, [[]], [null], -1, 0, 1, "", "panel", "ears[0]", "single"),
    );
    const place = fc.constantFrom(...paths(exampleBoard("five-chips"), ""));
    const property = fc.property(place, junk, (path, value) => {
      for (const problem of problemsOf(change(exampleBoard("five-chips"), path, value))) {
        assert.doesNotMatch(problem, /undefined|\[object/);
      }
    });
    fc.assert(property, { seed: 5, numRuns: 1500 });
    for (const file of [null, 1, "", []]) assert.match(problemsOf(file)[0], /must be an object/);
  });
});

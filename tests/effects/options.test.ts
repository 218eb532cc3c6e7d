import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { BLACK, CLEAR, dim, mix, rgb } from "../../modules/effects/color.js";
import { defineEffect } from "../../modules/effects/index.js";
import { parseOption, parseOptions, setListItem } from "../../modules/effects/options.js";
import { effectTable, hasClear } from "../../modules/effects/table.js";
import { parseColor } from "../../modules/effects/parse-color.js";
import { effectNamed } from "../support/effects.js";

describe("colours", () => {
  it("are read in every form that people write", () => {
    for (const form of [
      "#F80",
      "#ff8800",
      "FF8800",
      " #Ff8800 ",
      "0xFF8800",
      0xff8800,
      [255, 136, 0],
    ]) {
      assert.equal(parseColor("color", form), rgb(255, 136, 0), String(form));
    }
    assert.equal(parseColor("color", "RebeccaPurple"), rgb(0x66, 0x33, 0x99));
    assert.equal(parseColor("color", "orange"), rgb(255, 165, 0));
    assert.equal(parseColor("color", "Transparent"), CLEAR);
    assert.equal(parseColor("color", 0), BLACK);
  });

  it("are refused when they are wrong or ambiguous", () => {
    const texts = [
      "",
      "#",
      "#12",
      "#ff88",
      "#ff880080",
      "#gg0000",
      "255",
      "f80",
      "-12345",
      "constructor",
      "x".repeat(1e5),
    ];
    const others = [
      -1,
      0x1000000,
      2 ** 32,
      1.5,
      NaN,
      null,
      true,
      {},
      [1, 2],
      [0, 0, 256],
      ["1", 2, 3],
    ];
    for (const value of [...texts, ...others]) {
      assert.throws(() => parseColor("color", value), /^RangeError: .*color must be .{0,160}$/);
    }
    assert.throws(() => parseColor("color", "oragne"), /did you mean "orange"\?/);
  });

  it("mix and dim without one part spilling into another", () => {
    assert.equal(mix(rgb(255, 0, 255), rgb(0, 255, 0), 0.5), rgb(127.5, 127.5, 127.5));
    assert.deepEqual(
      [0, 1].map((amount) => mix(CLEAR, rgb(9, 9, 9), amount)),
      [CLEAR, rgb(9, 9, 9)],
    );
    for (let amount = 0; amount <= 1; amount += 1 / 64) {
      assert.equal(dim(rgb(255, 3, 200), amount), mix(BLACK, rgb(255, 3, 200), amount));
    }
  });
});

describe("options", () => {
  const [blink, chase, pixels] = ["blink", "chase", "pixels"].map(effectNamed);

  it("get their defaults", () => {
    const values = { color: rgb(255, 0, 0), background: BLACK, period: 1000, duty: 0.5 };
    assert.deepEqual(parseOptions(blink, { color: "red", duty: undefined }), values);
  });

  it("are refused with the cause and the cure", () => {
    for (const [effect, given, message] of [
      [blink, { colour: "red" }, /unknown blink option "colour"; did you mean "color"\?/],
      [blink, { period: 0 }, /period must be a number from 10 to 3600000 ms, not 0/],
      [blink, { period: null }, /not null/],
      [chase, { spacing: 2.5 }, /spacing must be a whole number/],
      [chase, { reverse: "yes" }, /reverse must be true or false/],
      [pixels, { colors: "red" }, /colors must be a list of colours/],
      [pixels, { colors: [] }, /1 to 1024 colours, not 0/],
      [pixels, { colors: Array(1025).fill(0) }, /1 to 1024 colours, not 1025/],
      [pixels, { colors: ["red", "bleu"] }, /colors\[1\] .* did you mean "blue"/],
    ]) {
      assert.throws(() => parseOptions(effect, given), message);
    }
    assert.throws(() => parseOption(blink, "toString", 1), /unknown blink option/);
  });

  it("tell whether anything shows through", () => {
    const clear = (effect, given) =>
      hasClear(effectTable([effect]).known[0], parseOptions(effect, given));
    assert.equal(clear(blink, {}), false);
    assert.equal(clear(blink, { background: "transparent" }), true);
    assert.equal(clear(pixels, { colors: ["red", "transparent"] }), true);
    assert.equal(clear(effectNamed("pointer"), { direction: CLEAR }), false);
  });

  it("let one colour of a list change in place", () => {
    const values = parseOptions(pixels, { colors: [0, 0] });
    setListItem(values, "colors", 1, "red");
    assert.throws(() => setListItem(values, "colors", 2, 0), /index must be .* 0 to 1/);
    assert.throws(() => setListItem(values, "colors", 0, "nope"), /colors must be/);
    assert.throws(() => setListItem(values, "background", 0, 0), /list of colours/);
    assert.deepEqual([...values.colors], [BLACK, rgb(255, 0, 0)]);
  });
});

describe("defineEffect", () => {
  const side = {
    kind: "choice",
    choices: ["left", "right"],
    default: "left",
    description: "Where.",
  };
  const size = { kind: "number", min: 0, max: 1, default: 0, description: "How big." };
  const sound = { name: "mine", description: "Mine.", options: { side }, color: () => BLACK };

  it("gives a frozen effect whose options are checked", () => {
    const effect = defineEffect({ ...sound, transparent: true });
    assert.ok(Object.isFrozen(effect.options.side.choices));
    assert.deepEqual(parseOptions(effect, { side: "RIGHT" }), { side: "right" });
    assert.equal(hasClear(effectTable([effect]).known[0], {}), true);
  });

  it("refuses a definition that could not work", () => {
    for (const [change, message] of [
      [{ name: "" }, /name must be a text/],
      [{ color: undefined }, /effect "mine": give either color\(\) or draw\(\)/],
      [{ draw() {} }, /either/],
      [{ next: 5 }, /next must be a function/],
      [{ drew() {} }, /did you mean "draw"/],
      [{ options: undefined }, /options must be an object/],
      [{ options: { fade: size } }, /"fade" has a meaning of its own/],
      [{ options: { size: { ...size, kind: "float" } } }, /size.kind must be one of/],
      [{ options: { size: { ...size, default: 2 } } }, /size must be a number from 0 to 1/],
      [{ options: { size: { ...size, max: undefined } } }, /size.max .* is missing/],
      [{ options: { period: size } }, /min above 0/],
      [{ options: { side: { ...side, default: "up" } } }, /unknown side "up"/],
    ]) {
      assert.throws(() => defineEffect({ ...sound, ...change }), message);
    }
  });
});

import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { rgb } from "../../modules/effects/color.js";
import { parseColor } from "../../modules/effects/parse-color.js";
import { hex, parts } from "../support/effects.js";
import { assertNear, assertShows, cie, LED, startRobot } from "../support/robot.js";

const read = (value) => parseColor("color", value);

describe("a colour", () => {
  it("may be an object, or rgb() as in CSS", () => {
    for (const form of [
      { r: 255, g: 102, b: 0 },
      "rgb(255,102,0)",
      " RGB( 255 , 102.0 , 0 ) ",
      "rgb(255  102 0)",
      "rgb(100%, 40%, 0%)",
    ]) {
      assert.equal(read(form), rgb(255, 102, 0), JSON.stringify(form));
    }
  });

  it("may be a temperature, whose light is that of a black body", () => {
    // CIE illuminant A, at x 0.4476 and y 0.4074, and a black body at x 0.3135 and y 0.3237.
    const light = (text) => parts(read(text)).map((part) => cie(part / 4));
    assertNear(light("2856K"), [1, 0.448, 0.126], 0.01);
    assertNear(light("6500K"), [1, 0.942, 0.992], 0.015);
    assert.equal(read(" 2700 k"), read("2700K"));
    assert.equal(hex(read("pink")), "ffc0cb");
  });

  it("is at full level at every temperature, and grows bluer with it", () => {
    let before = -Infinity;
    for (let kelvin = 1000; kelvin <= 40_000; kelvin += 100) {
      const [red, green, blue] = parts(read(`${kelvin}K`));
      assert.equal(Math.max(red, green, blue), 1020);
      assert.ok(blue - red >= before, `${kelvin}K`);
      before = blue - red;
    }
  });

  it("of four numbers is refused with the cause and the cure, in each form", () => {
    for (const form of [
      [255, 0, 0, 128],
      { r: 1, g: 0, b: 0, a: 1 },
      { r: 0, g: 0, b: 0, w: 255 },
      "rgba(255, 0, 0, 0.5)",
      "rgb(255 0 0 / 50%)",
      "#ff000080",
    ]) {
      assert.throws(() => read(form), /not four numbers; leave out the fourth: .*white.*opacity/);
    }
  });

  it("is refused with what is wrong in it", () => {
    for (const [form, message] of [
      [{ r: 1, g: 2 }, "the blue of color must be a number from 0 to 255, but is missing"],
      [{ red: 1, green: 2, blue: 3 }, 'unknown key of color "red"; use one of: r, g, b'],
      ["rgb(1, 256, 3)", "the green of color must be a number from 0 to 255, not 256"],
      ["rgb(1, , 3)", 'the green of color must be a number from 0 to 255, not ""'],
      ["rgb(x 2 3)", 'the red of color must be a number from 0 to 255, not "x"'],
      ["rgb(1, 2)", 'color must be three levels, as in "rgb(255, 136, 0)", not "rgb(1, 2)"'],
      ["rgb(1,2,33", 'color must be three levels, as in "rgb(255, 136, 0)", not "rgb(1,2,33"'],
      ["999K", 'color must be a white from "1000K" to "40000K", not "999K"'],
      ["2.7k", 'color must be a white from "1000K" to "40000K", not "2.7K"'],
      ["blak", 'color must be a colour, not "blak"; did you mean "black"?'],
    ]) {
      assert.throws(() => read(form), { name: "RangeError", message });
    }
    for (const form of ["k", "0x1000k", "#12 456", "#1_2", "#1.8", "# 12345", new Uint8Array(3)]) {
      assert.throws(() => read(form), /color must be a colour such as/);
    }
  });

  it("comes over the UART in each form", () => {
    const rig = startRobot();
    for (const [color, levels] of [
      [{ r: 10, g: 200, b: 30 }, [10, 200, 30]],
      ["rgb(200, 0, 90)", [200, 0, 90]],
      ["2700K", parts(read("2700K")).map((part) => part / 4)],
    ]) {
      const command = { cmd: "play", zone: "chest", effect: "solid", color };
      rig.machine.uart.send(`${JSON.stringify(command)}\n`);
      rig.run(100);
      assertShows(rig, LED.chest, levels, 0.03);
    }
  });
});

import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { EmulatedBoard } from "../../modules/emulator/index.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { assertNear } from "../support/bare-chip.js";
import { exampleBoard, smallBoard } from "../support/board-file.js";

/** A board of one AW20036, awake at 20 mA. `show` sets FADE from channel 0 on. */
function awake(changes = {}) {
  const emulated = new EmulatedBoard(resolveBoard(smallBoard(changes)));
  const { machine } = emulated;
  const i2c = new machine.I2C({ ...emulated.board.buses[0], address: 0x3a });
  const write = (...bytes) => i2c.write(Uint8Array.from(bytes));
  write(0x80, 2);
  write(0x01, 0, 0, 0x18);
  machine.run(1);
  function show(...fades) {
    write(0xf0, 0xc4);
    write(0, ...fades.flatMap((fade) => [63, fade]));
    write(0xf0, 0xc0);
  }
  return { emulated, write, show };
}

describe("EmulatedBoard", () => {
  it("shows colours by lightness, and sums the currents", () => {
    const { emulated, show } = awake();
    show(0, 0, 0, 255, 46, 0);
    assert.deepEqual(emulated.ledColors().slice(0, 2), [0, 0xff7f00]);
    assert.equal(emulated.ledColor(1), 0xff7f00);
    assertNear(emulated.ledCurrents(1)[0], 6.572, 1e-3);
    assertNear(emulated.totalCurrent(), 6.572 * (1 + 47 / 256), 1e-3);
    assert.throws(() => emulated.ledColor(12), /led must be a whole number from 0 to 11/);
  });

  it("adds white to an RGBW LED, and tints a single colour", () => {
    const rgbw = awake({ leds: [{ chip: "chip", type: "rgbw", count: 1 }] });
    rgbw.show(255, 0, 0, 46);
    assert.equal(rgbw.emulated.ledColor(0), 0xff7f7f);
    const single = awake({ leds: [{ chip: "chip", type: "single", count: 1, color: "#ff8000" }] });
    single.show(46);
    assert.equal(single.emulated.ledColor(0), 0x7f4000);
  });

  it("notes a peak above the rating that lasts for one write, and not as a violation", () => {
    const { emulated, write, show } = awake();
    emulated.watchPeaks();
    show(0, 255);
    assert.deepEqual(emulated.overloads(), []);
    write(0x03, 0x28);
    write(0x03, 0x18);
    assert.deepEqual(emulated.overloads(), [{ led: 0, color: 1, peak: 30, rating: 20 }]);
    assert.deepEqual(emulated.violations, []);
  });

  it("shows a white die in its own colour", () => {
    const leds = [{ chip: "chip", type: "rgbw", count: 1, white: "#ffb060" }];
    const { emulated, show } = awake({ leds });
    show(0, 0, 0, 255);
    assert.equal(emulated.ledColor(0), 0xffb060);
  });

  it("holds each die to its own rating, which is also its full light", () => {
    const leds = [{ chip: "chip", count: 1, rating: { red: 20, green: 5, blue: 20 } }];
    const { emulated, show } = awake({ leds });
    show(255, 63);
    assert.deepEqual([emulated.ledColor(0), emulated.overloads()], [0xffff00, []]);
    show(255, 127);
    assert.deepEqual(emulated.overloads(), [{ led: 0, color: 1, peak: 10, rating: 5 }]);
  });

  it("is the board's own microcontroller", () => {
    const second = (mcu) => () => {
      const { machine } = awake({ mcu, buses: [{ sda: 4, scl: 5 }] }).emulated;
      new machine.I2C({ data: 6, clock: 7, address: 1, hz: 400_000 });
    };
    second("esp32s3")();
    assert.throws(second("esp32c3"), /can't create bus/);
  });

  it("loses a chip and gets it back in its power-on state", () => {
    const { emulated, write, show } = awake();
    show(255);
    emulated.unplug("chip");
    assert.equal(emulated.totalCurrent(), 0);
    emulated.machine.run(1);
    assert.throws(() => write(0x80, 2));
    emulated.plugIn(0);
    emulated.machine.run(1);
    write(0x80, 2);
    assert.deepEqual([emulated.chips[0].awake, emulated.violations], [false, []]);
  });

  it("wires the default board: one HWEN, one INTN, and a chip left out", () => {
    const trace = [];
    const options = { absent: ["chest"], onTrace: (record) => trace.push(record) };
    const emulated = new EmulatedBoard(resolveBoard(exampleBoard("a2")), options);
    const { machine, board } = emulated;
    const ports = board.chips.map(({ address }) => new machine.I2C({ ...board.buses[0], address }));
    const answers = () => ports.map((port) => port.write(new Uint8Array(0)) !== 1);
    assert.deepEqual(answers(), [false, false, false, false]);
    new machine.Digital({ pin: 25, mode: machine.Digital.Output, initialValue: 1 });
    assert.equal(trace.at(-1).pin, "hwen");
    machine.run(1);
    assert.deepEqual(answers(), [true, true, false, true]);
    emulated.fault({ fault: "intn-stuck", address: 0x39, for: 5 });
    assert.equal(machine.level(26), 0);
    assert.throws(() => emulated.fault({ fault: "nack", address: 0x20 }), /no chip at 0x20/);
    assert.throws(() => emulated.fault({ fault: "nak", address: 0x39 }), /mean "nack"/);
  });

  it("builds all five chips, and presses a button", () => {
    const board = resolveBoard(exampleBoard("five-chips"));
    const emulated = new EmulatedBoard(board, { high: board.chips.flatMap((c) => c.enable ?? []) });
    assert.deepEqual(
      emulated.chips.map(({ facts }) => facts.kind),
      board.chips.map(({ kind }) => kind),
    );
    const [{ name, chip, pin, active }] = board.buttons;
    const { address, bus } = board.chips[chip];
    new emulated.machine.I2C({ ...board.buses[bus], address }).write(Uint8Array.of(4, 255, 255));
    assert.equal(emulated.chips[chip].level(pin), 1 - active);
    emulated.press(name, true);
    assert.equal(emulated.chips[chip].level(pin), active);
  });
});

import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { Rig } from "../../hosts/shared/rig.js";
import { formatPath } from "../../modules/base/file-error.js";
import { Pins } from "../../modules/emulator/machine/pins.js";
import { MCUS } from "../../modules/robot/board/families.js";
import { checkBoard, resolveBoard } from "../../modules/robot/board/resolve.js";
import { DRIVERS } from "../../modules/robot/drivers.js";
import { exampleBoard, problemsOf, smallBoard } from "../support/board-file.js";

const CHIP = { name: "chip", kind: "AW20036", address: "0x3A" };

const warningsOf = (file, options?) =>
  checkBoard(file, options).warnings.map(({ path, message }) => `${formatPath(path)}: ${message}`);

/** As "0-5 12", the pins that `accepts`. */
function runsOf(accepts) {
  const runs = [];
  for (let pin = 0; pin < 64; pin++) {
    if (!accepts(pin)) continue;
    if (runs.at(-1)?.at(-1) === pin - 1) runs.at(-1)[1] = pin;
    else runs.push([pin]);
  }
  return runs.map((run) => run.join("-")).join(" ");
}

function drives(mcu, enable) {
  const buses = [enable === 4 || enable === 5 ? { sda: 18, scl: 19 } : { sda: 4, scl: 5 }];
  return problemsOf(smallBoard({ mcu, buses, chips: [{ ...CHIP, enable }] })).length === 0;
}

describe("a board's family", () => {
  it("decides which pins can drive a line", () => {
    assert.deepEqual(
      Object.fromEntries(MCUS.map((mcu) => [mcu, runsOf((pin) => drives(mcu, pin))])),
      {
        esp32: "0 2 4-5 12-19 21-23 25-27 32-33",
        esp32s2: "0-21 33-45",
        esp32s3: "0-21 33-48",
        esp32c3: "0-11 18-21",
        esp32c6: "0-23",
      },
    );
  });

  it("gives the emulator its pins, among them all that a board may use", () => {
    const opens = (mcu, pin) => {
      const { Digital } = new Pins(() => undefined, mcu);
      try {
        new Digital({ pin, mode: Digital.Output }).close();
        return true;
      } catch {
        return false;
      }
    };
    assert.deepEqual(
      MCUS.map((mcu) => runsOf((pin) => opens(mcu, pin))),
      ["0-23 25-27 32-33", "0-21 26-45", "0-21 26-48", "0-21", "0-30"],
    );
    for (const mcu of MCUS) {
      assert.equal(
        runsOf((pin) => drives(mcu, pin) && !opens(mcu, pin)),
        "",
      );
    }
    assert.throws(() => new Pins(() => undefined, "esp32s3").take([21, 22]), /has no pin 22/);
  });

  it("runs on the emulator with its own pins, and with a stand-in for a missing UART", () => {
    const chips = [{ ...CHIP, enable: 47, interrupt: 38 }];
    const lines = [];
    const board = resolveBoard(smallBoard({ mcu: "esp32s3", chips }));
    const rig = new Rig({ board, drivers: DRIVERS }, { onLine: (line) => lines.push(line) });
    rig.send('{"cmd":"play","zone":"all","effect":"solid"}');
    rig.runUntil(200);
    assert.deepEqual(lines, ['{"ok":true}']);
    assert.ok(rig.emulated.totalCurrent() > 0);
  });

  it("lets an S3 have SDA 8 and SCL 9, and is the cure that an ESP32 is offered", () => {
    const file = smallBoard({ buses: [{ sda: 8, scl: 9 }] });
    assert.match(problemsOf(file)[0], /GPIO 8 belongs to the ESP32's flash.* give "mcu"/);
    for (const mcu of ["esp32s3", "ESP32-S3", " esp32_s3 "]) {
      const board = resolveBoard({ ...file, mcu });
      assert.deepEqual([board.mcu, board.buses[0].data, board.buses[0].clock], ["esp32s3", 8, 9]);
    }
  });

  it("has default pins that draw no warning", () => {
    for (const mcu of MCUS) assert.deepEqual(warningsOf(smallBoard({ mcu, uart: {} })), []);
  });

  it("has one bus on the C3 and C6", () => {
    const buses = [{}, { sda: 2, scl: 3 }];
    const problems = (mcu) => problemsOf(smallBoard({ mcu, buses, chips: [{ ...CHIP, bus: 0 }] }));
    assert.deepEqual(problems("esp32s2"), []);
    assert.match(problems("esp32c3").join(), /^buses\[1\]: the ESP32-C3 has one I2C bus/);
    assert.match(problems("esp32c6").join(), /^buses\[1\]: the ESP32-C6 has one I2C bus/);
  });

  it("may come from the caller, which moves no default pin and never overrules the file", () => {
    const options = { mcu: "esp32s3" };
    const { board } = checkBoard(smallBoard({ buses: [{ sda: 8, scl: 9 }] }), options);
    assert.equal(board.mcu, "esp32s3");
    assert.throws(() => checkBoard(smallBoard(), options), /22 does not exist on the ESP32-S3/);
    assert.equal(checkBoard(smallBoard({ mcu: "esp32c3" }), options).board.mcu, "esp32c3");
  });
});

describe("a board's UART", () => {
  it("is port 1 by default and in place of port 2, on the same pins", () => {
    const expected = { port: 1, receive: 4, transmit: 13, baud: 115_200 };
    for (const port of [undefined, 1, 2]) {
      const uart = { port, receive: 4, transmit: 13 };
      assert.deepEqual(resolveBoard(smallBoard({ uart })).uart, expected);
    }
  });

  it("may be port 0, on the pins that flash the chip, which nothing else then gets", () => {
    const pins = MCUS.map((mcu) => {
      const { board, warnings } = checkBoard(smallBoard({ mcu, uart: { port: 0 } }));
      assert.deepEqual([board.uart.port, warnings], [0, []]);
      return `${board.uart.receive} ${board.uart.transmit}`;
    });
    assert.deepEqual(pins, ["3 1", "44 43", "44 43", "20 21", "17 16"]);
    const taken = { mcu: "esp32c3", buses: [{ sda: 20, scl: 4 }], uart: { port: 0 } };
    assert.match(problemsOf(smallBoard(taken)).join(), /GPIO 20 is already SDA/);
  });
});

describe("a board is accepted with one warning", () => {
  const chipWith = (pins) => ({ chips: [{ ...CHIP, ...pins }] });
  // prettier-ignore
  const CASES = [
    [{ uart: { port: 2 } }, /^uart.port: .*port 1 is opened on the same pins/],
    [{ uart: undefined }, /^uart: the board has no "uart".*takes no commands/],
    [{ uart: false, watchdog: { timeout: 500 } }, /^watchdog: .*no "uart"/],
    [{ uart: { receive: 12 } }, /^uart.receive: GPIO 12 sets the flash voltage.*idle peer/],
    [chipWith({ interrupt: 0 }), /GPIO 0 starts the bootloader/],
    [chipWith({ interrupt: 2 }), /GPIO 2 must be low at reset for flashing/],
    [{ mcu: "esp32s3", buses: [{ sda: 45 }] }, /GPIO 45 sets the flash voltage/],
    [{ mcu: "esp32s3", ...chipWith({ enable: 35 }) }, /octal flash or PSRAM/],
    [{ mcu: "esp32c6", ...chipWith({ enable: 12 }) }, /USB port/],
    [{ mcu: "esp32c3", uart: { receive: 20 } }, /GPIO 20 is a pin of UART0/],
  ];
  for (const [changes, expected] of CASES) {
    it(`for ${JSON.stringify(changes)}`, () => {
      const warnings = warningsOf(smallBoard({ uart: {}, ...changes }));
      assert.equal(warnings.length, 1, warnings.join("\n"));
      assert.match(warnings[0], expected);
    });
  }

  it("but with none if it is an example, or means to have no UART", () => {
    const examples = ["a2", "rgbw-mix", "five-chips"].map(exampleBoard);
    for (const file of [...examples, smallBoard({ uart: false })]) {
      assert.deepEqual(warningsOf(file), []);
    }
  });
});

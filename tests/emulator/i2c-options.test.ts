import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { AW20036Model, Machine } from "../../modules/emulator/index.js";

const BUS = { data: 21, clock: 22, hz: 400_000 };

function twoChips() {
  const machine = new Machine();
  for (const address of [0x3a, 0x3b]) machine.attach(new AW20036Model({ address }), BUS);
  const open = (address, options = {}) => new machine.I2C({ ...BUS, address, ...options });
  return { machine, open };
}

const answers = (i2c) => i2c.write(new Uint8Array(0)) === undefined;

describe("the options of emulated I2C", () => {
  it("may be inherited, and a target is kept", () => {
    const { machine, open } = twoChips();
    const i2c = new machine.I2C(Object.create({ ...BUS, address: 0x3a, target: "eye" }));
    assert.deepEqual([answers(i2c), i2c.target, i2c.format], [true, "eye", "buffer"]);
    assert.equal("target" in open(0x3b), false);
  });

  it("are refused as on the ESP32, and leave the pins free", () => {
    const { machine, open } = twoChips();
    const refuses = (options, message) =>
      assert.throws(() => open(0x3a, options), { name: "RangeError", message });
    refuses({ port: 2 }, "invalid port");
    refuses({ timeout: -2 }, "invalid timeout");
    refuses({ format: "number" }, "invalid format");
    new machine.Digital({ pin: 22, mode: machine.Digital.Input });
    refuses({}, /^inUse/);
  });

  it("let instances share a bus if pullup and port agree", () => {
    const { open } = twoChips();
    const both = [open(0x3a, { pullup: true }), open(0x3b)];
    assert.deepEqual(both.map(answers), [true, true]);
  });

  for (const other of [{ pullup: false }, { pullup: undefined }, { port: 1 }]) {
    it(`cut an instance off when a later one has ${Object.entries(other)}`, () => {
      const { open } = twoChips();
      const both = [open(0x3a), open(0x3b, other)];
      assert.deepEqual(both.map(answers), [false, true]);
    });
  }

  it("have two controllers to give, and get them back", () => {
    const { machine, open } = twoChips();
    const first = open(0x3a);
    assert.throws(() => open(0x3b, { port: 0 }), /can't create bus/);
    open(0x3b, { pullup: false });
    const third = () => new machine.I2C({ ...BUS, data: 4, clock: 5, address: 1 });
    assert.throws(third, /can't create bus/);
    first.close();
    third();
  });

  it("time a transfer out by the load of 32 bytes", () => {
    const burst = (options) => () => {
      const i2c = twoChips().open(0x3a, options);
      i2c.writeRead(Uint8Array.of(0x44), new Uint8Array(100));
    };
    burst({ hz: 100_000, timeout: 3 })();
    burst({ timeout: -1 })();
    assert.throws(burst({ hz: 100_000, timeout: 2 }), /failed/);
    assert.throws(burst({ timeout: undefined }), /failed/);
  });
});

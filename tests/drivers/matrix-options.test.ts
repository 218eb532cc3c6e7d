/** The matrix drivers take options and call callbacks as the host's own classes do. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { withTimer } from "../../modules/bus/options.js";
import { AW20036 } from "../../modules/drivers/aw20036/aw20036.js";
import { AW20144 } from "../../modules/drivers/aw20144/aw20144.js";
import { AW9818 } from "../../modules/drivers/aw9818/aw9818.js";
import { AW20036Model } from "../../modules/emulator/chips/aw20036.js";
import { AW20144Model } from "../../modules/emulator/chips/aw20144.js";
import { AW9818Model } from "../../modules/emulator/chips/aw9818.js";
import { Machine } from "../../modules/emulator/machine.js";
import { BUS, HWEN, NOTHING_OPEN } from "../support/aw20036.js";

const SUBJECTS = [
  [AW20036, AW20036Model, 0x3a, "AW20036 at 0x3A"],
  [AW20144, AW20144Model, 0x20, "AW20144 at 0x20"],
  [AW9818, AW9818Model, 0x3a, "AW9818 at 0x3A"],
];

function fail(message) {
  return () => {
    throw new Error(message);
  };
}

for (const [Driver, Model, address, name] of SUBJECTS) {
  function bench() {
    const machine = new Machine();
    const model = machine.attach(new Model({ address }), BUS);
    const options = { i2c: { io: machine.I2C, ...BUS }, timer: machine.Timer };
    const dip = (leds) => {
      model.fault("power-cycle");
      machine.run(20);
      leds.poll();
    };
    return { machine, model, options, dip };
  }

  describe(`the options of the ${Driver.name}`, () => {
    it("reach the host's classes, inherited or not", () => {
      const { machine, options } = bench();
      const seen = [];
      const spy = (Class) =>
        class extends Class {
          constructor(given) {
            super(given);
            seen.push(given);
          }
        };
      const i2c = Object.create({ io: spy(machine.I2C), ...BUS, pullup: false, target: 1 });
      const enable = { io: spy(machine.Digital), pin: HWEN, target: 2 };
      const leds = new Driver({ ...options, i2c, enable, target: 3 });
      const [bus, pin] = seen;
      assert.deepEqual([bus.data, bus.pullup, bus.target], [BUS.data, false, 1]);
      assert.deepEqual([pin.target, leds.target], [2, 3]);
    });

    it("may be an instance of a class, whose methods are called on the driver", () => {
      const { options, dip } = bench();
      const calls = [];
      class Options {
        state = "its own";
        onRecover = null;
        #current = 10;
        get i2c() {
          return options.i2c;
        }
        get current() {
          return this.#current;
        }
        onFault({ kind }) {
          calls.push(this, kind);
        }
      }
      const leds = new Driver(withTimer(new Options(), options.timer));
      dip(leds);
      assert.ok(leds.current <= 10 && leds.current > 9.8);
      assert.ok(calls[0] === leds);
      assert.deepEqual(calls.slice(1), ["lost"]);
    });

    it("are still refused for a slip in a plain object", () => {
      const { options } = bench();
      const slip = withTimer({ i2c: options.i2c, curent: 10 }, options.timer);
      assert.throws(() => new Driver(slip), /did you mean "current"/);
    });

    it("name the chip and the cure where the host refuses them, and leave nothing open", () => {
      const { machine, options } = bench();
      const holder = new machine.I2C({ ...BUS, address, hz: 400_000 });
      const cure = new RegExp(`^RangeError: ${name} .*duplicate address.*close the I2C instance`);
      assert.throws(() => new Driver(options), cure);
      holder.close();
      const enable = { io: machine.Digital, pin: BUS.data };
      assert.throws(() => new Driver({ ...options, enable }), /pin 21 cannot be opened.*free pin/);
      assert.deepEqual(machine.open, NOTHING_OPEN);
    });
  });

  describe(`what a callback of the ${Driver.name} throws`, () => {
    it("reaches the host without onError, once the picture is back", () => {
      const { machine, model, options, dip } = bench();
      const leds = new Driver({ ...options, onFault: fail("from onFault") });
      leds.setLevel(0, 63);
      dip(leds);
      assert.ok(model.peaks()[0] > 0);
      assert.throws(() => machine.run(1), /from onFault/);
    });

    it("reaches the host from onError itself", () => {
      const { machine, options, dip } = bench();
      dip(new Driver({ ...options, onFault: fail("first"), onError: fail("from onError") }));
      assert.throws(() => machine.run(1), /from onError/);
    });

    it("reaches onError though the callback has closed the driver", () => {
      const { options, dip } = bench();
      const errors = [];
      const onFault = () => (leds.close(), fail("after close")());
      const leds = new Driver({ ...options, onFault, onError: (e) => errors.push(e.message) });
      dip(leds);
      assert.deepEqual(errors, ["after close"]);
    });
  });
}

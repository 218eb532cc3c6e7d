/** The expanders and their pins take options as the host's own classes do. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { withTimer } from "../../modules/bus/options.js";
import { assertCurrents, bench, INTN, KINDS, NOTHING_OPEN } from "../support/expander.js";

const BUS = { data: 21, clock: 22, address: 0x5b };

for (const kind of KINDS) {
  const { name, ranges, drain, push } = kind;

  describe(`the options of the ${name}`, () => {
    it("reach the host's classes, inherited or not", () => {
      const { machine, open } = bench(kind);
      const seen = [];
      const construct = (Class, [given]) => (seen.push(given), new Class(given));
      const spy = (Class) => new Proxy(Class, { construct });
      const chip = open({
        i2c: Object.create({ io: spy(machine.I2C), ...BUS, pullup: false, target: 1 }),
        interrupt: Object.create({ io: spy(machine.Digital), pin: INTN, target: 2 }),
        target: 3,
      });
      const [bus, pin] = seen;
      assert.deepEqual([bus.pullup, bus.target, pin.target, chip.target], [false, 1, 2, 3]);
    });

    it("may be instances of classes, whose methods are called on what they make", () => {
      const { machine, model, press } = bench(kind);
      const calls = [];
      class Options {
        state = "its own";
        #current = 20;
        get i2c() {
          return { io: machine.I2C, ...BUS };
        }
        get current() {
          return this.#current;
        }
        onError(error) {
          calls.push(this, error);
        }
      }
      class Settings {
        state = "its own";
        get leds() {
          return [0];
        }
      }
      class Button {
        #pin = push;
        edge = 1;
        get pin() {
          return this.#pin;
        }
        get mode() {
          return 0;
        }
        get activeLow() {
          return true;
        }
        get target() {
          return "target";
        }
        onReadable() {
          calls.push(this);
          throw this.target;
        }
      }
      const chip = new kind.Driver(withTimer(new Options(), machine.Timer));
      chip.configure(new Settings());
      chip.setLevel(0, 255);
      chip.flush();
      const button = new chip.Digital(new Button());
      press(push, 0, 25);
      assertCurrents(model, [ranges[2]]);
      assert.deepEqual([calls[0] === button, calls[1] === chip, calls[2]], [true, true, "target"]);
    });

    it("may be inherited by a bank and by an output, and null where the host takes that", () => {
      const rig = bench(kind);
      const { Digital, DigitalBank } = rig.open({ onError: null });
      const calls = [];
      const pins = 1 << push;
      const onReadable = (triggered) => calls.push(triggered);
      new DigitalBank(Object.create({ pins, mode: Digital.Input, falls: pins, onReadable }));
      new Digital(Object.create({ pin: drain, mode: Digital.Output, initialValue: 1 }));
      new Digital({ pin: 0, mode: Digital.Input, onReadable: null, format: null });
      rig.press(push, 0, 25);
      assert.deepEqual([calls, rig.model.pinState(drain)], [[pins], "high"]);
    });

    it("name the chip and the cure for a current below its narrowest range", () => {
      const cure = new RegExp(`${name}'s narrowest .* lower levels`);
      assert.throws(() => bench(kind).open({ current: 0.15 }), cure);
      assert.throws(() => bench(kind).open().configure({ current: 0.15 }), cure);
    });

    it("name the cure for an address or a pin that is taken, and leave nothing open", () => {
      const { machine, open, openChip } = bench(kind);
      const holder = new machine.I2C({ ...BUS, hz: 400_000 });
      const cure = new RegExp(`${name} at 0x5B .*duplicate address.*close the I2C instance`);
      assert.throws(() => open(), cure);
      assert.throws(() => openChip(), cure);
      holder.close();
      const interrupt = { io: machine.Digital, pin: BUS.data };
      assert.throws(() => open({ interrupt }), /pin 21 cannot be opened.*free pin/);
      assert.deepEqual(machine.open, NOTHING_OPEN);
    });
  });
}

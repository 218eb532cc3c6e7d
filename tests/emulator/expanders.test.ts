import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { AW9106Model } from "../../modules/emulator/chips/aw9106.js";
import { AW9523BModel } from "../../modules/emulator/chips/aw9523b.js";
import { UNREGULATED_MA } from "../../modules/emulator/chips/expander.js";
import { assertNear, bareChip } from "../support/bare-chip.js";

const [INPUT, OUTPUT, CONFIG, MASK, ID, CTL, MODE] = [0, 2, 4, 6, 0x10, 0x11, 0x12];
const [DIM, RESET] = [0x20, 0x7f];

/** `first` and `second` are the pins at bit 0 of each port. */
const CHIPS = [
  { Model: AW9523BModel, first: 0, second: 8, pins: 16, fullScale: 37 },
  { Model: AW9106Model, first: 4, second: 0, pins: 6, fullScale: 40 },
];

function states(model) {
  return Array.from({ length: model.facts.channels }, (_, pin) => model.pinState(pin)).join(" ");
}

for (const { Model, first, second, pins, fullScale } of CHIPS) {
  const open = (options = {}) => bareChip(new Model({ address: 0x5b, ...options }));

  /** Bit 0 of both ports is an input, high and with nothing pending. */
  function withInputs(options = {}) {
    const chip = open(options);
    chip.write(CONFIG, 1, 1);
    const change = (pin, level, us = 8) => {
      chip.model.drive(pin, level);
      chip.machine.run(us / 1000);
    };
    return { ...chip, change };
  }

  describe(`the GPIO core of ${Model.name}`, () => {
    it("keeps the first port open drain until CTL says push-pull", () => {
      const { model, write } = open();
      assert.deepEqual([model.pinState(first), model.pinState(second)], ["hi-z", "high"]);
      write(CTL, 0x10);
      assert.equal(model.pinState(first), "high");
    });

    it("reads the pin from INPUT and the latch from OUTPUT", () => {
      const { model, read, asking } = open();
      model.drive(first, 0);
      assert.deepEqual([read(INPUT) & 1, read(OUTPUT) & 1, asking()], [0, 1, false]);
    });

    it("reads a floating pin as the switch says", () => {
      for (const floating of [0, 1]) assert.equal(open({ floating }).read(INPUT) & 1, floating);
    });

    it("sinks DIM/255 of each of four ranges", () => {
      const { model, write } = open();
      write(DIM, ...Array(pins).fill(51));
      write(MODE, 0, 0);
      for (const isel of [0, 1, 2, 3]) {
        write(CTL, isel);
        for (const mA of model.currents()) assertNear(mA, (fullScale * (4 - isel)) / 4 / 5);
      }
    });

    it("shows in its history a moment of the opposite level, within one burst", () => {
      const { model, write } = open({ address: 0x58 });
      write(CONFIG + 1, 1);
      model.clearHistory();
      write(CONFIG + 1, 0);
      write(OUTPUT + 1, 1);
      assert.deepEqual(model.history(second), ["hi-z", "low", "high"]);
      model.clearHistory();
      write(OUTPUT + 1, 0, 0, 1);
      assert.deepEqual(model.history(second), ["high", "low", "hi-z"]);
    });

    it("gives a low pin a current only if it carries an LED", () => {
      const { model, kinds } = open({ address: 0x58, leds: [second] });
      assert.deepEqual([model.currents()[first], model.currents()[second]], [0, UNREGULATED_MA]);
      assert.deepEqual(kinds(), []);
    });

    it("drives no pin without power", () => {
      const { model } = open({ address: 0x58, leds: [second] });
      model.powered = false;
      assert.equal(states(model), Array(pins).fill("hi-z").join(" "));
    });

    it("refuses a pin that it does not have", () => {
      assert.throws(() => open().model.drive(pins, 1), /pin must be a whole number from 0/);
    });

    it("asks for service after 8 us, and not for a shorter change", () => {
      const { change, asking } = withInputs();
      change(first, 0, 7);
      change(first, 1, 100);
      assert.equal(asking(), false);
      change(first, 0, 8);
      assert.equal(asking(), true);
    });

    it("keeps a request until its own port is read", () => {
      const { change, write, read, asking } = withInputs();
      change(second, 0);
      write(MASK + 1, 1);
      write(CONFIG + 1, 0);
      read(INPUT);
      assert.equal(asking(), true);
      assert.equal(read(INPUT + 1) & 1, 0);
      assert.equal(asking(), false);
    });

    it("asks for nothing on a masked pin", () => {
      const { change, write, asking } = withInputs();
      write(MASK, 1);
      change(first, 0);
      write(MASK, 0);
      assert.equal(asking(), false);
    });

    it("keeps a request when the input goes back, unless switched", () => {
      for (const requestStays of [true, false]) {
        const { change, asking } = withInputs({ requestStays });
        change(first, 0);
        change(first, 1);
        assert.equal(asking(), requestStays);
      }
    });

    it("asks when a low output becomes a high input, unless switched", () => {
      for (const directionRequests of [true, false]) {
        const { machine, asking } = withInputs({ address: 0x58, directionRequests });
        machine.run(1);
        assert.equal(asking(), directionRequests);
      }
    });

    it("clears by a burst only the ports that the switch names", () => {
      const left = (burstClears) =>
        [first, second].map((pin) => {
          const { change, read, asking } = withInputs({ burstClears });
          change(pin, 0);
          assert.equal(read(INPUT, 2)[pin === first ? 0 : 1] & 1, 0);
          return asking();
        });
      assert.deepEqual(left(undefined), [false, true]);
      assert.deepEqual(left("second"), [true, false]);
      assert.deepEqual(left("none"), [true, true]);
      assert.deepEqual(left("both"), [false, false]);
    });

    for (const [cause, act] of Object.entries({
      "the reset command": (chip) => chip.write(RESET, 0),
      "a pulse on its reset pin": (chip) => chip.pulse(20),
      "a power cycle": (chip) => (chip.model.fault("power-cycle"), chip.machine.run(20)),
    })) {
      it(`is back at its straps after ${cause}`, () => {
        const chip = withInputs({ address: 0x58 });
        chip.write(MODE + 1, 0);
        act(chip);
        assert.equal(states(chip.model), Array(pins).fill("low").join(" "));
        assert.deepEqual([chip.read(MODE + 1), chip.asking(), chip.kinds()], [0xff, false, []]);
      });
    }

    it("does not answer while it is held in reset", () => {
      const { enable, read } = open();
      enable(0);
      assert.throws(() => read(ID));
    });

    it("shows other levels when corrupted", () => {
      const { model, write } = open();
      write(MODE, 0, 0);
      model.fault("corrupt");
      assert.ok(new Set(model.currents()).size > pins / 2);
    });

    it("has no sensor for the supply or for heat", () => {
      assert.throws(() => open().model.fault("overheat", 1), /cannot have "overheat"/);
    });

    describe("records a violation for", () => {
      for (const [what, kind, act] of [
        ["an LED driven low", "unregulated", (chip) => chip.write(OUTPUT + 1, 0)],
        ["a burst past the last DIM", "reserved", (chip) => chip.write(DIM + pins - 1, 0, 0)],
        ["a read of a reserved address", "reserved", (chip) => chip.read(0x08)],
        ["a read of DIM", "write-only", (chip) => assert.equal(chip.read(DIM), 0)],
        ["a write to INPUT", "read-only", (chip) => chip.write(INPUT, 0)],
        ["a test bit in CTL", "bad-value", (chip) => chip.write(CTL, 0x04)],
        ["a reset by anything but 0", "bad-value", (chip) => chip.write(RESET, 1)],
      ]) {
        it(what, () => {
          const chip = open({ leds: [second] });
          act(chip);
          assert.deepEqual(chip.kinds(), [kind]);
        });
      }
    });
  });
}

describe("the AW9523B model", () => {
  const open = (options = {}) => bareChip(new AW9523BModel({ address: 0x5b, ...options }));
  const fours = (...names) => names.flatMap((name) => Array(4).fill(name)).join(" ");

  it("starts with its pins as the address straps say", () => {
    const at = (address) => states(open({ address }).model);
    assert.equal(at(0x58), fours("low", "low", "low", "low"));
    assert.equal(at(0x59), fours("hi-z", "low", "high", "low"));
    assert.equal(at(0x5a), fours("low", "hi-z", "low", "high"));
    assert.equal(at(0x5b), fours("hi-z", "hi-z", "high", "high"));
  });

  it("has its ID, and names its registers", () => {
    const { model, read } = open();
    assert.equal(read(ID), 0x23);
    const names = [0x01, 0x14, 0x2f].map((register) => model.registerName(register));
    assert.deepEqual(names, ["INPUT_P1", undefined, "DIM15"]);
  });

  it("puts the first four DIM registers on P1", () => {
    const { model, write } = open();
    write(MODE, 0, 0);
    write(DIM, ...Array(16).keys());
    assert.deepEqual(
      model.currents().map((mA) => Math.round((mA / 37) * 255)),
      [4, 5, 6, 7, 8, 9, 10, 11, 0, 1, 2, 3, 12, 13, 14, 15],
    );
  });

  it("sinks on an LED pin that CONFIG makes an input, unless switched", () => {
    for (const sinkNeedsOutput of [false, true]) {
      const { model, write } = open({ sinkNeedsOutput });
      write(CONFIG, 1);
      write(MODE, 0);
      assert.equal(model.pinState(0), sinkNeedsOutput ? "hi-z" : "sink");
    }
  });

  it("ignores a glitch on RSTN, and records any pulse under 20 us", () => {
    const { write, read, pulse, kinds } = open();
    write(CTL, 1);
    pulse(9);
    assert.equal(read(CTL), 1);
    pulse(19);
    assert.deepEqual(kinds(), ["short-pulse", "short-pulse"]);
  });

  it("writes a burst to one register without auto-increment", () => {
    const { write, read } = open({ autoIncrement: false });
    write(OUTPUT, 1, 2);
    assert.deepEqual([read(OUTPUT), read(OUTPUT + 1)], [2, 0xff]);
  });
});

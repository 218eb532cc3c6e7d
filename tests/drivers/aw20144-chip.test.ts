import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { Finding } from "../../modules/base/chip.js";
import { AW20144Chip } from "../../modules/drivers/aw20144/chip.js";
import { AW20144_SWITCHES, AW20144Model } from "../../modules/emulator/chips/aw20144.js";
import { Machine } from "../../modules/emulator/machine.js";
import { average, BUS, cost, lit, near, range, SLOPE, underEach } from "../support/matrix.js";

function bench(switches = {}, channels = range(144)) {
  const machine = new Machine();
  const model = machine.attach(new AW20144Model({ address: 0x20, ...switches }), BUS);
  const i2c = { io: machine.I2C, ...BUS, hz: 400_000, address: 0x20 };
  const options = { i2c, timer: machine.Timer, current: 20, channels, precision: "full" };
  const chip = new AW20144Chip(options);
  chip.levels.set(SLOPE);
  chip.restore("own");
  return { machine, model, chip };
}

const PICTURE = SLOPE.map((level) => average(level));

describe("AW20144 in the robot", () => {
  it("scans only as many lines as its channels need, and tests only those channels", () => {
    const { chip, model } = bench({}, [0, 20, 36]);
    assert.equal(lit(model).length, 54);
    near(model.currents()[36], chip.peakCurrent * chip.duty * chip.share(SLOPE[36]));
    model.inject({ open: [1, 20], short: [2, 36] });
    assert.deepEqual(chip.detect(), { open: [20], short: [36] });
  });

  it("takes 22 bytes for a health check and 355 for a refresh", () => {
    const { chip, machine } = bench();
    assert.deepEqual(
      cost(machine, () => chip.check()),
      [6, 22],
    );
    assert.deepEqual(
      cost(machine, () => chip.refresh()),
      [7, 355],
    );
  });

  it("reveals a silent reset whatever has landed in page 0, and stays dark until restored", () => {
    const steps = fc.array(
      fc.oneof(
        fc.tuple(fc.nat(143), fc.nat(255)),
        fc.constantFrom("refresh", "breathe", "stop", "forge"),
      ),
      { maxLength: 8 },
    );
    const property = fc.property(steps, (list) => {
      const { chip, model, machine } = bench();
      model.fault("power-cycle");
      for (const step of ["forge", ...list]) {
        machine.run(3);
        if (step === "breathe") chip.breather.assign(0, [0, 143], [0.5, 0.5]);
        else if (step === "stop") chip.breather.stop(0);
        else if (step === "refresh") chip.refresh();
        else if (step === "forge") {
          // The very GCR and GCCR that the driver had written.
          chip.levels.set([0x71, 127]);
          chip.touch(0, 1);
        } else {
          chip.levels[step[0]] = step[1] === 0xae ? 0 : step[1];
          chip.touch(step[0], step[0]);
        }
        chip.flush();
        assert.deepEqual(lit(model), []);
      }
      assert.equal(chip.check() & Finding.lost, Finding.lost);
      chip.breather.stop(0);
      chip.levels.set(SLOPE);
      chip.restore("own");
      near(model.currents(), PICTURE);
      assert.equal(chip.check(), 0);
    });
    fc.assert(property, { seed: 20144, numRuns: 40 });
  });

  it("tells when a fault has passed, however its flags clear", () => {
    underEach(AW20144_SWITCHES, (switches) => {
      const { chip, model, machine } = bench(switches);
      model.fault("undervoltage", 100);
      const stopped = Finding.undervoltage | Finding.lost;
      assert.deepEqual([chip.check(), chip.check()], [stopped, stopped]);
      machine.run(100);
      assert.equal(chip.check(), Finding.lost);
      chip.restore("own");
      assert.equal(chip.check(), 0);
      near(model.currents(), PICTURE);
      assert.deepEqual(machine.violations, []);
    });
  });

  it("mends scrambled levels and scales under a breath, which keeps its colour", () => {
    const { chip, model, machine } = bench();
    const { breather } = chip;
    breather.prepare(1, { rise: 510, on: 1040, fall: 510, off: 40 }, "rise");
    breather.assign(1, [0, 1, 2], [1, 0.2, 0]);
    chip.flush();
    breather.start(1);
    machine.run(600);
    model.fault("corrupt");
    chip.refresh();
    near(model.currents(), [average(255), average(255, 51), 0, ...PICTURE.slice(3)]);
    assert.deepEqual(machine.violations, []);
  });
});

import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { AW20144_SWITCHES } from "../../modules/emulator/index.js";
import { assertNear } from "../support/bare-chip.js";
import { bareAW20144 } from "../support/bare-matrix.js";

const DUTY = 15.9375 / 18 / 8;

describe("AW20144 model", () => {
  it("lights under every reading", () => {
    for (const switches of AW20144_SWITCHES) {
      const chip = bareAW20144(switches).light();
      assert.deepEqual([chip.peak(143), chip.kinds()], [8, []]);
    }
  });

  it("may keep an LED on a controller that is off", () => {
    const peaks = ["releases", "holds"].map((idleController) => {
      const chip = bareAW20144({ idleController }).light();
      chip.page(3);
      chip.write(0, 1);
      return chip.peak();
    });
    assert.deepEqual(peaks, [8, 0]);
  });

  it("may need RAMPE for an automatic pattern", () => {
    const status = [0x03, 0x07].map((config) => {
      const chip = bareAW20144({ autoNeedsRamp: true }).light();
      chip.write(0x42, config, 0, 0, 1);
      return chip.read(0x45);
    });
    assert.deepEqual(status, [0x01, 0x11]);
  });

  it("may lose a start that comes before its oscillator runs", () => {
    const chip = bareAW20144({ wakeUs: 100 });
    chip.write(0x42, 0x03);
    chip.write(0x00, 0xb1);
    chip.write(0x45, 1);
    assert.deepEqual([chip.read(0x45), chip.kinds()], [0x01, ["too-early"]]);
    chip.write(0x45, 0);
    chip.write(0x45, 1);
    assert.equal(chip.read(0x45), 0x11);
  });

  it("gives 400 V/REXT x GCC/255 x SL/255 as its peak, for PWM/256 of the duty", () => {
    const chip = bareAW20144({ rext: 20_000 }).light();
    chip.page(1);
    chip.write(20, 64, 0);
    chip.page(2);
    chip.write(20, 51);
    assertNear(chip.peak(20), 0.8);
    assertNear(chip.model.currents()[20], 0.2 * DUTY);
    assert.deepEqual([chip.peak(21), chip.read(20)], [0, 51]);
    chip.page(0);
    chip.write(0x00, 0x11);
    assertNear(chip.model.currents()[20], 0.8 * DUTY);
    assert.deepEqual([chip.peak(35), chip.peak(36)], [4, 0]);
  });

  it("keeps its picture through standby, and loses it in a reset", () => {
    const chip = bareAW20144().light();
    chip.write(0x00, 0xb0);
    assert.equal(chip.peak(), 0);
    chip.write(0x00, 0xb1);
    assert.equal(chip.peak(), 8);
    chip.write(0x2f, 0xae);
    chip.machine.run(2);
    assert.deepEqual([chip.read(0x00, 3), chip.read(0x2f)], [[0xb0, 0, 0x44], 0x74]);
    assert.equal(chip.model.pwm[0], 0);
  });

  for (const [enableLow, answers, after] of [
    ["standby", true, 8],
    ["silent", false, 8],
    ["reset", false, 0],
  ]) {
    it(`takes a low EN as "${enableLow}"`, () => {
      const chip = bareAW20144({ enableLow }).light();
      chip.enable(0);
      assert.deepEqual([chip.peak(), chip.write() === undefined], [0, answers]);
      chip.enable(1);
      assert.equal(chip.peak(), after);
    });
  }

  it("takes two bytes an LED on page 4, in the order that the switch says", () => {
    for (const [page4First, pwm, scale] of [
      ["pwm", [1, 3], [2, 4]],
      ["sl", [2, 4], [1, 3]],
    ]) {
      const chip = bareAW20144({ page4First });
      chip.write(0x46, 0x04);
      chip.page(4);
      chip.write(142, 1, 2, 3, 4);
      assert.deepEqual([...chip.model.pwm.slice(142)], pwm);
      assert.deepEqual([...chip.model.scale.slice(142)], scale);
      assert.deepEqual(chip.kinds(), []);
    }
  });

  it("breathes on the LEDs that page 3 names, and flags the end", () => {
    const chip = bareAW20144().light();
    const pwm = (channel) => Math.round((chip.model.currents()[channel] / 8 / DUTY) * 256);
    chip.page(3);
    chip.write(1, 2 << 2);
    chip.page(0);
    chip.write(0x31, 200);
    chip.write(0x3a, 0x41, 0x23, 0, 1);
    chip.write(0x43, 0x03);
    chip.write(0x45, 0x02);
    chip.machine.run(255);
    assert.deepEqual([pwm(3), pwm(4), chip.read(0x45)], [255, 100, 0x22]);
    chip.write(0x43, 0x13);
    assert.equal(pwm(4), 12);
    chip.machine.run(645);
    assert.deepEqual([pwm(4), chip.read(0x43), chip.read(0x45)], [0, 0x33, 0x02]);
  });

  describe("open and short detection", () => {
    function detecting(mode, switches = {}) {
      const chip = bareAW20144(switches).light();
      chip.model.inject({ open: [7], short: [143] });
      chip.write(0x00, 0xb1 | (mode << 1));
      return { ...chip, results: () => [chip.read(0x04), chip.read(0x1a)] };
    }

    it("names the LEDs of the kind asked for, after its time", () => {
      for (const [mode, results] of [
        [3, [0x02, 0]],
        [2, [0, 0x20]],
      ]) {
        const chip = detecting(mode);
        assert.deepEqual([chip.results(), chip.peak(7), chip.peak(143)], [[0, 0], 0, 0]);
        chip.machine.run(90);
        assert.deepEqual(chip.results(), results);
      }
    });

    it("finds nothing at a current that is too high", () => {
      const chip = detecting(3);
      chip.write(0x01, 0x81);
      chip.machine.run(100);
      assert.deepEqual(chip.results(), [0, 0]);
    });

    it("mixes the results of two tests without a pause between, unless switched", () => {
      for (const resultsLatch of [true, false]) {
        const chip = detecting(3, { resultsLatch, detectMs: 0 });
        chip.write(0x00, 0xb5);
        assert.deepEqual(chip.results(), [resultsLatch ? 0x02 : 0, 0x20]);
      }
    });
  });

  for (const [fault, register, flag, unprotected] of [
    ["undervoltage", 0x2a, 0x04, 0x02],
    ["overheat", 0x27, 0x80, 0x40],
  ]) {
    it(`clears CHIPEN under ${fault}, and its flag as the switch says`, () => {
      for (const [flagsClear, ...flags] of [
        ["on-read", flag, 0],
        ["with-cause", 0, 0],
        ["never", flag, flag],
      ]) {
        const chip = bareAW20144({ flagsClear }).light();
        chip.model.fault(fault, 5);
        assert.deepEqual([chip.read(0x00), chip.read(register) & flag], [0xb0, flag]);
        chip.machine.run(5);
        assert.deepEqual([chip.read(register) & flag, chip.read(register) & flag], flags);
        assert.equal(chip.peak(), 0);
      }
    });

    it(`stays lit under ${fault} with protection off`, () => {
      const chip = bareAW20144().light();
      chip.write(register, unprotected);
      chip.model.fault(fault, 5);
      assert.deepEqual([chip.peak(), chip.read(register) & flag], [8, flag]);
    });
  }

  it("rolls its current off when hot, and reports REXT", () => {
    const chip = bareAW20144().light();
    chip.write(0x27, 0x09);
    chip.model.inject({ temperature: 99 });
    assert.equal(chip.peak(), 8);
    chip.model.inject({ temperature: 100 });
    assert.deepEqual([chip.peak(), chip.read(0x27)], [6, 0x19]);
    chip.model.inject({ rext: "open" });
    assert.deepEqual([chip.peak(), chip.read(0x2a)], [0, 0x88]);
    assert.equal(bareAW20144({ rext: 3000 }).read(0x2a) >> 6, 1);
  });

  it("takes broadcast writes until BCDIS is set", () => {
    const first = bareAW20144({ broadcast: 0x5a });
    const second = bareAW20144({ broadcast: 0x5a, address: 0x21 }, first.machine);
    const all = new first.machine.I2C({ data: 21, clock: 22, hz: 400_000, address: 0x5a });
    all.write(Uint8Array.of(0x01, 7));
    second.write(0x46, 0x01);
    all.write(Uint8Array.of(0x01, 9));
    assert.deepEqual([first.read(0x01), second.read(0x01)], [9, 7]);
  });

  it("has no INTN to be stuck", () => {
    assert.throws(
      () => bareAW20144().model.fault("intn-stuck", 5),
      /AW20144 cannot have "intn-stuck"/,
    );
  });
});

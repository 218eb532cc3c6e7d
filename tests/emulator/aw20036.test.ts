import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { AW20036_SWITCHES, AW20036Model } from "../../modules/emulator/index.js";
import { assertNear } from "../support/bare-chip.js";
import { bareAW20036 } from "../support/bare-matrix.js";

/** LED 0 on controller 0, from 0 to 255: rise 510, on 130, fall 260, off 380 ms. */
function breathing(switches = {}, loop = [0, 0], config = 0x01) {
  const chip = bareAW20036(switches).light();
  chip.page(3);
  chip.write(0, 1);
  chip.page(0);
  chip.write(0x43, 0x11, 255);
  chip.write(0x4a, 0x41, 0x23, ...loop);
  chip.write(0x56, config);
  if (config & 1) chip.write(0x59, 1);
  const start = chip.machine.us / 1000;
  const fadeAt = (ms) => {
    chip.machine.runUntil(start + ms);
    return Math.max(Math.round((chip.peak() / 20) * 256) - 1, 0);
  };
  return { ...chip, fadeAt };
}

describe("AW20036 model", () => {
  it("lights under every reading, and refuses a switch that it lacks", () => {
    for (const switches of AW20036_SWITCHES) {
      const chip = bareAW20036(switches).light();
      assert.deepEqual([chip.peak(), chip.kinds()], [20, []]);
    }
    assert.throws(() => new AW20036Model({ address: 58, runzero: "stops" }), /mean "runZero"/);
    assert.throws(() => new AW20036Model({ address: 58, run: "level" }), /run must be one of/);
  });

  it("starts in standby with the datasheet's values", () => {
    const { read } = bareAW20036();
    assert.deepEqual(
      [0x00, 0x01, 0x03, 0x80, 0xf0].map((r) => read(r)),
      [0x18, 0x80, 0x10, 8, 0],
    );
    assert.equal(bareAW20036({ pageReadsKey: true }).read(0xf0), 0xc0);
  });

  it("gives IMAX x DIM/63 x (FADE+1)/256 x duty, and nothing for FADE 0", () => {
    const chip = bareAW20036().light();
    chip.write(0x03, 0x98);
    chip.page(1);
    chip.write(34, 63, 21);
    chip.page(2);
    chip.write(34, 0, 63);
    assert.equal(chip.peak(34), 0);
    assertNear(chip.peak(35), 6.7 / 3 / 4);
    assertNear(chip.model.currents()[0], 6.7 * 0.3286, 1e-3);
    chip.page(0);
    chip.write(0x80, 1);
    assert.equal(chip.peak(35), 0);
    assertNear(chip.model.currents()[0], 6.7 * 0.4929, 1e-3);
  });

  it("gates each LED by its LEDON bit, and takes DIM and PAT together on page 5", () => {
    const chip = bareAW20036().light();
    chip.write(0x03, 0x10);
    chip.write(0x32, 0x02);
    chip.page(5);
    chip.write(14, 0x80 | 63, 255);
    assert.deepEqual([chip.peak(0), chip.peak(7), chip.model.pattern[7]], [0, 20, 2]);
  });

  it("uses six bits of FADE in exponential mode", () => {
    for (const [exponentialCurve, middle] of [
      ["doubling", 16],
      ["square", 66],
    ]) {
      const chip = bareAW20036({ exponentialCurve }).light();
      chip.write(0x03, 0x19);
      assert.equal(chip.peak(), 20);
      chip.page(2);
      chip.write(0, 0xc0 | 32);
      assertNear(chip.peak(), (20 * (middle + 1)) / 256);
    }
  });

  it("is dark in standby, and wakes with its display cleared", () => {
    const chip = bareAW20036().light();
    chip.write(0x01, 0x00);
    assert.equal(chip.peak(), 20);
    chip.write(0x01, 0x80);
    assert.equal(chip.peak(), 0);
    chip.write(0x01, 0x00);
    assert.deepEqual([chip.model.dim[0], chip.model.fade[0], chip.read(0x80)], [0, 0, 2]);
  });

  it("clears by FCD what the switch says", () => {
    const dimAfter = (fastClear) => {
      const chip = bareAW20036({ fastClear }).light();
      chip.write(0x04, 1);
      assert.equal(chip.peak(), 0);
      return chip.model.dim[0];
    };
    assert.deepEqual(["pages", "fade", "everything"].map(dimAfter), [0, 63, 0]);
  });

  it("is reset by HWEN", () => {
    const chip = bareAW20036().light();
    chip.pulse(100);
    assert.deepEqual([chip.peak(), chip.read(0x80)], [0, 8]);
  });

  describe("patterns", () => {
    it("rise, hold, fall and rest, for days on end", () => {
      const { fadeAt } = breathing();
      assert.deepEqual([102, 600, 744, 1000].map(fadeAt), [51, 255, 153, 0]);
      assert.equal(fadeAt(1280 * 500_000 + 102), 51);
      assert.equal(breathing({ rampShape: "square" }).fadeAt(102), 10);
    });

    for (const [what, loop, end, level] of [
      ["from the rise to the end of the fall", 0x00, 1280 + 900, 0],
      ["from the rise to its end", 0x40, 1280 + 510, 255],
      ["from the fall to the end of the rise", 0x60, 1280 + 1150, 255],
      ["from the rest to the end of the fall", 0x30, 1280 + 1280, 0],
    ]) {
      it(`run twice ${what}, then ask for service`, () => {
        const chip = breathing({}, [loop, 2]);
        chip.fadeAt(end - 1);
        assert.deepEqual([chip.asking(), chip.read(0x59)], [false, 0x11]);
        chip.fadeAt(end);
        assert.equal(chip.asking(), true);
        assert.deepEqual([chip.read(0x0b), chip.asking(), chip.read(0x59)], [0x10, false, 0x01]);
        assert.equal(chip.fadeAt(end + 700), level);
      });
    }

    it("take RUN as the switches say", () => {
      const after = (switches, run) => {
        const chip = breathing(switches);
        chip.fadeAt(550);
        chip.write(0x59, run);
        return chip.fadeAt(601);
      };
      assert.deepEqual([after({}, 1), after({ run: "self-clearing" }, 1)], [255, 25]);
      assert.deepEqual([after({}, 0), after({ runZero: "stops" }, 0)], [255, 0]);
    });

    it("follow SWITCH in manual mode, at once or by a ramp", () => {
      assert.equal(breathing({}, [0, 0], 0x04).fadeAt(0), 255);
      assert.equal(breathing({ manualRamp: "fixed" }, [0, 0], 0x06).fadeAt(26), 51);
      const chip = breathing({}, [0, 0], 0x06);
      assert.equal(chip.fadeAt(408), 204);
      chip.write(0x56, 0x02);
      assert.equal(chip.fadeAt(408 + 52), 153);
    });

    it("leave an LED its own FADE while the controller is not enabled", () => {
      const chip = breathing();
      chip.write(0x43, 0);
      assert.equal(chip.fadeAt(1000), 255);
    });
  });

  for (const [fault, flag] of [
    ["undervoltage", 2],
    ["overheat", 1],
  ]) {
    describe(fault, () => {
      function struck(config, switches = {}) {
        const chip = bareAW20036(switches).light();
        chip.write(0x09, config);
        chip.model.fault(fault, 10);
        return chip;
      }

      it("is flagged, interrupts and protects, each by its own bit", () => {
        const outcome = (chip) => [chip.asking(), chip.peak(), chip.read(0x0b)];
        assert.deepEqual(outcome(struck(0)), [false, 20, 0]);
        assert.deepEqual(outcome(struck(flag)), [false, 20, flag]);
        assert.deepEqual(outcome(struck(flag * 0x05)), [true, 20, flag]);
        assert.deepEqual(outcome(struck(flag * 0x11)), [false, 0, flag]);
        assert.equal(struck(flag * 0x10).peak(), 20);
        assert.equal(struck(flag * 0x10, { protectionNeedsDetection: false }).peak(), 0);
      });

      it("keeps the chip asleep until it has passed and the host wakes it", () => {
        const chip = struck(0x3f);
        chip.write(0x01, 0);
        assert.equal(chip.read(0x01), 0x80);
        chip.machine.run(10);
        assert.deepEqual([chip.read(0x01), chip.read(0x0b), chip.read(0x0b)], [0x80, flag, 0]);
        assert.equal(chip.light().peak(), 20);
      });

      it("sets its flag again after a read, unless switched", () => {
        for (const flagReturns of [true, false]) {
          const chip = struck(0x3f, { flagReturns });
          chip.read(0x0b);
          assert.equal(chip.asking(), flagReturns);
        }
      });
    });
  }
});

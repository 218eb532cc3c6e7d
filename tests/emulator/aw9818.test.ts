import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { AW9818Model } from "../../modules/emulator/chips/aw9818.js";
import { assertNear, bareChip } from "../support/bare-chip.js";

const [SLEEP, RSTN, LED_MODE, UPDATE, CLK_SYS] = [1, 2, 3, 4, 5];
const [DATA, LEDON, STATUS] = [0x10, 0x60, 0x70];
const [HALF, FULL, MATRIX] = [0x10, 0x11, 0x12];

function asleep(switches = {}) {
  return bareChip(new AW9818Model({ address: 0x3a, ...switches }));
}

/** Awake at 20 mA, with `data` shown from channel 0 on. */
function running(mode, data, switches = {}) {
  const chip = asleep(switches);
  chip.write(SLEEP, 0);
  chip.write(LED_MODE, mode);
  chip.write(DATA, ...data);
  chip.write(UPDATE, 1);
  return chip;
}

/** Channel 0 at full level, at the start of a fade of FDTM 1. */
function fading(mode, switches = {}) {
  const chip = running(mode, [0x7f], switches);
  chip.write(LEDON, 1);
  return chip;
}

function peakAfter({ machine, model }, ms) {
  machine.run(ms);
  return model.peaks()[0];
}

describe("the AW9818 model", () => {
  it("may lose an UPDATE that comes before its oscillator runs", () => {
    const chip = asleep({ wakeUs: 200 });
    chip.write(LED_MODE, MATRIX);
    chip.write(SLEEP, 0);
    chip.write(DATA, 63);
    chip.write(UPDATE, 1);
    assert.deepEqual([peakAfter(chip, 0.1), chip.kinds()], [0, ["too-early"]]);
    chip.write(UPDATE, 1);
    assert.equal(peakAfter(chip, 0), 20);
  });

  it("starts asleep in individual mode at 20 mA", () => {
    const { read } = asleep();
    assert.deepEqual([read(0), read(SLEEP), read(LED_MODE), read(CLK_SYS)], [0x18, 0x80, 0x10, 0]);
  });

  it("names its registers", () => {
    const names = [0x03, 0x10, 0x34, 0x5c, 0x5d, 0x69, 0x7a].map((r) =>
      asleep().model.registerName(r),
    );
    assert.deepEqual(names, ["LED_MODE", "LA11", "LA44", "LAB7", undefined, "LEDONA", "INTN_LAB"]);
  });

  describe("in matrix mode", () => {
    it("shows DIM/63 of each current, for a seventh of the time", () => {
      const { model, write, kinds } = running(MATRIX, [63, 21]);
      [10, 20, 30, 40].forEach((mA, code) => {
        write(LED_MODE, (code << 4) | 2);
        assertNear(model.peaks()[0], mA);
        assertNear(model.currents()[1], mA / 3 / 7);
      });
      assert.deepEqual(kinds(), []);
    });

    it("shows new data only after UPDATE", () => {
      const { model, write } = running(MATRIX, [0]);
      write(0x5c, 63);
      assert.equal(model.peaks()[76], 0);
      write(UPDATE, 1);
      assert.equal(model.peaks()[76], 20);
    });

    it("takes a level of 64 as dark, and ignores FDTM unless switched", () => {
      assert.deepEqual(running(MATRIX, [64, 0x7f]).model.peaks().slice(0, 2), [0, 20]);
      assert.equal(running(MATRIX, [0x7f], { fdtmDarkens: true }).model.peaks()[0], 0);
    });

    it("is dark during sleep, and keeps its picture", () => {
      const { model, write } = running(MATRIX, [63]);
      write(SLEEP, 0x80);
      assert.equal(model.peaks()[0], 0);
      write(SLEEP, 0);
      assert.equal(model.peaks()[0], 20);
    });

    it("takes no trigger and raises no interrupt", () => {
      const chip = fading(MATRIX);
      assert.equal(peakAfter(chip, 2000), 20);
      assert.equal(chip.asking(), false);
    });

    for (const [switches, lit] of [
      [{}, [true, false, true]],
      [{ autoLoad: "after-power-on" }, [true, false, false]],
      [{ autoLoad: "every-wake" }, [true, true, true]],
    ]) {
      it(`loads on waking as ${JSON.stringify(switches)} says`, () => {
        const { model, write } = asleep(switches);
        const loaded = (led) => {
          for (const bytes of [
            [SLEEP, 0x80],
            [LED_MODE, MATRIX],
            [DATA + led, 63],
            [SLEEP, 0],
          ]) {
            write(...bytes);
          }
          return model.peaks()[led] > 0;
        };
        assert.deepEqual([loaded(0), loaded(1), (write(RSTN, 1), loaded(2))], lit);
      });
    }

    it("loses an UPDATE during sleep, unless switched", () => {
      for (const worksAsleep of [false, true]) {
        const { model, write } = running(MATRIX, [0], { worksAsleep });
        for (const bytes of [
          [SLEEP, 0x80],
          [DATA, 63],
          [UPDATE, 1],
          [SLEEP, 0],
        ])
          write(...bytes);
        assert.equal(model.peaks()[0], worksAsleep ? 20 : 0);
      }
    });
  });

  describe("in half-cycle mode", () => {
    it("fades in, holds, and fades out, with an interrupt after each", () => {
      const chip = fading(HALF);
      assertNear(peakAfter(chip, 250), (20 * 32) / 63);
      chip.machine.run(249);
      assert.equal(chip.asking(), false);
      assert.equal(peakAfter(chip, 1), 20);
      assert.equal(chip.asking(), true);
      assert.equal(chip.read(STATUS), 1);
      assert.equal(chip.asking(), false);
      chip.write(LEDON, 0);
      assertNear(peakAfter(chip, 125), (20 * 47) / 63);
      assert.equal(peakAfter(chip, 375), 0);
      assert.equal(chip.read(STATUS), 1);
      assert.deepEqual(chip.kinds(), []);
    });

    it("keeps data by columns, and triggers and status by rows", () => {
      const { model, write, read } = running(HALF, Array(77).fill(63));
      write(LEDON + 3, 1 << 5);
      assert.deepEqual(
        model.peaks().flatMap((mA, led) => (mA ? [led] : [])),
        [5 * 11 + 3],
      );
      assert.equal(read(STATUS + 3), 1 << 5);
    });

    it("can be switched to raise no status for an instant fade", () => {
      const { write, asking } = running(HALF, [63], { instantStatus: false });
      write(LEDON, 1);
      assert.equal(asking(), false);
    });

    it("holds INTN low until each row is read on its own, unless switched", () => {
      for (const [switches, afterFirst, afterBurst] of [
        [{}, true, true],
        [{ burstClears: true }, true, false],
        [{ anyReadFrees: true }, false, false],
      ]) {
        const { write, read, asking } = running(HALF, [63, 63], switches);
        write(LEDON, 1, 1);
        read(STATUS);
        assert.equal(asking(), afterFirst);
        assert.deepEqual(read(STATUS, 2), [0, 1]);
        assert.equal(asking(), afterBurst);
      }
    });

    it("lights an LED only by an edge, unless switched", () => {
      for (const ledonLights of [false, true]) {
        const chip = fading(MATRIX, { ledonLights });
        chip.write(LED_MODE, HALF);
        assert.equal(peakAfter(chip, 0), ledonLights ? 20 : 0);
      }
    });

    it("lets a fade stand still during sleep, or end if switched", () => {
      for (const sleepEndsFades of [false, true]) {
        const chip = fading(HALF, { sleepEndsFades });
        chip.machine.run(250);
        chip.write(SLEEP, 0x80);
        chip.machine.run(5000);
        chip.write(SLEEP, 0);
        assertNear(peakAfter(chip, 0), sleepEndsFades ? 20 : (20 * 32) / 63);
      }
    });

    it("lets a fade go on through an UPDATE, or start again if switched", () => {
      for (const updateRestarts of [false, true]) {
        const chip = fading(HALF, { updateRestarts });
        chip.machine.run(400);
        chip.write(UPDATE, 1);
        chip.machine.run(100);
        assert.deepEqual(chip.model.fading(), updateRestarts ? [0] : []);
      }
    });

    it("fades more slowly on a slow oscillator", () => {
      const { machine, asking } = fading(HALF, { oscillatorHz: 3_800_000 });
      machine.run(526);
      assert.equal(asking(), false);
      machine.run(1);
      assert.equal(asking(), true);
    });
  });

  describe("in full-cycle mode", () => {
    it("fades in and out once, and again only after LEDON was cleared", () => {
      const chip = fading(FULL);
      assert.equal(peakAfter(chip, 500), 20);
      assert.equal(peakAfter(chip, 500), 0);
      assert.equal(chip.read(STATUS), 1);
      chip.write(LEDON, 1);
      assert.equal(peakAfter(chip, 500), 0);
      chip.write(LEDON, 0);
      chip.write(LEDON, 1);
      chip.write(LEDON, 0);
      assert.equal(peakAfter(chip, 500), 20);
      assert.deepEqual(chip.kinds(), []);
    });

    it("can be switched to repeat while LEDON stays 1", () => {
      assert.equal(peakAfter(fading(FULL, { repeats: true }), 3500), 20);
    });
  });

  it("stands still on an external clock until a master supplies it", () => {
    const follower = fading(HALF);
    const master = bareChip(new AW9818Model({ address: 0x3b }), follower.machine);
    follower.write(CLK_SYS, 1);
    assert.equal(peakAfter(follower, 1000), 0);
    master.write(CLK_SYS, 2);
    master.write(SLEEP, 0);
    assertNear(peakAfter(follower, 250), (20 * 32) / 63);
    assert.deepEqual(follower.kinds(), ["no-clock"]);
  });

  for (const [cause, act] of Object.entries({
    "the reset command": (chip) => chip.write(RSTN, 1),
    SHDN: (chip) => chip.pulse(5),
    "a power cycle": (chip) => (chip.model.fault("power-cycle"), chip.machine.run(1)),
  })) {
    it(`is back at its defaults after ${cause}`, () => {
      const chip = fading(HALF);
      chip.machine.run(500);
      act(chip);
      assert.deepEqual([chip.read(SLEEP), chip.read(LEDON), chip.asking()], [0x80, 0, false]);
      assert.deepEqual(chip.kinds(), []);
    });
  }

  it("shows other levels when corrupted", () => {
    const { model } = running(MATRIX, [0]);
    model.fault("corrupt");
    assert.ok(new Set(model.peaks()).size > 20);
  });

  describe("records a violation for", () => {
    const again = (chip) => (chip.write(LEDON, 0), chip.write(LEDON, 1));
    for (const [what, kind, act, mode = HALF] of [
      ["data written during a fade", "fading", (chip) => chip.write(DATA, 0x7f)],
      ["a fade reversed", "fading", (chip) => chip.write(LEDON, 0)],
      ["a cycle triggered during a cycle", "fading", again, FULL],
      ["a change of mode during a fade", "fading", (chip) => chip.write(LED_MODE, MATRIX)],
      ["a burst past the last LED", "reserved", (chip) => chip.write(0x5c, 0, 0)],
      ["a read of an undefined address", "reserved", (chip) => chip.read(0x06)],
      ["a read of LED data", "write-only", (chip) => assert.equal(chip.read(DATA), 0)],
      ["a write to a status row", "read-only", (chip) => chip.write(STATUS, 0)],
      ["an eighth column", "bad-value", (chip) => chip.write(LEDON + 1, 0x80)],
      ["a glitch on SHDN", "short-pulse", (chip) => chip.pulse(4)],
    ]) {
      it(what, () => {
        const chip = fading(mode);
        act(chip);
        assert.deepEqual(chip.kinds(), [kind]);
      });
    }

    it("both clock bits", () => {
      const { write, kinds } = asleep();
      write(CLK_SYS, 3);
      assert.deepEqual(kinds(), ["bad-value"]);
    });

    it("a transfer straight after a reset, where that takes time", () => {
      const { write, kinds } = asleep({ resetUs: 1000 });
      write(RSTN, 1);
      assert.throws(() => write(SLEEP, 0));
      assert.deepEqual(kinds(), ["too-early"]);
    });
  });
});

import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { AW9106Model } from "../../modules/emulator/chips/aw9106.js";
import { assertNear, bareChip } from "../support/bare-chip.js";

const [OUTPUT_B, CFG_B, ID, CTL, GPMD_A, GPMD_B] = [0x03, 0x05, 0x10, 0x11, 0x12, 0x13];
const [EN_BRE, FADE_TMR, FULL_TMR, DLY, DIM, GO] = [0x14, 0x15, 0x16, 0x17, 0x20, 0x80];

function open(options = {}) {
  const chip = bareChip(new AW9106Model({ address: 0x58, ...options }));
  const after = (ms, pin = 0) => (chip.machine.run(ms), chip.model.currents()[pin]);
  return { ...chip, after };
}

/** OUT0 and OUT1 in SMART-FADE: in 256 ms, out 512 ms. */
function smartFade(options = {}) {
  const chip = open(options);
  chip.write(GPMD_B, 0, 0x03, 0x11);
  return chip;
}

/** OUT0 has just begun to blink: in 256 ms, on 256, out 512, off 1024. */
function blinking(options = {}) {
  const chip = smartFade(options);
  chip.write(FULL_TMR, 0x19);
  chip.write(CFG_B, 1);
  chip.write(CTL, GO);
  return chip;
}

const step = (k) => (40 * k) / 63;

describe("the AW9106 model", () => {
  it("starts with its pins as AD0 says", () => {
    for (const address of [0x58, 0x59, 0x5a, 0x5b]) {
      const { model } = open({ address });
      const expected = address & 1 ? ["high", "high", "hi-z", "hi-z"] : Array(4).fill("low");
      assert.deepEqual([0, 3, 4, 5].map(model.pinState, model), expected);
    }
  });

  it("has OUT4 and OUT5 in group A, and DIM in pin order", () => {
    const { model, write } = open({ fullScale: 37 });
    write(DIM, 255, 255, 255, 255, 0, 255);
    write(GPMD_A, 0);
    assert.deepEqual(model.currents(), [0, 0, 0, 0, 0, 37]);
    assert.equal(model.registerName(0x1c), "DLY5_BRE");
  });

  it("reads its ID and its spare bits as the switches say", () => {
    const reads = ({ read }) => [ID, 0x04, CFG_B, CTL, EN_BRE, DLY].map((r) => read(r));
    assert.deepEqual(reads(open()), [0x23, 0, 0, 0, 0, 0]);
    assert.deepEqual(reads(open({ id: 0, junkBits: true })), [0, 0xfc, 0xf0, 0x6c, 0xc0, 0]);
  });

  it("does not answer for 20 ms after a power cycle", () => {
    const { model, machine, read } = open();
    model.fault("power-cycle");
    machine.run(19);
    assert.throws(() => read(CTL));
    machine.run(1);
    assert.equal(read(CTL), 0);
  });

  it("leaves a GPIO alone under EN_BRE, unless switched", () => {
    for (const breathTakesGpio of [false, true]) {
      const { model, write } = open({ breathTakesGpio });
      write(EN_BRE, 1);
      assert.equal(model.pinState(0), breathTakesGpio ? "sink" : "low");
    }
  });

  it("records a time code that spills into the spare bits", () => {
    const { write, kinds } = open();
    write(FADE_TMR, 8 << 3);
    assert.deepEqual(kinds(), ["bad-value"]);
  });

  describe("in BLINK", () => {
    it("fades in, holds, fades out and rests, again and again", () => {
      const { after, kinds, asking } = blinking();
      for (let cycle = 0; cycle < 3; cycle++) {
        assertNear(after(128), step(32));
        assert.equal(after(383), 40);
        assertNear(after(129), step(47));
        assert.equal(after(384), 0);
        assert.equal(after(1024 + 2048 * 1000), 0);
      }
      assert.deepEqual([kinds(), asking()], [[], false]);
    });

    it("waits for GO, and then once for each channel's own delay", () => {
      const { write, after } = smartFade({ timeUnit: 315 });
      write(FADE_TMR, 0, 0x09, 0, 3);
      write(CFG_B, 3);
      assert.equal(after(100), 0);
      write(CTL, GO);
      assert.deepEqual([after(0), after(944, 1), after(1, 1), after(630, 1)], [40, 0, 40, 40]);
    });

    it("takes new times from the next cycle", () => {
      const { write, after } = blinking();
      write(FADE_TMR, 0x36, 0x0f);
      assertNear(after(128), step(32));
      assert.deepEqual([after(1919), after(1), after(16_383), after(1)], [0, 40, 40, 0]);
    });

    it("ends its cycle when CFG is cleared, and stops at once for EN_BRE", () => {
      const gentle = blinking();
      gentle.write(CFG_B, 0);
      assert.deepEqual([gentle.after(300), gentle.after(2048)], [40, 0]);
      const sudden = blinking();
      sudden.write(DIM, 51);
      sudden.write(EN_BRE, 0);
      assert.equal(sudden.after(300), 8);
    });

    it("starts again as the switch for GO says", () => {
      const restarts = (go, writes) => {
        const { write, after } = blinking({ go });
        after(1100);
        for (const value of writes) write(CTL, value);
        return after(300) === 40;
      };
      const table = ["edge", "self-clearing", "once"].map((go) => [
        blinking({ go }).read(CTL),
        restarts(go, [GO]),
        restarts(go, [0, GO]),
      ]);
      assert.deepEqual(table, [
        [GO, false, true],
        [0, true, true],
        [GO, false, false],
      ]);
    });

    for (const [name, byDefault, switched, act] of [
      ["goStops", 40, 0, ({ write }) => write(CTL, 0)],
      ["dimScalesBreath", 40, 8, ({ write }) => write(DIM, 51)],
      ["lateStart", 0, 40, ({ write }) => (write(EN_BRE, 0), write(EN_BRE, 1))],
      ["zeroTimesLit", 0, 40, ({ write, after }) => (write(FADE_TMR, 0, 0), after(2048))],
    ]) {
      it(`follows the switch ${name}`, () => {
        const currents = [{}, { [name]: true }].map((options) => {
          const chip = blinking(options);
          act(chip);
          return chip.after(300);
        });
        assert.deepEqual(currents, [byDefault, switched]);
      });
    }
  });

  describe("in SMART-FADE", () => {
    it("fades on each edge of the latch, without GO, and then holds", () => {
      const { write, after } = smartFade();
      write(OUTPUT_B, 1);
      assertNear(after(64), step(16));
      assert.deepEqual([after(10_000), after(0, 1)], [40, 0]);
      write(OUTPUT_B, 0);
      assertNear(after(256), step(31));
      assert.equal(after(256), 0);
    });

    it("can be switched to another curve", () => {
      const { write, after } = smartFade({ curve: "square" });
      write(OUTPUT_B, 1);
      assertNear(after(128), 40 * (32 / 63) ** 2);
    });

    it("turns round from the present step, unless switched", () => {
      for (const reversalJumps of [false, true]) {
        const { write, after } = smartFade({ reversalJumps });
        write(OUTPUT_B, 1);
        after(128);
        write(OUTPUT_B, 0);
        assertNear(after(80), step(reversalJumps ? 53 : 22));
      }
    });

    it("takes no edge from a latch that the straps have set, unless switched", () => {
      for (const latchLights of [false, true]) {
        const { write, after } = smartFade({ address: 0x59, latchLights });
        write(OUTPUT_B, 0x0f);
        assert.equal(after(1000), latchLights ? 40 : 0);
      }
    });
  });
});

import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { AW9523BModel } from "../../modules/emulator/index.js";
import { bareChip } from "../support/bare-chip.js";
import { bareAW20036, bareAW20144 } from "../support/bare-matrix.js";

const lists = ({ violations, unavoidable }) =>
  [violations, unavoidable].map((list) => list.map(({ kind }) => kind));

describe("a chip's peakLimit", () => {
  it("catches a peak that lasts for one byte of a burst", () => {
    const chip = bareAW20036().light();
    chip.page(4);
    chip.write(0, 63, 63);
    chip.write(0, 15);
    chip.model.peakLimit = 4.9;
    chip.write(0, 63, 1);
    assert.ok(chip.peak() < 1);
    assert.deepEqual(
      chip.machine.violations.map(({ message }) => message),
      ["AW20036 at 0x3A was given DIM0 = 0x3F, which takes channel 0 to 5 mA, above its 4.9 mA"],
    );
  });

  it("is one for each channel, and blames only a byte that raises the peak", () => {
    for (const limit of [[8, 2], (channel) => (channel === 1 ? 2 : 8)]) {
      const chip = bareAW20144().light();
      chip.model.peakLimit = limit;
      chip.page(2);
      chip.write(0, 255, 200);
      chip.write(1, 0);
      chip.write(1, 63);
      assert.deepEqual(chip.kinds(), []);
      chip.write(1, 64);
      assert.deepEqual(chip.kinds(), ["overcurrent"]);
    }
  });

  it("holds for a picture that the enable pin brings back", () => {
    const chip = bareAW20144().light();
    chip.model.peakLimit = (_, before) => (before > 0 ? 8 : 0);
    chip.pulse(2000);
    assert.match(chip.machine.violations[0].message, /enable pin raised.* channel 0 to 8 mA/);
  });

  it("is not excused by a reset that the firmware does not know of", () => {
    const chip = bareAW20036().light();
    chip.model.peakLimit = 10;
    chip.model.fault("power-cycle");
    chip.machine.run(1);
    chip.light();
    assert.deepEqual(lists(chip.machine), [["overcurrent"], []]);
  });
});

describe("an LED pin that is driven low after a reset", () => {
  const expander = () => bareChip(new AW9523BModel({ address: 0x5b, leds: [0] }));

  /** The reset comes at the end of the read that should find it. */
  function overtaken() {
    const chip = expander();
    chip.machine.at(0.09, () => chip.model.fault("power-cycle"));
    chip.read(0x12);
    return chip;
  }

  it("is a violation, since the firmware could have asked", () => {
    const chip = expander();
    chip.read(0x12);
    chip.model.fault("power-cycle");
    chip.write(0x02, 0xfe);
    assert.deepEqual(lists(chip.machine), [["unregulated"], []]);
  });

  it("is unavoidable if the reset came between the question and the write", () => {
    const chip = overtaken();
    chip.write(0x02, 0xfe);
    assert.deepEqual(lists(chip.machine), [[], ["unregulated"]]);
  });

  it("is a violation again once the bus has rested, or the chip has been read", () => {
    for (const between of [(chip) => chip.machine.run(0.001), (chip) => chip.read(0x12)]) {
      const chip = overtaken();
      between(chip);
      chip.write(0x02, 0xfe);
      assert.deepEqual(lists(chip.machine), [["unregulated"], []]);
    }
  });
});

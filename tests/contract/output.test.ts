/** What the engine counts on: base/output.ts, but for the breather. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { ChipBench, CHIPS, onEveryBench } from "./chip-bench.js";
import { BURSTS, range, stepFor } from "./subjects.js";

for (const subject of CHIPS) {
  const { channels } = subject;
  const always = (title, test, settings) => it(title, onEveryBench(subject, test, settings));

  describe(`the output of the ${subject.name}`, () => {
    it("has codes from dark to full scale, each within its rounding", () => {
      const { chip } = new ChipBench(subject);
      const { codes, rounding } = chip;
      const top = codes.length - 1;
      assert.deepEqual([codes[0], chip.share(0), chip.share(codes[top])], [0, 0, 1]);
      assert.ok(rounding <= 1 / 126);
      codes.forEach((code, i) => {
        const error = chip.share(code) - i / top;
        assert.ok(Math.abs(error) <= rounding + 1e-12, `codes[${i}] is off by ${error}`);
      });
      assert.equal(new ChipBench(subject).chip.codes, codes);
      assert.equal(chip.levels.length, channels);
    });

    it("draws share x peakCurrent x duty for every code", () => {
      const bench = new ChipBench(subject).light();
      const { chip } = bench;
      const codes = [...new Set(chip.codes)];
      for (let first = 0; first < codes.length; first += channels) {
        bench.asked = range(channels).map((channel) => codes[first + channel] ?? 0);
        chip.levels.set(bench.asked);
        chip.touch(0, channels - 1);
        chip.flush();
        bench.assertPicture();
      }
      bench.assertClean();
    });

    it("takes the largest current within the limit, or else the smallest", () => {
      for (const current of [0.01, 5, 9.99, 10, 19.99, 20, 29, 37, 40, 100, 500]) {
        const bench = new ChipBench(subject, {}, { current }).light();
        bench.set(0, 1);
        bench.chip.flush();
        const step = stepFor(subject, current);
        for (const mA of [bench.chip.peakCurrent, bench.model.peaks()[0]]) {
          assert.ok(Math.abs(mA - step) < 0.05, `${current} mA gives ${mA}, not ${step}`);
        }
        bench.assertPicture();
      }
    });

    it("tells its true duty when only some channels have an LED", () => {
      for (const leds of [[0], [1, 2, 3], [channels - 1]]) {
        const bench = new ChipBench(subject, { leds }).light();
        bench.assertPicture();
        bench.assertClean();
      }
    });

    always("shows each level at its own channel, frame after frame", (bench) => {
      bench.light().assertPicture();
      bench.draw(1);
      bench.chip.flush();
      bench.assertPicture();
      for (const channel of [0, channels - 1]) {
        bench.set(channel, 0);
        bench.chip.flush();
        bench.assertPicture();
      }
      assert.deepEqual(
        bench.cost(() => bench.chip.flush()),
        [0, 0],
      );
    });

    always(
      "sends a span of any length and place, and stays within its registers",
      (bench) => {
        bench.light();
        for (let length = 1; length <= channels; length += Math.ceil(length / 6)) {
          for (const first of [0, (channels - length) >> 1, channels - length]) {
            for (const i of range(length)) bench.set(first + i, ((first + length + i) % 9) / 8);
            bench.chip.flush();
            bench.assertPicture();
          }
        }
      },
      BURSTS.slice(0, 2),
    );

    always(
      "keeps a frame whose write broke off, wherever that was",
      (bench) => {
        bench.light();
        let variant = 0;
        for (const nth of [1, 2, 3, 16, 17, 78]) {
          for (const accepted of [0, 1, 2, 4]) {
            bench.draw(++variant);
            bench.machine.failWrite(nth, accepted);
            const sent = bench.attempt(() => bench.chip.flush());
            assert.ok(nth > 1 || !sent, "flush hid a bus error");
            bench.mend();
            bench.chip.flush();
            bench.assertPicture();
          }
        }
      },
      BURSTS,
    );

    it(`sends a whole frame in ${subject.frame.join(" transactions of ")} bytes`, () => {
      const bench = new ChipBench(subject).light();
      for (const variant of [1, 2]) {
        bench.draw(variant);
        assert.deepEqual(
          bench.cost(() => bench.chip.flush()),
          subject.frame,
        );
      }
    });

    it("sends one channel without the others", () => {
      const bench = new ChipBench(subject).light();
      const [transactions, bytes] = subject.frame;
      const levelBytes = bench.chip.levels.BYTES_PER_ELEMENT;
      bench.set(3, 1);
      const expected = [transactions, bytes - (channels - 1) * levelBytes];
      assert.deepEqual(
        bench.cost(() => bench.chip.flush()),
        expected,
      );
    });
  });
}

/** What the engine counts on where a chip breathes by itself: `Breather` in base/output.ts. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { ChipBench, CHIPS, onEveryBench } from "./chip-bench.js";
import { BURSTS, range } from "./subjects.js";

const LEDS = [3, 4, 5, 30];
const PEAKS = [0.5, 0.25, 0, 0.1];
const TOLERANCE = 1 / 126;

function breathe(bench, { controller = 0, leds = LEDS, peaks = PEAKS, from = "rise" } = {}) {
  const { breather } = bench.chip;
  const times = breather.times(2000);
  breather.prepare(controller, times, from);
  breather.assign(controller, leds, peaks);
  bench.chip.flush();
  breather.start(controller);
  return times;
}

function shares(bench, leds = LEDS) {
  const currents = bench.model.currents();
  return leds.map((led) => currents[led] / bench.fullScale);
}

function assertShares(bench, expected, leds = LEDS) {
  shares(bench, leds).forEach((share, i) => {
    const message = `channel ${leds[i]} is at ${share}, not ${expected[i]}`;
    assert.ok(Math.abs(share - expected[i]) <= (expected[i] ? TOLERANCE : 0), message);
  });
}

/** Runs one breath from the start of its rise, and looks in the middle of both holds. */
function assertBreath(bench, { rise, on, fall, off }) {
  bench.machine.run(rise + on / 2);
  assertShares(bench, PEAKS);
  bench.machine.run(on / 2 + fall + off / 2);
  assertShares(bench, [0, 0, 0, 0]);
  bench.machine.run(off / 2);
}

describe("a breather", () => {
  it("is offered by the chips that have pattern controllers", () => {
    for (const subject of CHIPS) {
      assert.equal(new ChipBench(subject).chip.breather?.controllers, subject.breathes && 3);
    }
  });
});

for (const subject of CHIPS.filter(({ breathes }) => breathes)) {
  const always = (title, test, settings) => it(title, onEveryBench(subject, test, settings));

  describe(`the breather of the ${subject.name}`, () => {
    it("offers smooth breaths near to any period", () => {
      const { breather } = new ChipBench(subject).chip;
      for (let period = 500; period <= 16_000; period += 250) {
        const { rise, on, fall, off } = breather.times(period);
        assert.ok(Math.abs((rise + on + fall + off) / period - 1) < 0.1, `${period} ms`);
        assert.ok(rise > 0 && fall > 0 && on + off < rise + fall, `${period} ms`);
      }
    });

    it("uses the bus only to start, with one short write", () => {
      const bench = new ChipBench(subject).light();
      const { chip } = bench;
      const { breather } = chip;
      const silent = (action) => assert.deepEqual(bench.cost(action), [0, 0]);
      for (const controller of [0, 1, 2, 0]) {
        silent(() => breather.prepare(controller, breather.times(2000), "rise"));
        silent(() => breather.assign(controller, [controller], [1]));
        chip.flush();
        const [, bytes] = bench.cost(() => breather.start(controller));
        assert.ok(bytes === 3 || bytes === 6, `${bytes} bytes are more than a page and a write`);
        silent(() => chip.flush());
      }
      silent(() => breather.stop(0));
    });

    always("breathes for ever between dark and the peaks, through checks and frames", (bench) => {
      const { chip, machine } = bench.light();
      const times = breathe(bench);
      const period = times.rise + times.on + times.fall + times.off;
      const start = machine.us / 1000;
      assertBreath(bench, times);
      assert.equal(chip.check(), 0);
      chip.refresh();
      for (const led of [0, 6, 35]) bench.set(led, 1);
      chip.flush();
      machine.runUntil(start + 5000 * period);
      assertBreath(bench, times);
      bench.assertPicture(LEDS);
    });

    always("begins at the top when asked, also on a controller that is running", (bench) => {
      breathe(bench.light());
      bench.machine.run(300);
      const { fall, off } = breathe(bench, { from: "fall" });
      assertShares(bench, PEAKS);
      bench.machine.run(fall + off / 2);
      assertShares(bench, [0, 0, 0, 0]);
    });

    always("keeps its set-up through a restore, and waits for start", (bench) => {
      const { chip, machine, model } = bench.light();
      const times = breathe(bench, { controller: 2 });
      model.fault("power-cycle");
      machine.run(20);
      chip.check();
      chip.restore("own");
      machine.run(times.rise);
      assertShares(bench, [0, 0, 0, 0]);
      chip.breather.start(2);
      assertBreath(bench, times);
      bench.assertPicture(LEDS);
    });

    always(
      "runs three breaths, and stops one without the others",
      (bench) => {
        const { chip, machine } = bench.light();
        const [{ rise, on }] = range(3).map((controller) =>
          breathe(bench, { controller, leds: [controller], peaks: [(controller + 1) / 4] }),
        );
        chip.breather.stop(1);
        bench.set(1, 1);
        chip.flush();
        machine.run(rise + on / 4);
        assertShares(bench, [0.25, 1, 0.75], [0, 1, 2]);
      },
      BURSTS.slice(0, 1),
    );

    always(
      "shows no flash as channels join, change their peaks and leave",
      (bench) => {
        const { chip, machine } = bench.light();
        const { breather } = chip;
        /** No LED may pass both what it showed and what it is to show. */
        const smoothly = (targets, action) => {
          const limits = shares(bench).map((share, i) => Math.max(share, targets[i]) + TOLERANCE);
          const look = () => {
            shares(bench).forEach((share, i) => {
              assert.ok(share <= limits[i], `channel ${LEDS[i]} flashed to ${share}`);
            });
          };
          bench.watching(look, () => (action(), chip.flush()));
        };
        for (const led of LEDS) bench.set(led, 0.05);
        chip.flush();
        smoothly(PEAKS, () => breathe(bench));
        const { rise, on } = breather.times(2000);
        machine.run(rise + on / 4);
        for (const peaks of [
          [0.1, 0.9, 0.1, 0.1],
          [0.1, 0.02, 0.1, 0.1],
        ]) {
          smoothly(peaks, () => breather.assign(0, LEDS, peaks));
        }
        smoothly([0.05, 0.02, 0.1, 0.1], () => {
          breather.assign(0, LEDS.slice(1), [0.02, 0.1, 0.1]);
          bench.set(LEDS[0], 0.05);
        });
        bench.assertPicture(LEDS.slice(1));
        smoothly([0.05, 0.05, 0.05, 0.05], () => {
          breather.stop(0);
          for (const led of LEDS) bench.set(led, 0.05);
        });
        bench.assertPicture();
      },
      BURSTS.slice(0, 3),
    );
  });
}

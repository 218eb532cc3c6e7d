/** LEDs of unlike ratings on one chip: each reaches its own rating, and none ever passes it. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { assertNear, startRobot } from "../support/robot.js";

const WHITE = { zone: "all", color: "white" };
/** Two LEDs of one rating each, and one whose dies differ. */
const RATINGS = [40, 40, 40, 5, 5, 5, 10, 20, 30];

function start(kind, more = {}) {
  const ratings = [40, 5, { red: 10, green: 20, blue: 30 }];
  const rig = startRobot({
    budget: 5000,
    chips: [{ name: "chip", kind, address: kind === "AW20144" ? 0x20 : 0x3a }],
    leds: ratings.map((rating) => ({ chip: "chip", count: 1, rating })),
    ...more,
  });
  rig.emulated.watchPeaks();
  return rig;
}

for (const kind of ["AW20036", "AW20144", "AW9818"]) {
  describe(`LEDs of unlike ratings on an ${kind}`, () => {
    it("keep to them in a picture, a breath, a self-test and after a reset", () => {
      const { robot, emulated, run } = start(kind);
      const [model] = emulated.chips;
      const steps = [
        () => {},
        () => robot.play({ ...WHITE, effect: "breathe", period: 600, hardware: true }),
        () => robot.selftest({ dwell: 20 }),
        () => model.fault("power-cycle"),
      ];
      for (const step of steps) {
        step();
        run(900);
        robot.play({ ...WHITE, effect: "solid" });
        run(100);
        assertNear(model.peaks().slice(0, 9), RATINGS, kind === "AW20144" ? 0.2 : 1.1);
      }
      assert.deepEqual([emulated.overloads(), emulated.violations], [[], []]);
    });

    it("count for what they draw, and so fill the budget without passing it", () => {
      const { robot, emulated, run } = start(kind, { budget: 20 });
      robot.play({ ...WHITE, effect: "solid" });
      run(100);
      const drawn = emulated.totalCurrent();
      assert.ok(drawn <= 20 && drawn > 17, `${drawn} mA`);
    });
  });
}

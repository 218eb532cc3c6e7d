import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { exampleBoard, smallBoard } from "../support/board-file.js";
import { a2, assertNear, cie, FULL_MA, startRobot } from "../support/robot.js";

/** The highest total current at the ends of the next `count` frames. */
function highestOver(rig, count) {
  const { frames } = rig.robot.status();
  let highest = 0;
  for (let i = 0; i < count; i++) {
    rig.run(20);
    highest = Math.max(highest, rig.emulated.totalCurrent());
  }
  return { highest, frames: rig.robot.status().frames - frames };
}

describe("the power limit", () => {
  it("holds white just under the budget, and says so", () => {
    const rig = startRobot();
    rig.robot.play({ zone: "all", effect: "solid", color: "white" });
    rig.run(20);
    const total = rig.emulated.totalCurrent();
    assert.ok(total <= 500 && total > 490, `${total} mA`);
    assertNear(rig.robot.status().current, total, 2);
    assert.equal(rig.robot.status().limited, true);
  });

  it("keeps the hue, and lets go when the demand falls", () => {
    const rig = startRobot(a2({ budget: 200 }));
    rig.robot.play({ zone: "all", effect: "solid", color: "#ffc080" });
    rig.run(20);
    const [red, green, blue] = rig.led(0);
    assertNear([green / red, blue / red], [cie(192), cie(128)], 0.005);
    rig.robot.stop({ zone: "eyes" });
    rig.robot.stop({ zone: "chest" });
    rig.run(10_000);
    assert.ok(rig.led(40)[0] > 6.5);
    assert.equal(rig.robot.status().limited, false);
  });

  /** One die's current at the ends of the frames of the next `ms`. */
  const film = (rig, ms, led = 24) =>
    Array.from({ length: ms / 20 }, () => {
      rig.run(20);
      assert.ok(rig.emulated.totalCurrent() <= rig.board.budget);
      return rig.led(led)[0];
    });

  for (const effect of ["blink", "pulse", "heartbeat", "comet", "wipe"]) {
    for (const period of [1000, 5000]) {
      it(`keeps a steady zone within 3 % beside ${effect} with a period of ${period}`, () => {
        const rig = startRobot();
        rig.robot.play({ zone: "all", effect: "solid", color: "white" });
        rig.robot.play({ zone: "eyes", effect, color: "white", period, priority: 1 });
        rig.run(period + 10);
        const currents = film(rig, 16_000);
        assert.ok(Math.max(...currents) <= 1.03 * Math.min(...currents));
      });
    }
  }

  it("scales the whole of a breath, from the first on", () => {
    const films = [500, 5000].map((budget) => {
      const rig = startRobot(a2({ budget }));
      rig.robot.play({ zone: "all", effect: "breathe", color: "white" });
      rig.run(10);
      return film(rig, 8000);
    });
    const scale = Math.max(...films[0]) / Math.max(...films[1]);
    assertNear(scale, 0.52, 0.01);
    assertNear(
      films[0],
      films[1].map((current) => current * scale),
      0.03,
    );
  });

  for (const budget of [100, 500]) {
    it(`gives the light back smoothly within 10 s, and then rests (${budget} mA)`, () => {
      const rig = startRobot(a2({ budget }));
      rig.robot.play({ zone: "chest", effect: "solid", color: "red", priority: 1 });
      rig.robot.play({ zone: "all", effect: "solid", color: "white" });
      rig.run(1010);
      rig.robot.stop({ zone: "all", priority: 0 });
      const currents = film(rig, 10_000);
      const rises = currents.slice(1).map((current, i) => current / currents[i]);
      assert.ok(rises.every((rise) => rise >= 1 && rise < 1.03));
      assertNear(currents.at(-1), FULL_MA, 0.001);
      assert.equal(rig.framesIn(60_000), 0);
    });
  }

  it("follows a lower brightness at once, and only once", () => {
    const rig = startRobot();
    rig.robot.play({ zone: "all", effect: "solid", color: "white" });
    rig.run(110);
    rig.robot.brightness = 0.4;
    assertNear(film(rig, 12_000), Array(600).fill(0.4 * FULL_MA), 0.01);
    assert.equal(rig.robot.status().limited, false);
  });

  it("counts breathing on the chips at its peak", () => {
    const rig = startRobot(a2({ budget: 300 }));
    const breathe = { effect: "breathe", color: "white", period: 1000, hardware: true };
    assert.equal(rig.robot.play({ zone: "eyes", ...breathe }).hardware, true);
    rig.robot.play({ zone: "chest", effect: "solid", color: "white" });
    rig.run(30);
    const { highest, frames } = highestOver(rig, 100);
    assert.ok(highest <= 300 && highest > 280, `${highest} mA`);
    assert.equal(frames, 0);
  });

  for (const wait of [0, 500]) {
    it(`counts what a chip still shows that fell silent ${wait} ms before a change`, () => {
      const rig = startRobot();
      rig.robot.play({ zone: "eyes", effect: "solid", color: "white" });
      rig.run(100);
      rig.emulated.fault({ fault: "nack", address: 0x3b, for: 2000 });
      rig.run(wait);
      rig.robot.stop({ zone: "eyes" });
      for (const zone of ["chest", "base"]) rig.robot.play({ zone, effect: "solid" });
      rig.run(60);
      const { highest } = highestOver(rig, 20);
      assert.ok(highest <= 500 && highest > 480, `${highest} mA`);
      assert.equal(rig.robot.status().limited, true);
      rig.run(2000);
      assert.equal(rig.robot.status().limited, false);
      assertNear(rig.emulated.totalCurrent(), 473, 1);
    });
  }

  it("leaves the others as they are when a chip falls silent in a limited picture", () => {
    const rig = startRobot();
    rig.robot.play({ zone: "all", effect: "solid", color: "white" });
    rig.run(100);
    const picture = rig.picture();
    rig.emulated.fault({ fault: "nack", address: 0x3b });
    rig.run(1000);
    assert.deepEqual(rig.picture(), picture);
  });

  for (const name of ["a2", "rgbw-mix", "five-chips"]) {
    for (const budget of [3, 60]) {
      it(`holds ${budget} mA on ${name} in every frame of moving pictures`, () => {
        const rig = startRobot({ ...exampleBoard(name), budget });
        for (const effect of ["sparkle", "rainbow", "blink", "comet"]) {
          rig.robot.play({ zone: "all", effect, fade: 200 });
          rig.run(10);
          const { highest } = highestOver(rig, 25);
          assert.ok(highest <= budget && highest > 0, `${effect}: ${highest} mA`);
        }
      });
    }
  }

  for (const hardware of [false, true]) {
    it(`keeps each LED within its own rating, even between two bytes (hardware: ${hardware})`, () => {
      const leds = [30, 7, 2].map((rating) => ({ chip: "chip", count: 4, rating }));
      const rig = startRobot(smallBoard({ leds }));
      rig.robot.play({ zone: "all", effect: "breathe", color: "white", period: 600, hardware });
      rig.emulated.watchPeaks();
      const peaks = [0, 0, 0];
      for (let i = 0; i < 70; i++) {
        rig.run(10);
        const now = rig.emulated.chips[0].peaks();
        peaks.forEach((peak, run) => (peaks[run] = Math.max(peak, now[12 * run])));
      }
      assert.deepEqual(rig.emulated.overloads(), []);
      assertNear(peaks, [30, 7, 2], 1);
    });
  }
});

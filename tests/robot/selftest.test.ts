import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { exampleBoard } from "../support/board-file.js";
import { a2, assertShows, LED, startRobot } from "../support/robot.js";

describe("the self-test", () => {
  it("says which chips answer", () => {
    const rig = startRobot(a2(), { emulator: { absent: ["chest"] } });
    rig.run(100);
    rig.emulated.unplug("base");
    const { passed, chips } = rig.robot.selftest({ dwell: 0 });
    assert.equal(passed, false);
    assert.deepEqual(
      chips.map(({ answers, fault }) => [answers, fault]),
      [
        [true, undefined],
        [true, undefined],
        [false, "missing"],
        [false, "nack"],
      ],
    );
  });

  it("lights each channel alone, names it, and then shows the picture again", () => {
    const rig = startRobot();
    const names = [];
    const endings = [];
    rig.robot.state("idle");
    rig.run(2000);
    rig.robot.onEvent = ({ name }) => {
      const lit = rig.picture().flatMap((current, die) => (current > 0 ? die : []));
      names.push([name, ...lit]);
    };
    const { passed, channels } = rig.robot.selftest({
      dwell: 10,
      onDone: (it) => endings.push(it),
    });
    assert.deepEqual([passed, channels], [true, 144]);
    rig.robot.play({ zone: "eyes", effect: "solid", color: "red", priority: 1 });
    rig.run(1600);
    assert.deepEqual(
      names.map(([, ...lit]) => lit),
      Array.from({ length: 144 }, (_, die) => [die]),
    );
    assert.deepEqual([names[0][0], names[143][0]], ["left-eye 0 red", "base 11 blue"]);
    assert.deepEqual(endings, ["done"]);
    assertShows(rig, LED.rightEye, [255, 0, 0]);
    assert.ok(rig.led(LED.base)[2] > 0);
    assert.deepEqual(rig.emulated.violations, []);
  });

  it("can be ended early", () => {
    const rig = startRobot();
    const endings = [];
    rig.robot.play({ zone: "all", effect: "solid", color: "red" });
    rig.robot.selftest({ onDone: (it) => endings.push(it) });
    rig.run(600);
    rig.robot.selftest({ dwell: 0 });
    rig.run(30);
    assert.deepEqual(endings, ["stopped"]);
    assertShows(rig, LED.leftEye, [255, 0, 0]);
  });

  it("names open and shorted LEDs where the chip detects them, and keeps the picture", () => {
    const rig = startRobot(exampleBoard("five-chips"));
    rig.robot.play({ zone: "all", effect: "gradient" });
    rig.run(100);
    const picture = rig.picture();
    const chest = rig.emulated.chips[4];
    chest.inject({ open: [1], short: [143] });
    const { passed, chips } = rig.robot.selftest({ dwell: 0 });
    assert.equal(passed, false);
    assert.deepEqual([chips[4].open, chips[4].short], [["chest 0 green"], ["chest 47 blue"]]);
    assert.equal(chips[0].open, undefined);
    chest.inject({ open: [], short: [] });
    assert.deepEqual(rig.picture(), picture);
    assert.deepEqual(rig.emulated.violations, []);
  });
});

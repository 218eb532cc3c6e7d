import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { A2 } from "../../bench/boards.js";
import { runScenes } from "../../bench/device/runner.js";
import { SCENES } from "../../bench/scenes.js";
import { EmulatedBoard } from "../../modules/emulator/index.js";
import { DRIVERS } from "../../modules/index.js";
import { assertNear } from "../support/robot.js";

describe("the benchmark to flash, on the emulated board", () => {
  it("reports each scene's frames with the time that the bus takes, and frees everything", () => {
    const { machine, violations } = new EmulatedBoard(A2);
    const printed = [];
    runScenes({
      ...{ host: machine, board: A2, drivers: DRIVERS },
      microseconds: () => machine.us,
      memory: () => ({ freeBytes: 7 }),
      print: (result) => printed.push(result),
    });
    machine.run(120_000);
    assert.deepEqual(
      printed.map((it) => it.scene ?? it.event),
      [...Object.keys(SCENES), "end"],
    );
    const { frames, meanUs, silent, freeBytes } = printed[0];
    assertNear(frames, 250, 1);
    assertNear(meanUs, (296 * 9 + 4 * 2) * 2.5, 30);
    assert.deepEqual([silent, freeBytes, violations], [[], 7, []]);
    assert.deepEqual(machine.open, { i2c: 0, pins: 0, serial: 0, timers: 0 });
  });
});

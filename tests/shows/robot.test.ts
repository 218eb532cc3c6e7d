/** The built-in states all the way down: engine, drivers, bus and emulated chips. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { EmulatedBoard } from "../../modules/emulator/board.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { DRIVERS } from "../../modules/robot/drivers.js";
import { Robot } from "../../modules/robot/robot.js";
import { A2 } from "./stage.js";

function start(state) {
  const board = resolveBoard(A2);
  const emulated = new EmulatedBoard(board);
  const robot = new Robot({ host: emulated.machine, drivers: DRIVERS, board });
  emulated.machine.run(100);
  robot.state(state);
  return { robot, emulated, machine: emulated.machine };
}

describe("states on the emulated robot", () => {
  it("come to rest in a breath that needs no frames, after boot and after an error", () => {
    const { robot, emulated, machine } = start("boot");
    for (const interruption of ["error", "success"]) {
      machine.run(8000);
      const { frames, state } = robot.status();
      const currents = Array.from(
        { length: 20 },
        () => (machine.run(210), emulated.totalCurrent()),
      );
      assert.deepEqual([state, robot.status().frames], ["idle", frames]);
      assert.ok(Math.max(...currents) > 4 * Math.min(...currents));
      robot.state(interruption);
    }
    assert.deepEqual(emulated.violations, []);
  });

  it("change from mood to mood without a jump or a dark gap", () => {
    const { robot, emulated, machine } = start("listening");
    machine.run(1000);
    const lights = () =>
      emulated.ledColors().map((color) => Math.max(color >> 16, (color >> 8) & 255, color & 255));
    for (const name of ["thinking", "charging", "idle", "listening"]) {
      robot.state(name);
      for (let before = lights(), time = 0; time < 1200; time += 20) {
        machine.run(20);
        const now = lights();
        assert.ok(
          now.every((light, led) => Math.abs(light - before[led]) < 80),
          `${name} at ${time}`,
        );
        assert.ok(Math.max(...now) > 50, `${name} at ${time}`);
        before = now;
      }
    }
  });

  it("end dark after shutdown", () => {
    const { robot, emulated, machine } = start("shutdown");
    machine.run(500);
    assert.ok(emulated.totalCurrent() > 0);
    machine.run(1600);
    assert.deepEqual([robot.status().state, emulated.totalCurrent()], ["off", 0]);
  });
});

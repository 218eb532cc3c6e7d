import assert from "node:assert/strict";
import { emulateProject } from "awlights/node";
import { describe, it } from "mocha";

const LIME = 0x00ff00;

describe("the robot", () => {
  it("answers its button in lime, for a second", async () => {
    const { robot, emulated } = await emulateProject();
    emulated.press("action", true);
    emulated.machine.run(500);
    assert.ok(emulated.ledColors().includes(LIME));

    emulated.machine.run(1000);
    assert.ok(!emulated.ledColors().includes(LIME));
    assert.equal(robot.status().state, "searching");
    assert.deepEqual(emulated.violations, []);
  }).timeout(30_000);
});

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { after, before, describe, it } from "mocha";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { XS } from "../../tools/xs/engine.js";
import { exampleBoard } from "../support/board-file.js";
import { needsXS } from "../support/needs.js";

describe("the board resolver on XS", () => {
  let xs;
  before(async function () {
    needsXS(this);
    const entry = new URL("../../modules/robot/board/resolve.ts", import.meta.url);
    xs = await XS.start(fileURLToPath(entry));
  });
  after(() => xs?.close());

  it("gives the same boards as on Node", async () => {
    for (const file of ["a2", "rgbw-mix", "five-chips"].map(exampleBoard)) {
      const board = await xs.evaluate(`app.resolveBoard(${JSON.stringify(file)})`);
      assert.deepEqual(board, resolveBoard(file));
    }
  });

  it("tells the same mistakes", async () => {
    const file = { chips: [{ kind: "AW9818", adress: "0x38", enable: 6 }], leds: [{ count: 99 }] };
    const problems = await xs.evaluate(
      `(() => { try { app.resolveBoard(${JSON.stringify(file)}); } catch (e) { return e.problems; } })()`,
    );
    assert.equal(problems.length, 4);
    assert.throws(() => resolveBoard(file), { problems });
  });
});

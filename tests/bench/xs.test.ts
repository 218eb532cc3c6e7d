/** The benchmark holds the budgets. These tests keep its instruments honest. */
import assert from "node:assert/strict";
import { before, describe, it } from "mocha";
import { A2 } from "../../bench/boards.js";
import { measureScene } from "../../bench/byte-codes/measure.js";
import { needsXS } from "../support/needs.js";

describe("the benchmark's measures on XS", () => {
  before(function () {
    needsXS(this);
  });

  it("find no allocation in a steady frame, and count its traffic", async () => {
    const { allocatedSlots, allocatedBytes, transactions, bytes } = await measureScene(
      A2,
      "rainbow",
    );
    assert.deepEqual([allocatedSlots, allocatedBytes, transactions, bytes], [0, 0, 4, 296]);
  });

  it("find no allocation when an option is set for every frame", async () => {
    const { allocatedSlots, allocatedBytes } = await measureScene(A2, "live-option");
    assert.deepEqual([allocatedSlots, allocatedBytes], [0, 0]);
  });

  it("find the slots and the chunks of a scene that allocates", async () => {
    const { allocatedSlots, allocatedBytes } = await measureScene(A2, "allocating");
    assert.ok(allocatedSlots > 0 && allocatedBytes > 0);
  });
});

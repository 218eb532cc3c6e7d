import assert from "node:assert/strict";
import { after, before, describe, it } from "mocha";
import { loadBoard, loadScenario } from "../../hosts/node/files/index.js";
import { XS } from "../../tools/xs/engine.js";
import { needsXS } from "../support/needs.js";
import { record } from "../support/recording.js";

describe("the firmware on XS", () => {
  let xs;
  before(async function () {
    needsXS(this);
    xs = await XS.start("tests/support/recording.ts");
  });
  after(() => xs?.close());

  async function compare(board, scenario?) {
    const [there, here] = await Promise.all([
      xs.evaluate(`app.record(${JSON.stringify(board)}, ${JSON.stringify(scenario)})`),
      record(board, scenario),
    ]);
    assert.ok(here.trace.length > 500);
    // Record by record, so that a failure shows the first difference and not thousands.
    here.trace.forEach((entry, i) => assert.equal(there.trace[i], entry));
    assert.equal(there.trace.length, here.trace.length);
    assert.deepEqual(there.lines, here.lines);
    assert.deepEqual(there.violations, []);
    return there.lines.map((line) => JSON.parse(line));
  }

  it("sends the same bytes at the same times as on Node, all through the tour", async () => {
    await compare(loadBoard());
  });

  it("does so through all six faults", async () => {
    const board = loadBoard();
    const lines = await compare(board, loadScenario("examples/scenarios/faults.jsonl", board));
    assert.ok(lines.filter(({ event }) => event === "recovered").length >= 5);
  });

  it("does so with all five chips, a lost chip and a button", async () => {
    const board = loadBoard("boards/five-chips.json");
    const { address, bus } = board.chips.find(({ kind }) => kind === "AW9818");
    const lines = await compare(board, [
      { at: 0, command: { cmd: "play", zone: "all", effect: "rainbow" } },
      { at: 300, fault: { fault: "nack", address, bus, for: 300 } },
      { at: 1000, button: board.buttons[0].name, down: true },
    ]);
    assert.ok(lines.some(({ event }) => event === "button"));
  });

  it("is metered, and reports what a script throws", async () => {
    const loop = async (n) => (await xs.run(`for (let i = 0; i < ${n}; i++);`)).instructions;
    assert.ok((await loop(100)) - (await loop(0)) >= 100);
    await assert.rejects(xs.run("throw new RangeError('too far')"), /RangeError: too far/);
    assert.equal(await xs.evaluate("'左眼' + 1"), "左眼1");
  });
});

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { after, before, describe, it } from "mocha";
import { XS } from "../../tools/xs/engine.js";
import { needsXS } from "../support/needs.js";

describe("AW20036 on XS", () => {
  let xs;
  before(async function () {
    needsXS(this);
    xs = await XS.start(fileURLToPath(new URL("aw20036-xs-entry.ts", import.meta.url)));
  });
  after(() => xs?.close());

  /** What `statements` cost a turn, beyond the loop. They see the turn `i`, and `made` as `it`. */
  async function cost(made, statements) {
    const measure = async (body, turns) => {
      await xs.run(`globalThis.work = (it, i) => { while (i--) { ${body} } };`);
      await xs.run(`globalThis.made = ${made}; work(made, 2);`);
      const { slots } = await xs.run("gc();");
      const meter = await xs.run(`work(made, ${turns}); 0;`);
      return { instructions: meter.instructions, slots: meter.slots - slots };
    };
    const [empty, full] = [await measure("", 100), await measure(statements, 100)];
    return {
      instructions: (full.instructions - empty.instructions) / 100,
      slots: (full.slots - empty.slots) / 100,
    };
  }

  for (const [precision, most] of [
    ["full", 115],
    ["fade", 130],
  ]) {
    const chip = `app.chip("${precision}")`;

    it(`flushes within its budget with precision "${precision}"`, async () => {
      const budgets = {
        "it.touch(0, 35); it.flush();": 180,
        "it.touch(15, 17); it.flush();": 280,
        "it.flush();": 25,
      };
      for (const [statements, budget] of Object.entries(budgets)) {
        const { instructions, slots } = await cost(chip, statements);
        assert.ok(instructions <= budget, `${statements} takes ${instructions} instructions`);
        assert.equal(slots, 0);
      }
    });

    it(`holds at most ${most} slots with precision "${precision}"`, async () => {
      await xs.run(`globalThis.kept = [${chip}];`);
      const { slots: before } = await xs.run("gc();");
      await xs.run(`for (let i = 0; i < 10; i++) kept.push(${chip});`);
      const slots = ((await xs.run("gc();")).slots - before) / 10;
      assert.ok(slots <= most, `${slots} slots`);
    });
  }

  it("allocates nothing in a steady state, by a measure that sees an allocation", async () => {
    assert.ok((await cost("app.standalone()", "it.configuration;")).slots >= 1);
    const health = "it.check(); it.service(); it.refresh();";
    const breathing = "app.chip('full'); made.breather.assign(0, [1], [1])";
    for (const made of ["app.chip('full')", "app.chip('fade')", breathing]) {
      assert.equal((await cost(made, health)).slots, 0, made);
    }
    const frame = "it.setLevel(i % 36, i); it.setLevel(35, i); it.flush(); it.setDim(3, i & 63);";
    const others = "it.setEnabled(0, i % 2 === 0); it.flush(); it.poll(); it.service();";
    assert.equal((await cost("app.standalone()", frame + others)).slots, 0);
  });
});

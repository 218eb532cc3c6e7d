import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { after, before, describe, it } from "mocha";
import { XS } from "../../tools/xs/engine.js";
import { needsXS } from "../support/needs.js";

describe("AW20144 and AW9818 on XS", () => {
  let xs;
  before(async function () {
    needsXS(this);
    xs = await XS.start(fileURLToPath(new URL("matrix-xs-entry.ts", import.meta.url)));
    await xs.run("globalThis.list = [3, 4, 5]; globalThis.peaks = [1, 0.5, 0];");
  });
  after(() => xs?.close());

  /** What `statements` cost a turn, beyond the loop. They see the turn `i`, and `made` as `it`. */
  async function cost(made, statements) {
    const measure = async (body) => {
      await xs.run(`globalThis.work = (it, i) => { while (i--) { ${body} } };`);
      await xs.run(`app.bus.deafen(false); globalThis.made = app.${made}; work(made, 2);`);
      const { slots } = await xs.run("gc();");
      const meter = await xs.run("work(made, 20); 0;");
      return { instructions: meter.instructions, slots: meter.slots - slots };
    };
    const [empty, full] = [await measure(""), await measure(statements)];
    return {
      instructions: (full.instructions - empty.instructions) / 20,
      slots: (full.slots - empty.slots) / 20,
    };
  }

  it("sends a whole AW20144 frame in under 200 instructions", async () => {
    const frame = "it.touch(0, 143); it.flush();";
    const { instructions } = await cost("chip20144(); app.bus.deafen(true)", frame);
    assert.ok(instructions < 200, `it takes ${instructions}`);
  });

  it("allocates nothing in a steady state, by a measure that sees an allocation", async () => {
    assert.ok((await cost("aw20144()", "it.configuration;")).slots >= 1);
    const well = "if (it.check()) throw new Error('the chip is not well');";
    const chip = `it.touch(0, 76); it.flush(); it.touch(i, i + 4); it.flush(); ${well} it.refresh();`;
    const frame = "it.setLevel(i, i); it.setLevels(list, i + 9); it.flush(); it.poll();";
    const counted = "onDone() { globalThis.ends++; }";
    await xs.run("globalThis.ends = 0;");
    const scenes = [
      ["chip20144()", chip],
      ["chip20144()", "it.breather.assign(0, list, peaks); it.flush(); it.breather.start(0);"],
      ["chip20144()", "it.breather.assign(0, list, peaks); it.breather.stop(0); it.flush();"],
      ["chip9818()", chip],
      ["aw20144()", `${frame} it.setScale(i, i); it.flush(); it.clear();`],
      ["aw20144({ page4: 'level-first' })", `it.setScale(i, i); ${frame}`],
      ["aw20144(); made.patterns[0].manual()", "it.patterns[0].switch(i % 2 === 0);"],
      ["aw20144(); made.patterns[0].play({ repeat: 9 })", "it.patterns[0].start(); it.poll();"],
      ["aw9818()", `${frame} it.service(); it.clear();`],
      [`aw9818({ mode: "half", ${counted} })`, `it.fadeIn(i); ${frame} it.fadeOut(i); it.flush();`],
      [`aw9818({ mode: "full", ${counted} })`, "it.pulse(i); it.flush(); app.bus.tick();"],
    ];
    for (const [made, statements] of scenes) {
      assert.equal((await cost(made, statements)).slots, 0, `${made}: ${statements}`);
    }
    assert.ok((await xs.evaluate("ends")) > 40);
  });
});

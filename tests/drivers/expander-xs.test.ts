import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { after, before, describe, it } from "mocha";
import { XS } from "../../tools/xs/engine.js";
import { needsXS } from "../support/needs.js";

describe("the expanders on XS", () => {
  let xs;
  before(async function () {
    needsXS(this);
    xs = await XS.start(fileURLToPath(new URL("../support/expander-xs.ts", import.meta.url)));
  });
  after(() => xs?.close());

  /** The slots that 200 calls leave behind beyond those of 100, and what the 200 did. */
  async function measure(kind, name) {
    await xs.run(`globalThis.work = app.repeater("${kind}", "${name}"); work(2);`);
    const garbage = async (times) => {
      const { slots } = await xs.run("gc();");
      return (await xs.run(`work(${times}); 0;`)).slots - slots;
    };
    const few = await garbage(100);
    return { slots: (await garbage(200)) - few, ...(await xs.evaluate("app.seen")) };
  }

  it("are measured in a way that sees an allocation", async () => {
    assert.ok((await measure("AW9106", "litter")).slots >= 100);
  });

  for (const kind of ["AW9523B", "AW9106"]) {
    const events = { frame: 0, write: 0, interrupt: 200, read: 200, poll: 200, robot: 400 };
    for (const [name, count] of Object.entries({
      ...events,
      ...(kind === "AW9106" && { fade: 0 }),
    })) {
      it(`allocate nothing for ${name} on the ${kind}`, async () => {
        const { slots, events, transactions } = await measure(kind, name);
        assert.deepEqual([slots, events, transactions >= 200], [0, count, true]);
      });
    }
  }
});

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { after, before, describe, it } from "mocha";
import { EFFECTS } from "../../modules/effects/index.js";
import { XS } from "../../tools/xs/engine.js";
import { line, matrix, ring } from "../support/effects.js";
import { needsXS } from "../support/needs.js";
import { player, readColor } from "./xs-entry.js";

describe("effects on XS", () => {
  let xs;
  before(async function () {
    needsXS(this);
    xs = await XS.start(fileURLToPath(new URL("xs-entry.ts", import.meta.url)));
  });
  after(() => xs?.close());

  /** What 100 more turns of the function that `source` makes cost, for each turn. */
  async function cost(source) {
    await xs.run(`globalThis.work = ${source}; work(1);`);
    const measure = async (turns) => {
      const { slots } = await xs.run("gc();");
      const meter = await xs.run(`work(${turns}); 0;`);
      return { instructions: meter.instructions, slots: meter.slots - slots };
    };
    const [few, many] = [await measure(100), await measure(200)];
    return {
      instructions: (many.instructions - few.instructions) / 100,
      slots: (many.slots - few.slots) / 100,
    };
  }
  const playing = (name, zone, start = 0) =>
    `app.player("${name}", ${JSON.stringify(zone)}, ${start})`;

  it("allocate nothing, by a measure that does see an allocation", async () => {
    assert.ok((await cost("(turns) => { while (turns--) globalThis.last = {}; }")).slots >= 1);
    for (const { name } of EFFECTS) {
      for (const zone of [ring(12), line(3), matrix(8, 6)]) {
        assert.equal((await cost(playing(name, zone))).slots, 0, `${name} on a ${zone.shape}`);
      }
    }
  });

  it("take a new number or colour without allocating", async () => {
    assert.equal((await cost("app.changer()")).slots, 0);
  });

  it("draw what they draw on Node, past 2^32 ms too", async () => {
    for (const { name } of EFFECTS) {
      for (const start of [137, 2 ** 32 + 137]) {
        for (const zone of [ring(12), matrix(11, 7)]) {
          const pixels = await xs.evaluate(`Array.from(${playing(name, zone, start)}(3))`);
          assert.deepEqual(pixels, Array.from(player(name, zone, start)(3)), name);
        }
      }
    }
  });

  it("get the colours that they get on Node, though each engine reads the numbers", async () => {
    const good = ["Orange", "#F80", "0xff8800", "rgb(1.5, 50%, 3)", "2700K", { r: 1, g: 2, b: 3 }];
    const bad = ["#", "#12_456", "#1.8", "#1p3", "# 12345", "#-12345", "1e4k", "oragne", "灯🙂"];
    for (const value of [...good, ...bad]) {
      assert.equal(await xs.evaluate(`app.readColor(${JSON.stringify(value)})`), readColor(value));
    }
  });

  it("keep rainbow and breathe within their budgets", async () => {
    const instructions = async (name, size) => (await cost(playing(name, ring(size)))).instructions;
    const pixel =
      ((await instructions("rainbow", 112)) - (await instructions("rainbow", 12))) / 100;
    assert.ok(pixel <= 32, `rainbow takes ${pixel} instructions a pixel`);
    const breathe = (await instructions("breathe", 1)) - (await instructions("solid", 1));
    assert.ok(breathe <= 100, `breathe takes ${breathe} instructions more than solid`);
  });
});

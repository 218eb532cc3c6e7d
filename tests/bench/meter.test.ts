/** The benchmark holds the budgets. These tests keep the meter itself honest. */
import assert from "node:assert/strict";
import { after, before, describe, it } from "mocha";
import { misses } from "../../bench/budgets.js";
import { measure, profile, scenesNamed } from "../../bench/meter/scenes.js";
import { buildCore, missingPackages } from "../../tools/rv32/build.js";
import { Core, GLOBAL } from "../../tools/rv32/core.js";

const SCRIPT = `"use strict";
  const outside = native("outside");
  const table = Object.freeze(Array.from({ length: 3000 }, (_, i) => Object.freeze({ i })));
  Object.assign(globalThis, {
    spin(count) { for (let i = 0; i < count; i++); },
    litter(count) { for (let i = 0; i < count; i++) ({ i }); },
    literal: () => (table[0] === "in flash" ? 0 : table.length),
    hoard(count) { globalThis.kept = Array.from({ length: count }, () => ({})); },
    buffer(size) { globalThis.kept = new Uint8Array(size); },
    fill() { const bytes = Uint8Array.of(1, 2, 3, 4); outside(bytes.subarray(1, 3)); return bytes.join(); },
    guarded() { try { outside(); } catch (error) { return error.message; } },
  });`;

/** Skips in CI too: there the benchmark fails without the packages. */
function needsCore(context) {
  const missing = missingPackages().join(", ");
  if (missing) {
    console.error(`\n  skipped, for want of ${missing}: ${context.test.parent.title}`);
    context.skip();
  }
  context.timeout(600_000);
}

describe("XS on the emulated core", () => {
  let core;
  let total;
  let onNative;

  before(async function () {
    needsCore(this);
    core = new Core(await buildCore(false), SCRIPT);
  });
  after(() => core?.close());

  function boot() {
    const onCount = (count) => Object.keys(count).forEach((key) => (total[key] += count[key]));
    total = {};
    core.boot({ slots: 1000, chunkBytes: 20_000 }, 256, {
      onCount,
      onNative: (...call) => onNative(...call),
    });
  }

  function cost(name, ...args) {
    total = { instructions: 0, collecting: 0, slots: 0, bytes: 0 };
    core.call(GLOBAL, name, ...args);
    return total;
  }

  it("counts exactly: each further round of a loop adds the same", () => {
    boot();
    const [a, b, c] = [1000, 2000, 3000].map((count) => cost("spin", count).instructions);
    assert.ok(b - a > 1000 * 20);
    assert.equal(c - b, b - a);
  });

  it("counts garbage across collections, and what those cost", () => {
    boot();
    const { slots, collecting, instructions } = cost("litter", 5000);
    assert.equal(slots, 2 * 5000);
    assert.ok(collecting > 0 && collecting < instructions);
  });

  it("keeps what was preloaded, and literals, out of the heap", () => {
    boot();
    assert.ok(core.collect(true).slots < 100);
    const { slots, bytes } = cost("literal");
    assert.deepEqual([slots, bytes, core.call(GLOBAL, "literal")], [0, 0, 3000]);
  });

  it("finds what is held", () => {
    boot();
    const empty = core.collect(true);
    core.call(GLOBAL, "buffer", 777);
    assert.equal(core.collect(true).bufferBytes, 777);
    core.call(GLOBAL, "hoard", 300);
    const { slots, bufferBytes } = core.collect(true);
    assert.ok(slots - empty.slots > 300 && slots - empty.slots < 320);
    assert.equal(bufferBytes, 0);
  });

  it("lends a view to a native function, and passes errors both ways", () => {
    boot();
    onNative = (_name, _self, [bytes]) => void bytes.reverse();
    assert.equal(core.call(GLOBAL, "fill"), "1,3,2,4");
    onNative = () => new Error("write failed");
    assert.match(core.call(GLOBAL, "guarded"), /write failed/);
    assert.throws(() => core.call(GLOBAL, "fill"), /write failed/);
  });
});

describe("the meter", () => {
  before(function () {
    needsCore(this);
  });

  it("sees the allocation of an effect that allocates, and none in the rainbow", async () => {
    const processor = await measure(["effect:wasteful", "effect:rainbow"].flatMap(scenesNamed));
    const { wasteful, rainbow } = processor.effect;
    assert.ok(wasteful.allocatedSlots >= wasteful.frames && wasteful.allocatedBytes > 0);
    assert.deepEqual([rainbow.allocatedSlots, rainbow.allocatedBytes], [0, 0]);
    assert.deepEqual(misses(processor), []);
  }).timeout(600_000);

  it("lets the processor's time pass on the clock, with the bus's", async () => {
    const { frames, instructions, busBytes, free } = (await measure(scenesNamed("effect:rainbow")))
      .effect.rainbow;
    const busyMs = frames * (instructions / 120_000 + (busBytes * 9) / 400);
    assert.ok(Math.abs(1 - busyMs / 3200 - free) < 0.01, `${busyMs} ms, and ${free} free`);
  }).timeout(600_000);

  it("names an effect's own function in its profile", async () => {
    const [sampled] = await profile(scenesNamed("effect:comet"));
    const draw = sampled.rows(30).find(({ name }) => name === "comet.draw");
    assert.ok(draw.self > 0 && draw.inclusive >= draw.self);
  }).timeout(600_000);
});

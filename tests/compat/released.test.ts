/** What version 0.1.0 released keeps working. record.ts says where the fixtures come from. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { losses, readReleased } from "./kept.js";
import { OBSERVERS } from "./observers.js";
import { observePictures } from "./pictures.js";
import { typeErrors } from "./types.js";

/** In levels of 255, for each of red, green and blue. */
const TOLERANCE = 2;

const released = (name) => JSON.parse(readReleased(`${name}.json`));

function isAlike(pixels, others) {
  const [levels, wanted] = [pixels, others].map((text) =>
    text.match(/\w\w/g).map((digits) => parseInt(digits, 16)),
  );
  const isNear = (level, i) => Math.abs(level - wanted[i]) <= TOLERANCE;
  return levels.length === wanted.length && levels.every(isNear);
}

describe("the release", function () {
  this.timeout(300_000);

  for (const [name, observe] of Object.entries(OBSERVERS)) {
    it(`keeps its ${name}`, async () => {
      assert.deepEqual(losses(released(name), await observe()), []);
    });
  }

  it("keeps its types: programs that were written against them compile", () => {
    assert.deepEqual(typeErrors(), []);
  });

  it(`keeps its pictures, to ${TOLERANCE} levels of 255`, () => {
    const now = observePictures();
    const changed = Object.entries(released("pictures")).flatMap(([name, film]) =>
      film.flatMap((pixels, i) =>
        isAlike(now[name][i], pixels) ? [] : `${name}: was ${pixels}, is ${now[name][i]}`,
      ),
    );
    assert.deepEqual(changed, []);
  });

  it("may be added to, but a loss, a change or a new order is found", () => {
    const was = { names: ["a", "b"], reply: { ok: true } };
    assert.deepEqual(losses(was, { names: ["a", "x", "b"], reply: { ok: true, id: 1 } }), []);
    for (const change of [{ names: ["a"] }, { names: ["b", "a"] }, { reply: { ok: 1 } }]) {
      assert.equal(losses(was, { ...was, ...change }).length, 1);
    }
    assert.equal(losses(was, {}).length, 2);
  });
});

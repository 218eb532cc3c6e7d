import assert from "node:assert/strict";
import { after, before, describe, it } from "mocha";
import { XS } from "../../tools/xs/engine.js";
import { needsXS } from "../support/needs.js";

describe("UTF-8 on XS, whose own functions check less than they should", () => {
  let xs;
  before(async function () {
    needsXS(this);
    xs = await XS.start("modules/base/utf8.ts");
  });
  after(() => xs?.close());

  it("is read and written as Node does", async () => {
    for (const text of ["plain", "a\0b", "é左", "左\0眼", "😀!"]) {
      const bytes = [...Buffer.from(text)];
      const decoded = `app.decode(new Uint8Array([9, ${bytes}]).subarray(1))`;
      assert.equal(await xs.evaluate(decoded), text);
      assert.deepEqual(await xs.evaluate(`[...app.encode(${decoded})]`), bytes);
    }
  });

  it("is refused when it is cut, overlong, a surrogate or out of range", async () => {
    for (const hex of ["e4b8", "c080", "e080af", "eda080", "eda0bdedb880", "f4908080", "ff"]) {
      const bytes = `new Uint8Array([${[...Buffer.from(hex, "hex")]}])`;
      assert.equal(await xs.evaluate(`app.decode(${bytes}) === undefined`), true, hex);
    }
  });
});

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { describe, it } from "mocha";
import { currentPage, DOCS, PAGES } from "../../scripts/pictures/pages.js";

describe("the galleries of effects and states", () => {
  for (const name of Object.keys(PAGES)) {
    it(`are current in ${name}, with all their pictures (npm run pictures)`, async () => {
      const page = readFileSync(new URL(name, DOCS), "utf8");
      assert.equal(page, await currentPage(name));
      const pictures = page.match(/images\/[\w/-]+\.svg/g);
      assert.ok(pictures.length > 10);
      assert.deepEqual(
        pictures.filter((path) => !existsSync(new URL(path, DOCS))),
        [],
      );
    });
  }
});

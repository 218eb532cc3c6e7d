import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "mocha";
import { problemsOf } from "../support/board-file.js";

describe("the board file's page", () => {
  it("has only examples that resolve", () => {
    const page = readFileSync(new URL("../../docs/board-file.md", import.meta.url), "utf8");
    const examples = [...page.matchAll(/```json\r?\n([^`]*)```/g)];
    assert.ok(examples.length > 0);
    for (const [, text] of examples) assert.deepEqual(problemsOf(JSON.parse(text)), []);
  });
});

import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { parseJson } from "../../hosts/shared/text/json.js";
import { renameKey, setValue } from "../../hosts/web/shows/edits.js";
import { format } from "../../hosts/web/shows/format.js";
import { STATES } from "../../modules/robot/shows/states.js";

const read = (text) => parseJson(text, "text").value;

/** What people put between tokens. "@" becomes a number, so that each comment can be looked for. */
const GAPS = ["", " ", "\n", "\n  ", "\t", "\u00a0", " /* c@, ] */ ", " // c@ }\n", "\n# c@\n"];

/** A value as JSON with such gaps and trailing commas. Tells which comments lie in which member. */
function scatter(value, picks) {
  let used = 0;
  const pick = (count) => picks[used++ % picks.length] % count;
  const comments = [];
  const gap = (path) =>
    GAPS[pick(GAPS.length)].replace("c@", () => {
      comments.push({ path, word: `<${comments.length}>` });
      return comments.at(-1).word;
    });
  const write = (it, path) => {
    if (typeof it !== "object") return JSON.stringify(it);
    const list = Array.isArray(it);
    const members = Object.entries(it).map(([key, member]) => {
      const own = [...path, list ? Number(key) : key];
      const name = list ? "" : `"${key}"${gap(own)}:${gap(own)}`;
      return gap(path) + name + write(member, own) + gap(path);
    });
    const end = members.length > 0 && pick(3) === 0 ? "," : "";
    return (list ? "[" : "{") + members.join(",") + end + gap(path) + (list ? "]" : "}");
  };
  return { text: write(value, []), comments };
}

describe("the studio's edits of a text", () => {
  it("change the one value, and keep every comment outside it", () => {
    const file = {
      a: { version: 1, steps: [{ zone: "all" }, { at: 5, stop: "x" }] },
      b: { steps: [] },
    };
    const paths = [
      ...[["a"], ["b"], ["c"], ["a", "version"], ["a", "fade"], ["a", "steps"], ["b", "steps", 0]],
      ...[[0], [1], [2], [0, "zone"], [0, "at"], [1, "at"], [1, "stop"]].map((it) => [
        "a",
        "steps",
        ...it,
      ]),
    ];
    const values = [undefined, 7, 'a "b" // c', ["x"], { version: 1, steps: [{ at: 1 }] }];
    const picks = fc.array(fc.nat(1000), { minLength: 40, maxLength: 40 });
    const property = (picks, path, value) => {
      const { text, comments } = scatter(file, picks);
      const expected = structuredClone(file);
      const parent = path.slice(0, -1).reduce((it, key) => it[key], expected);
      if (value !== undefined) parent[path.at(-1)] = value;
      else if (Array.isArray(parent)) parent.splice(path.at(-1), 1);
      else Reflect.deleteProperty(parent, path.at(-1));

      const changed = setValue(text, path, value);
      assert.deepEqual(read(changed), expected, changed);
      const outside = comments.filter((it) => !path.every((key, i) => it.path[i] === key));
      for (const { word } of outside) assert.ok(changed.includes(word), `${word} in ${changed}`);
    };
    fc.assert(fc.property(picks, fc.constantFrom(...paths), fc.constantFrom(...values), property), {
      seed: 1,
      numRuns: 3000,
    });
  });

  it("lay a new member out like its neighbours, and leave no trace when it goes", () => {
    const text = `{\n\t"version": 1,\n\t"steps": [\n\t\t{ "zone": "all" } // Mine.\n\t]\n}\n`;
    for (const [path, value, from, to] of [
      [["fade"], 5, "\t]\n", '\t],\n\t"fade": 5\n'],
      [["steps", 0, "at"], 5, '"all" }', '"all", "at": 5 }'],
      [["steps", 1], { at: 5 }, "} // Mine.\n", '}, // Mine.\n\t\t{ "at": 5 }\n'],
    ]) {
      const added = setValue(text, path, value);
      assert.equal(added, text.replace(from, to));
      assert.equal(setValue(added, path, undefined), text);
    }
    assert.equal(renameKey(text, ["steps"], 'a"'), text.replace('"steps"', '"a\\""'));
  });

  it("write a show with a line for each step", () => {
    for (const show of Object.values(STATES)) {
      const text = format(show);
      assert.deepEqual(JSON.parse(text), show);
      assert.equal(text.match(/^ {4}\{ .* \},?$/gm).length, show.steps.length);
    }
  });
});

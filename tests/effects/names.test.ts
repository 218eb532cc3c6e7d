import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { findName, nearestName, quote } from "../../modules/base/names.js";
import { NAMED_COLORS, nearestColorName } from "../../modules/effects/color-names.js";

const RUNS = { seed: 11, numRuns: 2000 };
const COLORS = [...NAMED_COLORS.keys()];

/** The whole table of edits, where swapping two neighbours counts as one. */
function distance(a, b) {
  const table = [];
  for (let i = 0; i <= a.length; i++) {
    table[i] = [];
    for (let j = 0; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] =
        i === 0 || j === 0
          ? i + j
          : Math.min(
              table[i - 1][j] + 1,
              table[i][j - 1] + 1,
              table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
              swapped ? table[i - 2][j - 2] + 1 : Infinity,
            );
    }
  }
  return table[a.length][b.length];
}

function plainNearest(name, names) {
  const edits = names.map((known) => distance(name.toLowerCase(), known.toLowerCase()));
  const least = Math.min(...edits);
  return least <= (name.length < 5 ? 1 : 2) ? names[edits.indexOf(least)] : undefined;
}

function mistype(text, [kind, place, letter]) {
  const at = place % (text.length + 1);
  const [head, one, two, tail] = [[0, at], [at, at + 1], [at + 1, at + 2], [at + 2]].map((range) =>
    text.slice(...range),
  );
  return head + [letter + one + two, two, letter + two, two + one][kind] + tail;
}

describe("names", () => {
  // So few letters make near misses, ties and repeated letters common.
  const anyWord = fc.string({ unit: fc.constantFrom(..."abcAB灯"), maxLength: 8 });
  const anyWords = fc.array(anyWord, { maxLength: 12 });

  it("are found in any letter case, and of two spellings the exact one", () => {
    const names = ["idle", "Party", "PARTY", "Étoile"];
    assert.deepEqual(
      ["idle", "IDLE", "party", "PARTY", "éTOILE", "idl"].map((name) => findName(name, names)),
      ["idle", "idle", "Party", "PARTY", "Étoile", undefined],
    );
  });

  it("get the suggestion that a full table of edits gives", () => {
    const agrees = (name, names) => nearestName(name, names) === plainNearest(name, names);
    fc.assert(fc.property(anyWord, anyWords, agrees), { ...RUNS, numRuns: 5000 });
  });

  it("of colours do so too, though most are ruled out by their letters", () => {
    const anySlip = fc.tuple(fc.nat(3), fc.nat(), fc.constantFrom(..."aegilnrdkuxyz -7é"));
    const answers = new Set();
    const agrees = (name, slips) => {
      const text = slips.reduce(mistype, name);
      answers.add(nearestColorName(text));
      return nearestColorName(text) === plainNearest(text, COLORS);
    };
    const anySlips = fc.array(anySlip, { minLength: 1, maxLength: 4 });
    fc.assert(fc.property(fc.constantFrom(...COLORS), anySlips, agrees), RUNS);
    assert.ok(answers.size > 100 && answers.has(undefined));
  });

  it("are quoted up to 40 characters, none of which is cut in two", () => {
    assert.equal(quote('a"b'), '"a\\"b"');
    for (const letter of ["x", "🙂"]) {
      assert.equal(quote(letter.repeat(40)), `"${letter.repeat(40)}"`);
      assert.equal(quote(letter.repeat(41)), `"${letter.repeat(40)}..."`);
    }
  });
});

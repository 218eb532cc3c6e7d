import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { misses } from "../../bench/budgets.js";
import { fill } from "../../bench/pages.js";

const HELD = { slots: 1600, bufferBytes: 12_288 };
const FRAME = { instructions: 600_000, allocatedSlots: 0, allocatedBytes: 0, ...HELD };
const LIVE = { frameRate: 50, sent: 9, done: 9, lostBytes: 0, ...HELD };
const SLOWED = {
  ...{ ...LIVE, frameRate: 20, longestGapMs: 75, timerLateMs: 75, longestReplyMs: 100 },
  ...{ free: 0.1, status: { slowedTo: 21 } },
};

/** For a scene: figures that are just within their budgets, and changes that each pass one. */
const CASES = [
  [
    "command",
    "update",
    { instructions: 300_000, slots: 150 },
    { instructions: 300_001, slots: 151 },
  ],
  ["command", "state:boot", { instructions: 1_500_000 }, { instructions: NaN }],
  ["state", "thinking", FRAME, { instructions: 600_001, allocatedSlots: 1, allocatedBytes: 8 }],
  ["fade", "idle:boot", FRAME, { instructions: 1_000_001, slots: 1601, bufferBytes: 12_289 }],
  ["effect", "wasteful", { allocatedSlots: 1, allocatedBytes: 8 }, { allocatedBytes: 0 }],
  ["live", "updates", LIVE, { frameRate: 49, done: 8, lostBytes: 1 }],
  ["live", "too-large", SLOWED, { longestGapMs: 76, timerLateMs: 76, longestReplyMs: 101 }],
  ["live", "too-large-layered", SLOWED, { free: 0.09, status: { slowedTo: null } }],
];

describe("the benchmark's budgets", () => {
  for (const [kind, name, figures, changes] of CASES) {
    it(`hold ${kind}:${name}`, () => {
      const none = {
        command: {},
        state: {},
        fade: {},
        effect: {},
        face: {},
        faceFade: {},
        live: {},
      };
      const missed = (change) => misses({ ...none, [kind]: { [name]: { ...figures, ...change } } });
      assert.deepEqual(missed({}), []);
      for (const [key, value] of Object.entries(changes)) {
        assert.match(missed({ [key]: value }).join("\n"), new RegExp(`^${kind}:${name}.*$`), key);
      }
    });
  }
});

describe("the benchmark's figures in the manual", () => {
  const page = "a\n<!-- bench: memory -->\nold\n<!-- /bench -->\nb";

  it("take the place of what stood between the markers", () => {
    const filled = "a\n<!-- bench: memory -->\n\n$1 new\n\n<!-- /bench -->\nb";
    assert.equal(fill(page, { memory: "$1 new" }), filled);
  });

  it("refuse a marker that names no table", () => {
    assert.throws(() => fill(page, {}), /no section "memory"/);
  });
});

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import fc from "fast-check";
import { describe, it } from "mocha";
import { FileError, formatPath } from "../../modules/base/file-error.js";
import { EFFECTS } from "../../modules/effects/index.js";
import { checkShow } from "../../modules/robot/shows/check.js";
import { STATES } from "../../modules/robot/shows/states.js";
import { WARNINGS } from "../../modules/robot/shows/warnings.js";
import { readJson } from "./stage.js";

const ZONES = ["left-eye", "right-eye", "chest", "base", "eyes", "all"];
const STEP = { zone: "eyes", effect: "blink" };
const SHOW = { version: 1, steps: [STEP] };
const withStep = (change) => ({ ...SHOW, steps: [{ ...STEP, ...change }] });
const matchesSchema = new Ajv({ strict: false }).compile(readJson("schema/show.schema.json"));

function problems(json, zones) {
  try {
    checkShow(json, EFFECTS, zones);
    return [];
  } catch (error) {
    assert.ok(error instanceof FileError, error);
    return error.problems.map(({ path, message }) => `${formatPath(path)}: ${message}`);
  }
}

describe("checkShow", () => {
  it("passes the built-in states and warnings and the examples, as does the schema", () => {
    const examples = ["greeting", "party"].map((name) => readJson(`examples/shows/${name}.json`));
    for (const show of [...Object.values(STATES), ...Object.values(WARNINGS), ...examples]) {
      assert.deepEqual([problems(show, ZONES), matchesSchema(show)], [[], true]);
    }
  });

  it("passes the show in the manual", () => {
    const page = readFileSync(new URL("../../docs/states.md", import.meta.url), "utf8");
    assert.deepEqual(problems(JSON.parse(page.match(/```json\n([^`]+)```/)[1]), ZONES), []);
  });

  it("names the place and the cure of a mistake", () => {
    const nine = Array.from({ length: 9 }, (_, priority) => ({ ...STEP, priority }));
    for (const [json, message] of [
      [[STEP], /^: a show must be an object/],
      [{ steps: [STEP] }, /^: version must be 1.* missing/],
      [{ ...SHOW, version: 2 }, /^version: .* not 2/],
      [{ ...SHOW, lenght: 5 }, /^lenght: .* did you mean "length"/],
      [{ ...SHOW, loop: true }, /^loop: .* needs a length/],
      [{ ...SHOW, loop: true, length: 50, next: "idle" }, /^next: .* for ever/],
      [{ ...SHOW, steps: [] }, /^steps: .* 1 to 256 steps, not 0/],
      [{ ...SHOW, steps: [STEP, null] }, /^steps\[1\]: a step must be an object/],
      [{ ...SHOW, steps: nine }, /^steps\[8\]: .* 8 priorities/],
      [{ ...SHOW, steps: [{ stop: "bas" }] }, /^steps\[0\]\.stop: .* "base"/],
      [{ ...SHOW, steps: [{ stop: "base", fad: 1 }] }, /^steps\[0\]: .* "fade"/],
      [{ ...withStep({ at: 50 }), length: 50 }, /^steps\[0\]\.at: .* never reached/],
      [
        { ...withStep({ zone: "tail", color: "x" }), fallback: { tail: null } },
        /^steps\[0\]\.color: /,
      ],
      [withStep({ zone: "eys", period: 400 }), /^steps\[0\]\.zone: .* "eyes"/],
      [withStep({ effect: "blnk", period: 400 }), /^steps\[0\]\.effect: .* "blink"/],
      [withStep({ effect: undefined }), /effect is missing/],
      [withStep({ period: 400, colour: "red" }), /^steps\[0\]\.colour: .* "color"/],
      [withStep({ color: "red", period: -1 }), /^steps\[0\]\.period: /],
      [withStep({ stop: "eyes" }), /^steps\[0\]: a step either plays or stops/],
      [withStep({ onDone() {} }), /^steps\[0\]\.onDone: /],
    ]) {
      const found = problems(json, ZONES);
      assert.equal(found.length, 1, String(message));
      assert.match(found[0], message);
    }
  });

  it("finds several mistakes at once, up to ten", () => {
    assert.equal(problems({ ...withStep({ duty: 2 }), fade: -1, priority: 0.5 }, ZONES).length, 3);
    assert.equal(problems({ ...SHOW, steps: Array(200).fill({}) }, ZONES).length, 10);
  });

  it("takes any zone when it knows no board", () => {
    assert.deepEqual(
      problems({ ...SHOW, steps: [{ ...STEP, zone: "尾巴" }, { stop: "尾巴" }] }),
      [],
    );
    assert.match(problems(withStep({ zone: 5 }))[0], /^steps\[0\]\.zone: /);
  });

  it("throws nothing but a FileError, whatever it is given", () => {
    const some = (keys) =>
      fc.dictionary(fc.constantFrom(...keys), fc.jsonValue({ maxDepth: 2 }), { maxKeys: 2 });
    const settings = some(["version", "steps", "length", "loop", "next", "fallback", "name"]);
    const step = some(["at", "zone", "effect", "stop", "priority", "color", "repeat"]);
    const sound = (more, change) => problems({ ...withStep(change), ...more }, ZONES).length <= 10;
    fc.assert(fc.property(settings, step, sound), { seed: 4, numRuns: 500 });
  });

  it("agrees with the schema on each key, at each limit", () => {
    const { properties, definitions } = readJson("schema/show.schema.json");
    const limits = [-950, -50, 0, 1, 10, 50, 950, 1e6, 3_600_000, 86_400_000, 1e10];
    const values = [
      ...limits.flatMap((n) => [n - 1, n, n + 0.5, n + 1]),
      true,
      false,
      null,
      "",
      "x".repeat(41),
      {},
      { a: 1 },
      [],
    ];
    const shows = values.flatMap((value) => [
      ...Object.keys(properties).flatMap((key) => [
        { ...SHOW, [key]: value },
        { ...SHOW, length: 100, [key]: value },
      ]),
      ...Object.keys(definitions.play.properties)
        .filter((key) => key !== "effect")
        .map((key) => withStep({ [key]: value })),
      ...Object.keys(definitions.stop.properties).map((key) => ({
        ...SHOW,
        steps: [{ stop: "all", [key]: value }],
      })),
    ]);
    for (const show of shows) {
      assert.equal(matchesSchema(show), problems(show).length === 0, JSON.stringify(show));
    }
  });
});

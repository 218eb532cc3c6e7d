import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, it } from "mocha";
import { loadSetup } from "../../hosts/node/setup.js";
import { DRIVERS } from "../../modules/robot/drivers.js";
import { writeApp } from "../../hosts/node/sdk/app.js";
import { folderWith } from "../support/command.js";
import { hasCode, importsOf, readManifest } from "../support/manifest.js";

const CHIPS = Object.keys(DRIVERS);
const SDK_MODULE =
  /^(timer?|preference|resetReason|instrumentation|Resource|commodetto\/\w+|embedded:io\/(i2c|digital|serial)|embedded:storage\/key-value|mc\/\w+)$/;

function filesIn(folder, pattern) {
  const files = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  return files.filter((file) => pattern.test(file)).map((file) => join(folder, file));
}

function generated(host, board) {
  return writeApp(folderWith(), host, loadSetup({ board }));
}

function reach(modules, entries) {
  const reached = new Set(entries);
  for (const name of reached) {
    assert.ok(modules.has(name), `${name} is needed, but not linked`);
    for (const other of importsOf(name, modules.get(name))) {
      if (!SDK_MODULE.test(other)) reached.add(other);
    }
  }
  return reached;
}

/** The folders of modules/drivers that belong to one chip each. */
function chipsIn({ modules }) {
  const names = [...modules.keys()];
  return CHIPS.filter((chip) => names.some((name) => name.includes(`/${chip.toLowerCase()}/`)));
}

const BUILDS = [
  ...["esp32", "lin"].flatMap((platform) => [
    ["manifest.json", platform],
    ["manifest-library.json", platform],
  ]),
  ...[...filesIn("examples", /manifest\.json$/), ...filesIn("bench", /manifest\.json$/)].map(
    (file) => [file, "esp32"],
  ),
  ...CHIPS.map((chip) => [`modules/drivers/${chip.toLowerCase()}/manifest.json`, "esp32"]),
];

function assertWhole(file, platform) {
  const { modules, preload } = readManifest(file, platform);
  reach(modules, modules.keys());
  const preloaded = reach(modules, preload);
  const entries = [...modules.keys()].filter((name) => /^(main$|embedded:)/.test(name));
  const inRAM = [...reach(modules, entries)].filter((name) => !preloaded.has(name));
  assert.deepEqual(
    inRAM.filter((name) => name !== "main"),
    [],
    "these are not preloaded",
  );
}

describe("the manifests", () => {
  for (const [file, platform] of BUILDS) {
    it(`${file} links and preloads all that it imports, for ${platform}`, () => {
      assertWhole(file, platform);
    });
  }

  it("that flash and sim generate do so too, for each board", () => {
    for (const board of filesIn("boards", /\.json$/)) {
      assertWhole(generated("esp32", board), "esp32");
      assertWhole(generated("simulator", board), "lin");
    }
  });

  it("leave no firmware file out", () => {
    const linked = BUILDS.flatMap((build) => [...readManifest(...build).modules.values()]);
    const files = filesIn("modules", /\.ts$/).filter(hasCode);
    assert.deepEqual(
      files.filter((file) => !linked.includes(resolve(file))),
      [],
    );
  });

  it("give the ESP32 the drivers of its board, and no emulator", () => {
    const five = readManifest(generated("esp32", "boards/five-chips.json"), "esp32");
    const builds = [
      readManifest("manifest.json", "esp32"),
      readManifest(generated("esp32"), "esp32"),
    ];
    assert.deepEqual(builds.map(chipsIn), [["AW20036"], ["AW20036"]]);
    assert.deepEqual(chipsIn(five), CHIPS);
    for (const { modules } of [...builds, five, readManifest("manifest-library.json", "esp32")]) {
      assert.doesNotMatch([...modules.keys()].join(), /emulator/);
    }
  });

  it("give a driver alone its name, and nothing of the engine or the other chips", () => {
    for (const chip of CHIPS) {
      const build = readManifest(`modules/drivers/${chip.toLowerCase()}/manifest.json`, "esp32");
      assert.ok(build.modules.has(`embedded:peripheral/LED/${chip}`));
      assert.deepEqual(chipsIn(build), [chip]);
      assert.doesNotMatch([...build.modules.keys()].join(), /\/(engine|effects|robot|emulator)\//);
    }
  });

  it("can be found wanting", () => {
    const folder = folderWith({
      "main.ts": 'import "./used.js";',
      "used.ts": "export const one = 1;",
      "missing.json": { modules: { "*": "./main" } },
      "in-ram.json": { modules: { "*": ["./main", "./used"] }, preload: "u*" },
      "stale.json": { modules: { "*": "./gone" } },
    });
    const check = (name) => () => assertWhole(join(folder, name), "esp32");
    assert.throws(check("missing.json"), /used is needed/);
    assert.throws(check("in-ram.json"), /not preloaded/);
    assert.throws(check("stale.json"), /no module matches/);
  });
});

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "mocha";
import { PLATFORMS } from "../../hosts/node/sdk/platform.js";
import { mcsimCommand, sdkEnvironment, SIMULATOR, SYSTEM } from "../../hosts/node/sdk/sdk.js";
import { folderWith, ROOT, succeed, writeFiles } from "../support/command.js";
import { findProgram, needs } from "../support/needs.js";
import { runSimulator } from "./mcsim.js";
import { creationOf } from "./sdk-build.js";

/** On this 64-bit machine. The ESP32 has as many slots, of half the size. */
const SLOT_BYTES = 32;
const SHARES = { slots: 0.8, chunkBytes: 0.8, stack: 0.7 };
const DEFAULT_BOARD = "A2";
const AMPLE = { slots: 32_768, chunkBytes: 524_288, stack: 4096 };
/** Those of the SDK's targets that have the least, and one that has a pool in PSRAM. */
const TARGETS = [...Object.values(PLATFORMS), "esp32", "esp32/qtpys2"];

/** Runs the app in memory/ in a machine of these sizes that cannot grow. Undefined if it aborts. */
async function runWith(
  output,
  { slots, chunkBytes, stack },
  { boards = [DEFAULT_BOARD], looks = undefined, definitions = false } = {},
) {
  const creation = {
    static: 0,
    heap: { initial: Math.floor(slots), incremental: 0 },
    chunk: { initial: Math.floor(chunkBytes / 8) * 8, incremental: 0 },
    stack: Math.floor(stack),
  };
  const report = join(folderWith(), "report.json");
  const include = join(ROOT, "tests/sdk/memory/manifest.json");
  const app = writeFiles(join(output, "sized"), {
    "manifest.json": { include, creation, config: { report, boards, definitions } },
  });
  const flags = ["-i", "-m", "-p", SIMULATOR, "-t", "build", "-o", output];
  await succeed("mcconfig", [...flags, join(app, "manifest.json")], { env: sdkEnvironment() });
  const [mcsim, [simulators, library]] = mcsimCommand(output, "sized");
  const args = [simulators, library.replace("/release/", "/instrument/")];
  const written = () => existsSync(report) && readFileSync(report, "utf8").endsWith("}");
  if (!(await runSimulator(mcsim, args, written, looks))) return undefined;
  return JSON.parse(readFileSync(report, "utf8"));
}

describe("the ESP32's memory, as mcconfig merges the manifests", function () {
  this.timeout(3_600_000);
  let output;
  let firmware;
  before(async () => {
    output = folderWith();
    firmware = await creationOf(join(ROOT, "manifest.json"), TARGETS[0], output);
  });

  it("is the same for the firmware on every family, and lies in no fixed pool", async () => {
    assert.equal(firmware.pool, 0);
    for (const target of TARGETS) {
      const creation = await creationOf(join(ROOT, "manifest.json"), target, output);
      assert.deepEqual(creation, firmware, target);
    }
  });

  it("has the firmware's stack in an app that includes the library, and its heap if asked", async () => {
    const appWith = (...manifests) => {
      const include = manifests.map((name) => join(ROOT, name));
      return join(
        writeFiles(join(output, "app"), { "manifest.json": { include } }),
        "manifest.json",
      );
    };
    for (const target of TARGETS) {
      const { stack } = await creationOf(appWith("manifest-library.json"), target, output);
      assert.equal(stack, firmware.stack, target);
    }
    const app = appWith("manifest-library.json", "hosts/esp32/manifest-memory.json");
    assert.deepEqual(await creationOf(app, PLATFORMS.esp32c3, output), firmware);
  });

  describe("under the heaviest commands, on the SDK's own XS,", () => {
    before(function () {
      needs(this, "Linux with Xvfb", SYSTEM === "lin" && findProgram("Xvfb"));
    });

    it("is left with 30 % of the stack and 20 % of the heap", async () => {
      const report = await runWith(output, AMPLE, { boards: [DEFAULT_BOARD, "matrix-eyes"] });
      assert.deepEqual(report?.wrong, []);
      assert.equal(report.boards.length, 2);
      for (const { name, slotBytes, chunkBytes, stackBytes } of report.boards) {
        const used = { slots: slotBytes / SLOT_BYTES, chunkBytes, stack: stackBytes / SLOT_BYTES };
        const figures = Object.keys(used).map((key) => `${key} ${used[key]} of ${firmware[key]}`);
        console.log(`        ${name}: ${figures.join(", ")}`);
        // Chunks hold the pictures, whose arrays are twice as large here; with more LEDs they grow.
        const bounded = name === DEFAULT_BOARD ? Object.keys(used) : ["slots", "stack"];
        for (const key of bounded) {
          assert.ok(used[key] <= SHARES[key] * firmware[key], `${name} needs more ${key}`);
        }
      }
    });

    // The figures above are taken between commands, and this is what holds in the middle of one.
    it("would do with those shares alone", async () => {
      const sizes = Object.entries(SHARES).map(([key, share]) => [key, share * firmware[key]]);
      const report = await runWith(output, Object.fromEntries(sizes));
      assert.ok(report, "the machine aborted; see `creation` in hosts/esp32/manifest-*.json");
      assert.deepEqual([report.wrong, report.boards.length], [[], 1]);
    });

    // Most of their chunks are lists, whose items are twice as large here as on the ESP32.
    it("holds, replaces, plays and saves the fullest definitions", async () => {
      const sizes = { ...firmware, chunkBytes: 2 * firmware.chunkBytes };
      const report = await runWith(output, sizes, { definitions: true, looks: 300 });
      assert.deepEqual(report?.wrong, []);
      const [{ slotBytes, chunkBytes }] = report.boards;
      console.log(`        slots ${slotBytes / SLOT_BYTES}, chunkBytes ${chunkBytes}`);
    });

    it("would not do with a quarter of the slots", async () => {
      const sizes = { ...firmware, slots: firmware.slots / 4 };
      assert.equal(await runWith(output, sizes, { looks: 200 }), undefined);
    });
  });
});

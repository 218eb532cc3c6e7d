import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "mocha";
import { findSDK, mcsimCommand, sdkEnvironment, SIMULATOR, SYSTEM } from "../../scripts/sdk/sdk.js";
import { folderWith, ROOT, succeed, writeFiles } from "../support/command.js";
import { findProgram, needs } from "../support/needs.js";
import { runSimulator } from "./mcsim.js";

/** On this 64-bit machine. The ESP32 has as many slots, of half the size. */
const SLOT_BYTES = 32;

/** Runs the app in nodemcu/ with the target's sizes but for `changes`. Undefined if it aborts. */
async function runWith(output, changes, looks) {
  const target = join(findSDK(), "build/devices/esp32/targets/nodemcu/manifest.json");
  const creation = { ...JSON.parse(readFileSync(target, "utf8")).creation, ...changes };
  const report = join(folderWith(), "report.json");
  const include = join(ROOT, "tests/sdk/nodemcu/manifest.json");
  const app = writeFiles(join(output, "sized"), {
    "manifest.json": { include, creation, config: { report } },
  });
  const flags = ["-i", "-m", "-p", SIMULATOR, "-t", "build", "-o", output];
  await succeed("mcconfig", [...flags, join(app, "manifest.json")], { env: sdkEnvironment() });
  const [mcsim, [simulators, library]] = mcsimCommand(output, "sized");
  const args = [simulators, library.replace("/release/", "/instrument/")];
  const written = () => existsSync(report) && readFileSync(report, "utf8").endsWith("}");
  if (!(await runSimulator(mcsim, args, written, looks))) return undefined;
  return JSON.parse(readFileSync(report, "utf8"));
}

describe("with the nodemcu target's heap and stack, on the SDK's own XS", function () {
  this.timeout(3_600_000);

  it("the robot survives the heaviest commands, which it does not with a third of the heap", async function () {
    needs(this, "Linux with Xvfb", SYSTEM === "lin" && findProgram("Xvfb"));
    const output = folderWith();
    const report = await runWith(output, {});
    assert.ok(report, "the machine aborted");
    assert.deepEqual(report.wrong, []);
    const [slots, stack] = [report.slotBytes, report.stackBytes].map((it) => it / SLOT_BYTES);
    console.log(
      `      at most ${slots} slots, ${report.chunkBytes} chunk bytes, ${stack} of stack`,
    );
    assert.equal(
      await runWith(output, { heap: { initial: 1640, incremental: 0 } }, 200),
      undefined,
    );
  });
});

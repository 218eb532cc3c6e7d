/** The tutorial's project, built by the installed package's own commands. */
import assert from "node:assert/strict";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "mocha";
import { findSDK, mcsimCommand, SIMULATOR, SYSTEM } from "../../hosts/node/sdk/sdk.js";
import { folderWith, succeed } from "../support/command.js";
import { followTutorial, initProject } from "../support/tutorial.js";
import { watchSimulator } from "./mcsim.js";
import { buildApp } from "./sdk-build.js";

/** An SDK whose tools do nothing, so that a command writes its app and neither flashes nor waits. */
function idleSDK() {
  const tools = ["mcconfig", "mcsim"].map((name) => `build/bin/${SYSTEM}/release/${name}`);
  const folder = folderWith(Object.fromEntries(tools.map((path) => [path, "#!/bin/sh\n"])));
  for (const path of tools) chmodSync(join(folder, path), 0o755);
  return { MODDABLE: folder, IDF_PATH: folder };
}

(SYSTEM === "lin" ? describe : describe.skip)("a project from the tarball", function () {
  this.timeout(1_800_000);
  let cwd;
  before(async () => {
    findSDK();
    cwd = followTutorial(await initProject());
  });

  async function build(script, folder, platform) {
    await succeed("npm", ["run", script], { cwd, env: idleSDK() });
    const output = join(cwd, "build", folder);
    return {
      output,
      ...(await buildApp(join(output, "awlights/manifest.json"), platform, output)),
    };
  }

  it("links for the ESP32-S3, with the crash reports and only its own driver", async () => {
    const { linked } = await build("flash", "esp32", "esp32/esp32s3");
    const has = (pattern) => linked.some((name) => pattern.test(name));
    assert.deepEqual([/lights-ts/, /launch/, /aw20036/, /aw9818/, /emulator/].map(has), [
      true,
      true,
      true,
      false,
      false,
    ]);
  });

  it("runs in mcsim", async () => {
    const { output } = await build("sim", "sim", SIMULATOR);
    await watchSimulator(...mcsimCommand(output, "awlights"));
  });
});

/** `npm run sim` */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { InputError, printWarning } from "../hosts/node/files/index.js";
import { createProgram, runProgram } from "../hosts/node/program.js";
import { addSetupOptions, loadSetup, type SetupOptions } from "../hosts/node/setup.js";
import { writeApp } from "./sdk/app.js";
import { findSDK, mcconfig, mcsimCommand, ROOT, SIMULATOR } from "./sdk/sdk.js";

function simulate(options: SetupOptions): void {
  const setup = loadSetup(options, { onWarning: printWarning });
  findSDK();
  const output = join(ROOT, "build/sim");
  const manifest = writeApp(join(output, "awlights"), "simulator", setup);
  // We start mcsim ourselves, because the SDK's default target ends every other mcsim first.
  process.exitCode = mcconfig(manifest, output, ["-m", "-p", SIMULATOR, "-t", "build"]);
  if (process.exitCode !== 0) return;
  const [command, files] = mcsimCommand(output, "awlights");
  const { status, error } = spawnSync(command, files, { stdio: "inherit" });
  if (error) throw new InputError(`${command} did not start; build the SDK's tools first`);
  process.exitCode = status ?? 0;
}

await runProgram(
  addSetupOptions(createProgram("npm run sim --"))
    .description("Build the firmware and the emulated board, and show them in mcsim.")
    .action(simulate),
);

/** `sim` and `flash`, for the package's command and for the npm scripts. */
import { spawnSync } from "node:child_process";
import { dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import { InputError, printWarning } from "../files/index.js";
import { findProject, loadProject } from "../project/load.js";
import { addSetupOptions, loadSetup, type SetupOptions } from "../setup.js";
import { writeApp } from "./app.js";
import { flash } from "./flash.js";
import { projectModules } from "./project-modules.js";
import { findSDK, mcconfig, mcsimCommand, SIMULATOR } from "./sdk.js";

async function simulate(options: SetupOptions, output: string): Promise<number> {
  const project = await loadProject(options.project);
  const setup = loadSetup(options, { onWarning: printWarning }, project);
  findSDK();
  const own = project && (await projectModules(project));
  const manifest = writeApp(join(output, "awlights"), "simulator", setup, own);
  // We start mcsim ourselves, because the SDK's default target ends every other mcsim first.
  const built = mcconfig(manifest, output, ["-m", "-p", SIMULATOR, "-t", "build"]);
  if (built !== 0) return built;
  const [command, files] = mcsimCommand(output, "awlights");
  const { status, error } = spawnSync(command, files, { stdio: "inherit" });
  if (error) throw new InputError(`${command} did not start; build the SDK's tools first`);
  return status ?? 0;
}

/** A project builds beside its module, and anything else in `home`. */
function buildFolder(
  { project = findProject() }: SetupOptions,
  home: string,
  name: string,
): string {
  return resolve(project === undefined ? home : dirname(project), "build", name);
}

export function simCommand(command: Command, home = "."): Command {
  return addSetupOptions(command)
    .description("build the firmware and the emulated board, and show them in mcsim")
    .action(async (options) => {
      process.exitCode = await simulate(options, buildFolder(options, home, "sim"));
    });
}

export function flashCommand(command: Command, home = "."): Command {
  return addSetupOptions(command)
    .description("build the firmware with the Moddable SDK, and flash an ESP32")
    .option(
      "--platform <target>",
      `mcconfig's name for your module (default: by the board's "mcu")`,
    )
    .option("--port <device>", "the serial port, if the SDK does not find it")
    .option("--debug", "a debug build, which connects to xsbug")
    .action(async (options) => {
      process.exitCode = await flash(options, buildFolder(options, home, "esp32"));
    });
}

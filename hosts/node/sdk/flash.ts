/** Builds the firmware for a board and flashes it. What can be refused is, before the build. */
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { InputError, printWarning } from "../files/index.js";
import { loadSetup, type SetupOptions } from "../setup.js";
import type { Board } from "../../../modules/base/board.js";
import { messageOf } from "../../../modules/base/check.js";
import { FAMILIES, MCUS } from "../../../modules/robot/board/families.js";
import { loadProject } from "../project/load.js";
import { writeApp } from "./app.js";
import { PLATFORMS, readTarget, type Target } from "./platform.js";
import { projectModules } from "./project-modules.js";
import { findSDK, mcconfig, requireIDF, SYSTEM } from "./sdk.js";

export interface FlashOptions extends SetupOptions {
  readonly platform?: string;
  readonly port?: string;
  readonly debug?: boolean;
}

function checkFit({ mcu, uart }: Board, platform: string, target: Target, debug: boolean): void {
  if (mcu !== undefined && mcu !== target.family) {
    throw new InputError(
      `The board's "mcu" is ${mcu}, but --platform ${platform} is for the ${target.family}. ` +
        `Leave --platform out to build for ${PLATFORMS[mcu]}, or correct "mcu".`,
    );
  }
  if (!MCUS.some((known) => known === target.family)) {
    printWarning(`warning: the ${target.family}'s pins are not known; check the board's yourself`);
  }
  if (uart?.port !== 0) return;
  if (debug) {
    throw new InputError("A debug build gives UART0 to xsbug. Leave --debug out, or use port 1.");
  }
  if (target.nativeUsb) {
    printWarning(
      `warning: the cable of ${platform} goes to the chip's own USB port, not to UART0; ` +
        `commands need an adapter on GPIO ${uart.receive} and ${uart.transmit}`,
    );
  }
}

/**
 * After the build, the SDK's script looks for the port and notes it in a folder of the SDK. Only a
 * build inside the SDK makes that folder, and ours lies outside.
 */
function preparePortProbe(sdk: string, port: string | undefined): void {
  if (SYSTEM === "win" || (port && existsSync(port))) return;
  if (port) printWarning(`warning: ${port} is not there; the SDK will flash any ESP32 it finds`);
  const folder = join(sdk, "build/tmp/esp32");
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(
      `The SDK needs ${folder} to find the port (${messageOf(error)}). Give --port DEVICE.`,
    );
  }
}

function describe({ name, mcu, buses, uart }: Board, platform: string): string {
  const lines = [
    `Building "${name}" for ${platform}${mcu ? `, an ${FAMILIES[mcu].title}` : ""}`,
    ...buses.map(({ data, clock }, index) => `  I2C bus ${index}: SDA ${data}, SCL ${clock}`),
  ];
  if (uart) {
    const { port, receive, transmit, baud } = uart;
    lines.push(`  Commands: UART${port}, receive ${receive}, transmit ${transmit}, ${baud} baud`);
  }
  return lines.join("\n");
}

/** Builds in the folder `output`. Returns mcconfig's exit status. */
export async function flash(options: FlashOptions, output: string): Promise<number> {
  const { debug = false, port = process.env.UPLOAD_PORT } = options;
  const targetOf = (platform: string): Target => readTarget(platform, process.env.MODDABLE);
  const family = options.platform === undefined ? undefined : targetOf(options.platform).family;
  const mcu = MCUS.find((known) => known === family);
  const project = await loadProject(options.project);
  const setup = loadSetup(options, { mcu, onWarning: printWarning }, project);
  const platform = options.platform ?? PLATFORMS[setup.board.mcu ?? "esp32"];
  checkFit(setup.board, platform, targetOf(platform), debug);

  const sdk = findSDK();
  requireIDF();
  preparePortProbe(sdk, port);
  if (port !== undefined) process.env.UPLOAD_PORT = port;
  console.log(describe(setup.board, platform));
  const own = project && (await projectModules(project));
  const manifest = writeApp(join(output, "awlights"), "esp32", setup, own);
  return mcconfig(manifest, output, [...(debug ? ["-d"] : []), "-m", "-p", platform]);
}

/** `npm run flash` */
import { join } from "node:path";
import { createProgram, runProgram } from "../hosts/node/program.js";
import { addSetupOptions, loadSetup, type SetupOptions } from "../hosts/node/setup.js";
import { writeApp } from "./sdk/app.js";
import { ESP32, findSDK, mcconfig, requireIDF, ROOT } from "./sdk/sdk.js";

interface FlashOptions extends SetupOptions {
  readonly platform: string;
  readonly port?: string;
  readonly debug?: boolean;
}

function flash(options: FlashOptions): void {
  const setup = loadSetup(options);
  findSDK();
  requireIDF();
  if (options.port !== undefined) process.env.UPLOAD_PORT = options.port;
  const output = join(ROOT, "build/esp32");
  const manifest = writeApp(join(output, "awlights"), "esp32", setup);
  const flags = [...(options.debug ? ["-d"] : []), "-m", "-p", options.platform];
  process.exitCode = mcconfig(manifest, output, flags);
}

await runProgram(
  addSetupOptions(createProgram("npm run flash --"))
    .description("Build the firmware with the Moddable SDK, and flash an ESP32.")
    .option("--platform <target>", "mcconfig's name for your module", ESP32)
    .option("--port <device>", "the serial port, if the SDK does not find it")
    .option("--debug", "a debug build, which connects to xsbug")
    .action(flash),
);

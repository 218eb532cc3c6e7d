/** `npm run flash` */
import { join } from "node:path";
import { createProgram, runProgram } from "../hosts/node/program.js";
import { addSetupOptions } from "../hosts/node/setup.js";
import { flash } from "./sdk/flash.js";
import { ROOT } from "./sdk/sdk.js";

await runProgram(
  addSetupOptions(createProgram("npm run flash --"))
    .description("Build the firmware with the Moddable SDK, and flash an ESP32.")
    .option(
      "--platform <target>",
      `mcconfig's name for your module (default: by the board's "mcu")`,
    )
    .option("--port <device>", "the serial port, if the SDK does not find it")
    .option("--debug", "a debug build, which connects to xsbug")
    .action((options) => {
      process.exitCode = flash(options, join(ROOT, "build/esp32"));
    }),
);

#!/usr/bin/env node
/** The `awlights` command. */
import { createRequire } from "node:module";
import { InvalidArgumentError } from "commander";
import { checkCommand } from "./check.js";
import { createProgram, runProgram } from "./program.js";
import { replayCommand } from "./replay.js";
import { runCommand } from "./run.js";
import { addSetupOptions } from "./setup.js";
import { STUDIO_PORT, studioCommand } from "./studio.js";

/** Over three years, and still exact in microseconds. */
const LONGEST_RUN = 100_000_000;

function parseSeconds(text: string): number {
  const seconds = text.trim() === "" ? NaN : Number(text);
  if (seconds >= 0 && seconds <= LONGEST_RUN) return seconds;
  throw new InvalidArgumentError(`Give a number of seconds from 0 to ${LONGEST_RUN}.`);
}

function exit(status: number): void {
  process.exitCode = status;
}

// By the package's name, since this file lies at another depth once it is compiled.
const { version } = createRequire(import.meta.url)("awlights/package.json");

const program = createProgram("awlights")
  .description("A robot's lights on Awinic LED chips: run, check and inspect them without a board.")
  .version(version)
  .addHelpText(
    "after",
    "\nExit status: 0; 1 if the emulator recorded a violation; 2 for bad arguments or a bad file.",
  );

addSetupOptions(program.command("run"))
  .summary("run the firmware on the emulated board")
  .description(
    "Run the firmware on the emulated board. Without a scenario it tours the robot's states. " +
      "JSON commands on standard input go to the robot's UART.",
  )
  .option("--scenario <file>", "timed commands and faults, as JSON lines")
  .option("--seconds <n>", "end after this much emulated time", parseSeconds)
  .option("--headless", "print JSON lines only, as fast as it can (implied without a terminal)")
  .option("--trace <file>", "write every I2C transaction and pin change as JSON lines")
  .action(async (options) => exit(await runCommand(options)));

program
  .command("replay")
  .description("play a bus trace into the emulated chips, and explain it")
  .argument("<trace>", "JSON lines, as `run --trace` writes them")
  .option("--board <file>", "the board that the trace is of (default: the A2 robot)")
  .action((trace, options) => exit(replayCommand(trace, options)));

program
  .command("check")
  .description("find the mistakes in board, show, states and scenario files")
  .argument("<file...>")
  .option("--board <file>", "the board that the other files are for")
  .action((files, options) => exit(checkCommand(files, options)));

program
  .command("studio")
  .description("design lights in a browser, on the emulated board or a real robot")
  .option("--port <n>", `the port on 127.0.0.1; 0 picks a free one (default: ${STUDIO_PORT})`)
  .option("--board <file>", "the board file (default: the A2 robot)")
  .action(async (options) => exit(await studioCommand(options)));

await runProgram(program);

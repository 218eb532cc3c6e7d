#!/usr/bin/env node
/** The `awlights` command. */
import { InvalidArgumentError } from "commander";
import { checkAll } from "./check.js";
import { PACKAGE } from "./package.js";
import { createProgram, LAST_PORT, runProgram, wholeNumber } from "./program.js";
import { initCommand } from "./project/init.js";
import { addRemoteCommands } from "./remote/commands.js";
import { replayCommand } from "./replay.js";
import { runCommand } from "./run.js";
import { flashCommand, simCommand } from "./sdk/commands.js";
import { addSetupOptions } from "./setup.js";
import { STUDIO_PORT, studioCommand } from "./studio.js";

/** Over three years, and still exact in microseconds. */
const LONGEST_RUN = 100_000_000;

function parseSeconds(text: string): number {
  const seconds = text.trim() === "" ? NaN : Number(text);
  if (seconds >= 0 && seconds <= LONGEST_RUN) return seconds;
  throw new InvalidArgumentError(`Give a number of seconds from 0 to ${LONGEST_RUN}.`);
}

const parsePort = wholeNumber(0, LAST_PORT);

function exit(status: number): void {
  process.exitCode = status;
}

const program = createProgram("awlights")
  .description("A robot's lights on Awinic LED chips: run, check and inspect them without a board.")
  .version(PACKAGE.version)
  .addHelpText(
    "after",
    "\nExit status: 0; 1 if the emulator recorded a violation, or a robot refused or failed its test;" +
      "\n2 for bad arguments, a bad file, or a robot that cannot be reached.",
  );

program
  .command("init")
  .description("write a small project for your own robot; it never overwrites")
  .argument("<folder>")
  .option("--no-install", "leave npm install to you")
  .action(initCommand);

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
  .option("--realtime", "with --headless: in real time, until standard input ends")
  .option("--listen <port>", "stand in for a robot, on 127.0.0.1; 0 picks a free port", parsePort)
  .option("--probe <port>", "with --listen: a second port, for a test's hands and eyes", parsePort)
  .action(async (options) => exit(await runCommand(options)));

addRemoteCommands(program);

program
  .command("replay")
  .description("play a bus trace into the emulated chips, and explain it")
  .argument("<trace>", "JSON lines, as `run --trace` writes them")
  .option("--board <file>", "the board that the trace is of (default: the A2 robot)")
  .action((trace, options) => exit(replayCommand(trace, options)));

program
  .command("check")
  .description("find the mistakes in a project, or in board, show, states and scenario files")
  .argument("[file...]")
  .option("--project <module>", "a project's module (default: the one that package.json names)")
  .option("--board <file>", "the board that the other files are for")
  .action(async (files, options) => exit(await checkAll(files, options)));

program
  .command("studio")
  .description("design lights in a browser, on the emulated board or a real robot")
  .option("--port <n>", `the port on 127.0.0.1; 0 picks a free one (default: ${STUDIO_PORT})`)
  .option("--project <module>", "a project's module (default: the one that package.json names)")
  .option("--board <file>", "the board file (default: the project's, or else the A2 robot)")
  .action(async (options) => exit(await studioCommand(options)));

simCommand(program.command("sim"));
flashCommand(program.command("flash"));

await runProgram(program);

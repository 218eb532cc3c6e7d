/** What every command line of ours does alike: messages, and the exit status. */
import { once } from "node:events";
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { InputError } from "./files/index.js";

export const Status = { ok: 0, violation: 1, refused: 1, badInput: 2 };

/** What ends a command that runs until it is told to. */
export const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export const LAST_PORT = 65_535;

/** Reads an option's value. */
export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

/** Resolves at the first ending signal. */
export function interrupted(): Promise<unknown> {
  return Promise.race(ENDING_SIGNALS.map((signal) => once(process, signal)));
}

/** Add subcommands afterwards, so that they take these settings too. */
export function createProgram(name: string): Command {
  return new Command(name).exitOverride().showHelpAfterError("(add --help for the usage)");
}

/** Runs it on the process's arguments. Bad input gets its message, no stack, and status 2. */
export async function runProgram(program: Command): Promise<void> {
  // A reader that has left, as `head` does, is no error of ours.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE" || stream === process.stderr) return;
      console.error(`cannot write the output: ${error.message}`);
      process.exit(Status.badInput);
    });
  }
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof InputError) console.error(error.message);
    else if (!(error instanceof CommanderError)) throw error;
    const asked = error instanceof CommanderError && error.exitCode === 0;
    process.exitCode = asked ? Status.ok : Status.badInput;
  }
}

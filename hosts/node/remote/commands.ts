/** The commands that talk to a robot, or to a stand-in. */
import type { Command } from "commander";
import { connect, type RobotClient, RobotError } from "../../../client/index.js";
import { InputError } from "../files/index.js";
import { Status, wholeNumber } from "../program.js";
import { collect } from "../setup.js";
import { monitor } from "./monitor.js";
import { preparePush, type PushOptions } from "./push.js";
import { selftest } from "./selftest.js";
import { send } from "./send.js";

interface TargetOptions {
  readonly to?: string;
  readonly baud?: number;
}

function addTarget(command: Command): Command {
  return command
    .option(
      "--to <target>",
      "a serial device or tcp://HOST:PORT (default: the one USB serial device)",
    )
    .option("--baud <n>", "for a serial device (default: 115200)", wholeNumber(50, 20_000_000));
}

/** Runs `work`, whose result is the exit status. A robot that cannot be reached gives 2. */
async function withRobot(
  { to, baud }: TargetOptions,
  watches: boolean,
  work: (client: RobotClient) => Promise<number>,
): Promise<void> {
  let client: RobotClient | undefined;
  try {
    // No pings of our own: they would feed the watchdog of a host that has died.
    client = await connect(to, { baud, heartbeat: 0, restore: false, reconnect: watches });
    process.exitCode = await work(client);
  } catch (error) {
    if (!(error instanceof RobotError)) throw error;
    console.error(error.message);
    process.exitCode = error.code === "refused" ? Status.refused : Status.badInput;
  } finally {
    await client?.close();
  }
}

/** The files first, so that the line may name what they define. */
function sendCommand(
  line: string | undefined,
  options: TargetOptions & PushOptions,
): Promise<void> {
  if (line === undefined && options.states === undefined && !options.show) {
    throw new InputError("send needs a line, such as status, or a file with --states or --show");
  }
  const push = preparePush(options);
  return withRobot(options, false, async (client) => {
    await push(client);
    return send(client, line ?? '{"cmd":"definitions"}');
  });
}

export function addRemoteCommands(program: Command): void {
  addTarget(program.command("send"))
    .description("send a robot one command, or states and shows, and print its reply")
    .argument("[line]", 'a JSON command; or a word, which is a state or a command such as "status"')
    .option("--states <file>", "states to define first")
    .option("--show <file>", "a show to define first; may be repeated", collect)
    .action(sendCommand);

  addTarget(program.command("monitor"))
    .description("print a robot's events, and send it the commands that you type")
    .action((options) => withRobot(options, true, monitor));

  addTarget(program.command("selftest"))
    .description("bring a board up: test its chips and LEDs, and explain the result")
    .option(
      "--dwell <ms>",
      "how long each LED is lit; 0 for none (default: 500)",
      wholeNumber(0, 60_000),
    )
    .action((options) => withRobot(options, false, (client) => selftest(client, options.dwell)));
}

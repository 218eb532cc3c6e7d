/** `awlights monitor` */
import { once } from "node:events";
import { clearLine, createInterface, cursorTo } from "node:readline";
import { type RobotClient, RobotError } from "../../../client/index.js";
import { interrupted, Status } from "../program.js";
import { replyTo } from "./send.js";

const HINT = "Type a state, a command such as status, or a JSON line. Ctrl-C quits.";

/** At a terminal it ends with Ctrl-C or Ctrl-D. Elsewhere it goes on after its input, until a signal. */
export async function monitor(client: RobotClient): Promise<number> {
  const { stdin, stdout } = process;
  const terminal = stdin.isTTY === true && stdout.isTTY === true;
  const lines = createInterface({
    input: stdin,
    ...(terminal && { output: stdout, prompt: "› " }),
  });
  const print = (message: object): void => {
    if (!terminal) return console.log(JSON.stringify(message));
    clearLine(stdout, 0);
    cursorTo(stdout, 0);
    console.log(`${new Date().toTimeString().slice(0, 8)}  ${JSON.stringify(message)}`);
    lines.prompt(true);
  };
  // The client's "restarted" would only repeat the robot's "ready".
  client.on("*", (event) => event.event !== "restarted" && print(event));
  if (terminal) {
    console.log(HINT);
    lines.prompt();
  }

  let answered: Promise<unknown> = Promise.resolve();
  const fail = (error: unknown): void => {
    if (!(error instanceof RobotError)) throw error;
    if (error.code !== "closed") print({ ok: false, error: error.message });
  };
  lines.on("line", (line) => {
    if (line.trim()) answered = answered.then(() => replyTo(client, line).then(print, fail));
    else if (terminal) lines.prompt();
  });
  await Promise.race([interrupted(), ...(terminal ? [once(lines, "close")] : [])]);
  lines.close();
  stdin.destroy();
  return Status.ok;
}

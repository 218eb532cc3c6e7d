/** `awlights run` in a terminal: the emulated board in real time. */
import { messageOf } from "../../../modules/base/check.js";
import { hex } from "../../../modules/base/names.js";
import type { EmulatedBoard } from "../../../modules/emulator/board.js";
import { STATES } from "../../../modules/robot/shows/states.js";
import type { RigOptions } from "../../shared/rig.js";
import type { Setup } from "../../shared/setup.js";
import { PipedInput } from "../piped-input.js";
import type { ProjectWatch } from "../project/watch.js";
import { RealTime } from "../real-time.js";
import { type RunPlan, Session } from "../session.js";
import { openStandIn } from "../stand-in/stand-in.js";
import { buttonPhrases, workButton } from "./buttons.js";
import { Dashboard } from "./dashboard.js";
import { Prompt } from "./prompt.js";
import { Screen } from "./screen.js";

const FRAME = 30;

/** Stays on the screen after the picture has gone. */
function printSummary({ machine, violations }: EmulatedBoard): void {
  const { transactions, bytes } = machine.traffic;
  const count = violations.length + machine.omitted.violations;
  console.log(
    `Ran for ${(machine.us / 1e6).toFixed(1)} s on the emulated board: ` +
      `${transactions} I2C transactions, ${bytes} bytes, ${count} violations.`,
  );
  for (const { us, address, message } of violations) {
    console.log(`  at ${us / 1000} ms, ${hex(address)}: ${message}`);
  }
}

/** Until the run ends, or until a save has made the `next` setup. */
async function runInTerminal(
  plan: RunPlan,
  watch: ProjectWatch,
  input: PipedInput,
): Promise<{ emulated: EmulatedBoard; next?: Setup }> {
  const { board, states } = plan.setup;
  const dashboard = new Dashboard(board);
  const { log } = dashboard;
  const clock = new RealTime();
  const listeners: Pick<RigOptions, "onLine" | "onCommand"> = {
    // A client's pings would crowd all else out.
    onLine: (line) => void (line.includes('"ok":true,"mark"') || log.received(clock.ms, line)),
    onCommand: (line) => log.sent(clock.ms, line),
  };
  const session = new Session(plan, listeners, input);
  const { rig } = session;
  const command = (line: string | Uint8Array): void => {
    log.sent(clock.ms, Buffer.from(line).toString());
    session.exchange(line);
  };
  const typed = (line: string): void => {
    try {
      if (workButton(rig.emulated, line)) return;
    } catch (error) {
      return log.refused(clock.ms, messageOf(error));
    }
    command(line);
  };

  let next: Setup | undefined;
  watch.onChange = (result) => {
    if (result instanceof Error)
      for (const line of result.message.split("\n")) log.refused(clock.ms, line);
    else next = result.setup;
  };
  const standIn = await openStandIn(rig, plan.standIn, (line) => {
    if (!line.includes('"ping"')) log.sent(clock.ms, line);
  }).catch((error) => {
    clock.close();
    session.close();
    throw error;
  });
  if (standIn) log.received(0, JSON.stringify(standIn.announcement));

  const screen = new Screen(process.stdout);
  const prompt = process.stdin.isTTY
    ? new Prompt({
        states: Object.keys({ ...STATES, ...states }),
        buttonPhrases: buttonPhrases(board),
        onKey: () => session.extend(Infinity),
        onCommand: typed,
        onQuit: () => clock.close(),
      })
    : undefined;

  try {
    for (let drawn = -FRAME; clock.running && !next && !session.over; await clock.tick()) {
      await clock.follow(session, command);
      if (clock.ms < drawn + FRAME) continue;
      drawn = clock.ms;
      const { columns, rows } = screen;
      screen.show(dashboard.draw(rig, columns, rows, prompt?.draw(columns) ?? ""));
    }
  } finally {
    prompt?.close();
    screen.close();
    clock.close();
    standIn?.close();
    session.close();
  }
  return { emulated: rig.emulated, next };
}

/** Starts the robot afresh whenever its project is saved without a mistake. */
export async function runLive(
  setup: Setup,
  planFor: (setup: Setup) => RunPlan,
  watch: ProjectWatch,
): Promise<EmulatedBoard> {
  const input = new PipedInput();
  try {
    let ended = await runInTerminal(planFor(setup), watch, input);
    while (ended.next) ended = await runInTerminal(planFor(ended.next), watch, input);
    printSummary(ended.emulated);
    return ended.emulated;
  } finally {
    input.close();
  }
}

/** `awlights run` in a terminal: the emulated board in real time. */
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../../modules/base/check.js";
import { hex } from "../../../modules/base/names.js";
import type { EmulatedBoard } from "../../../modules/emulator/board.js";
import { STATES } from "../../../modules/robot/shows/states.js";
import { AFTERMATH } from "../../shared/script.js";
import type { Setup } from "../../shared/setup.js";
import type { ProjectWatch } from "../project/watch.js";
import { type RunPlan, Session } from "../session.js";
import { buttonPhrases, workButton } from "./buttons.js";
import { Dashboard } from "./dashboard.js";
import { Prompt } from "./prompt.js";
import { Screen } from "./screen.js";

const FRAME = 30;
/** After a stall, the emulated board skips time rather than hurry to catch up. */
const LONGEST_STEP = 250;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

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
): Promise<{ emulated: EmulatedBoard; next?: Setup }> {
  const { board, states } = plan.setup;
  const dashboard = new Dashboard(board);
  const { log } = dashboard;
  // The real time that the view has followed, in ms.
  let ms = 0;
  const session = new Session(plan, {
    onLine: (line) => log.received(ms, line),
    onCommand: (line) => log.sent(ms, line),
  });
  const { rig, input } = session;
  const command = (line: string | Uint8Array): void => {
    log.sent(ms, Buffer.from(line).toString());
    session.exchange(line);
  };
  const typed = (line: string): void => {
    try {
      if (workButton(rig.emulated, line)) return;
    } catch (error) {
      return log.refused(ms, messageOf(error));
    }
    command(line);
  };

  let running = true;
  const quit = (): void => void (running = false);
  let next: Setup | undefined;
  watch.onChange = (result) => {
    if (result instanceof Error)
      for (const line of result.message.split("\n")) log.refused(ms, line);
    else next = result.setup;
  };
  for (const signal of SIGNALS) process.on(signal, quit);
  const screen = new Screen(process.stdout);
  const prompt = process.stdin.isTTY
    ? new Prompt({
        states: Object.keys({ ...STATES, ...states }),
        buttonPhrases: buttonPhrases(board),
        onKey: () => session.extend(Infinity),
        onCommand: typed,
        onQuit: quit,
      })
    : undefined;

  try {
    let then = performance.now();
    while (running && !next && !session.over) {
      const now = performance.now();
      ms += Math.min(now - then, LONGEST_STEP);
      then = now;
      // Piped lines take their turn at the UART's pace, and leave time for the picture.
      while (rig.ms < ms && performance.now() < now + FRAME) {
        const line = await input.next(0);
        if (!line) break;
        command(line);
      }
      if (input.speaking) session.extend(ms + AFTERMATH);
      session.runUntil(ms);
      const { columns, rows } = screen;
      screen.show(dashboard.draw(rig, columns, rows, prompt?.draw(columns) ?? ""));
      await sleep(Math.max(1, now + FRAME - performance.now()));
    }
  } finally {
    prompt?.close();
    screen.close();
    for (const signal of SIGNALS) process.off(signal, quit);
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
  let ended = await runInTerminal(planFor(setup), watch);
  while (ended.next) ended = await runInTerminal(planFor(ended.next), watch);
  printSummary(ended.emulated);
  return ended.emulated;
}

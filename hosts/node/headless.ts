/** `awlights run --headless`: virtual time as fast as it goes, and JSON lines. */
import { setImmediate } from "node:timers/promises";
import type { EmulatedBoard } from "../../modules/emulator/board.js";
import { scenarioScript, type Script } from "../shared/script.js";
import { PipedInput } from "./piped-input.js";
import { type RunPlan, Session } from "./session.js";

/** Virtual ms between two looks at the real world. */
const SLICE = 1000;
/**
 * Virtual time stands still while a pipe may have more to say, for this many real ms: briefly
 * before its first line, since many parents leave a pipe open that they never write to.
 */
const PATIENCE = { first: 500, next: 2000 };

/** Gives each of a tour's commands its name as an id, so that its reply says where the tour is. */
function labelled({ lines, length }: Script): Script {
  return {
    length,
    lines: lines.map((it) =>
      "command" in it ? { ...it, command: { id: it.command.name, ...it.command } } : it,
    ),
  };
}

export async function runHeadless(plan: RunPlan): Promise<EmulatedBoard> {
  const { stdout } = process;
  let heard = true;
  stdout.once("error", () => (heard = false));
  const print = (line: string): void => void (heard && stdout.write(`${line}\n`));

  const input = new PipedInput();
  let line = await input.next(PATIENCE.first);
  const script = !plan.touring ? plan.script : line ? scenarioScript([]) : labelled(plan.script);
  const session = new Session({ ...plan, script }, { onLine: print }, input);
  try {
    while (!session.over && (heard || plan.trace)) {
      if (line) session.exchange(line);
      else session.runUntil(session.rig.ms + SLICE);
      await setImmediate();
      line = await input.next(line && !session.over ? PATIENCE.next : 0);
    }
    if (heard && line) {
      console.error("--seconds ended the run before all of standard input was read");
    }
  } finally {
    input.close();
    session.close();
  }

  print(endLine(session.rig.emulated));
  return session.rig.emulated;
}

/** The last line of a run without a picture. */
export function endLine({ machine }: EmulatedBoard): string {
  const { violations, unavoidable, omitted } = machine;
  const cut = omitted.violations + omitted.unavoidable > 0;
  return JSON.stringify({ event: "end", violations, unavoidable, ...(cut && { omitted }) });
}

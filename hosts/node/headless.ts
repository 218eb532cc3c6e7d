/** `awlights run --headless`: virtual time as fast as it goes, and JSON lines. */
import { setImmediate } from "node:timers/promises";
import type { EmulatedBoard } from "../../modules/emulator/board.js";
import { type RunPlan, Session } from "./session.js";

/** Virtual ms between two looks at the real world. */
const SLICE = 1000;
/**
 * Virtual time stands still while a pipe may have more to say, for this many real ms: briefly
 * before its first line, since many parents leave a pipe open that they never write to.
 */
const PATIENCE = { first: 500, next: 2000 };

export async function runHeadless(plan: RunPlan): Promise<EmulatedBoard> {
  const { stdout } = process;
  let heard = true;
  stdout.once("error", () => (heard = false));
  const print = (line: string): void => void (heard && stdout.write(`${line}\n`));

  const session = new Session(plan, { onLine: print });
  try {
    let patience = PATIENCE.first;
    while (!session.over && (heard || plan.trace)) {
      const line = await session.input.next(patience);
      patience = line ? PATIENCE.next : 0;
      if (line) session.exchange(line);
      else session.runUntil(session.rig.ms + SLICE);
      await setImmediate();
    }
    if (heard && session.input.speaking && (await session.input.next(0))) {
      console.error("--seconds ended the run before all of standard input was read");
    }
  } finally {
    session.close();
  }

  const { emulated } = session.rig;
  const { violations, unavoidable, omitted } = emulated.machine;
  const cut = omitted.violations + omitted.unavoidable > 0;
  print(JSON.stringify({ event: "end", violations, unavoidable, ...(cut && { omitted }) }));
  return emulated;
}

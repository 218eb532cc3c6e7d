/** `awlights run --headless` with `--realtime` or `--listen`: JSON lines, by the wall clock. */
import type { EmulatedBoard } from "../../modules/emulator/board.js";
import { AFTERMATH, scenarioScript } from "../shared/script.js";
import { endLine } from "./headless.js";
import { PipedInput } from "./piped-input.js";
import { RealTime } from "./real-time.js";
import { type RunPlan, Session } from "./session.js";
import { openStandIn, type StandIn } from "./stand-in/stand-in.js";

export async function runRealtime(plan: RunPlan): Promise<EmulatedBoard> {
  const print = (line: string): void => void process.stdout.write(`${line}\n`);
  // A stand-in's lines are its clients', and would fill a pipe that nobody reads.
  let prints = !plan.standIn;
  const script = plan.touring ? scenarioScript([]) : plan.script;
  const input = new PipedInput();
  const onLine = (line: string): void => void (prints && print(line));
  const session = new Session({ ...plan, script }, { onLine }, input);
  const clock = new RealTime();
  let standIn: StandIn | undefined;
  try {
    standIn = await openStandIn(session.rig, plan.standIn);
    if (standIn) print(JSON.stringify(standIn.announcement));
    for (; clock.running && !session.over; await clock.tick()) {
      if (input.open) session.extend(clock.ms + AFTERMATH);
      await clock.follow(session, (line) => {
        prints = true;
        session.exchange(line);
      });
    }
  } finally {
    clock.close();
    standIn?.close();
    input.close();
    session.close();
  }
  print(endLine(session.rig.emulated));
  return session.rig.emulated;
}

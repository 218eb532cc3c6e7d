/** Judges a scenario's commands by giving them to the firmware, on an emulated board. */
import { Rig } from "../../shared/rig.js";
import { readScenario } from "../../shared/scenario.js";
import type { Setup } from "../../shared/setup.js";
import { TextError, type TextProblem } from "../../shared/text/input-error.js";
import type { Json } from "../../shared/text/json.js";

/**
 * Time counts, since a layer that has ended can no longer be updated. But nobody watches: a few
 * frames will do, and a pause of more than ten minutes is cut to that.
 */
const FPS = 2;
const LONGEST_PAUSE = 600_000;

/** Throws an InputError with each bad line, and each command that gets an error reply. */
export function checkScenario(source: readonly Json[], setup: Setup): void {
  const lines = readScenario(source, setup.board);
  const problems: TextProblem[] = [];
  let line = 0;
  const onLine = (text: string): void => {
    const reply = JSON.parse(text) as { ok?: boolean; error: string };
    if (reply.ok === false) problems.push({ line, column: 1, message: reply.error });
  };
  const rig = new Rig({ ...setup, board: { ...setup.board, fps: FPS } }, { onLine });

  let skipped = 0;
  for (const step of lines) {
    skipped += Math.max(0, step.at - skipped - rig.ms - LONGEST_PAUSE);
    rig.runUntil(step.at - skipped);
    line = step.line;
    if ("command" in step) rig.send(JSON.stringify(step.command));
    else if ("fault" in step) rig.emulated.fault(step.fault);
    rig.settle();
  }
  rig.robot.close();
  if (problems.length > 0) throw new TextError(source[0].file, problems);
}

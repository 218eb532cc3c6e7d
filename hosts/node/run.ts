/** `awlights run`: main.ts on the emulated board. */
import { type Script, scenarioScript, tourScript } from "../shared/script.js";
import type { Setup } from "../shared/setup.js";
import { InputError, loadScenario, printWarning } from "./files/index.js";
import { runHeadless } from "./headless.js";
import { runRealtime } from "./headless-live.js";
import { Status } from "./program.js";
import { ProjectWatch } from "./project/watch.js";
import type { RunPlan } from "./session.js";
import type { SetupOptions } from "./setup.js";
import { runLive } from "./terminal/live.js";
import { TraceFile } from "./trace-file.js";

export interface RunOptions extends SetupOptions {
  readonly scenario?: string;
  readonly seconds?: number;
  readonly headless?: boolean;
  readonly trace?: string;
  readonly realtime?: boolean;
  readonly listen?: number;
  readonly probe?: number;
}

/** A project does what its own code says, for as long as someone looks. */
function scriptFor({ scenario, show, listen }: RunOptions, setup: Setup, live: boolean): Script {
  if (scenario !== undefined) return scenarioScript(loadScenario(scenario, setup.board));
  if (listen !== undefined) return scenarioScript([]);
  if (!setup.logic || show) return tourScript(setup);
  return live ? { lines: [], length: Infinity } : scenarioScript([]);
}

/** Returns the exit status. */
export async function runCommand(options: RunOptions): Promise<number> {
  const { board, states, show = [], scenario, seconds, trace, listen, probe } = options;
  if (probe !== undefined && listen === undefined) throw new InputError("--probe needs --listen");
  const standIn = listen === undefined ? undefined : { listen, probe };
  const runPlain = options.realtime || standIn ? runRealtime : runHeadless;
  const live = !options.headless && process.stdout.isTTY;
  const watch = new ProjectWatch(options);
  try {
    const { setup, project } = await watch.load({ onWarning: printWarning });
    const inputs = [board, states, scenario, ...show, ...(project?.files ?? [])].filter(
      (path) => path !== undefined,
    );
    const planFor = (setup: Setup): RunPlan => ({
      setup,
      touring: scenario === undefined && !standIn,
      standIn,
      script: scriptFor(options, setup, live),
      limit: seconds === undefined ? undefined : seconds * 1000,
      trace: trace === undefined ? undefined : new TraceFile(trace, inputs),
    });
    const { violations } = await (live ? runLive(setup, planFor, watch) : runPlain(planFor(setup)));
    return violations.length > 0 ? Status.violation : Status.ok;
  } finally {
    watch.close();
  }
}

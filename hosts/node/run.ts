/** `awlights run`: main.ts on the emulated board. */
import { scenarioScript, tourScript } from "../shared/script.js";
import { loadScenario, printWarning } from "./files/index.js";
import { runHeadless } from "./headless.js";
import { Status } from "./program.js";
import { loadSetup, type SetupOptions } from "./setup.js";
import { runInTerminal } from "./terminal/live.js";
import { TraceFile } from "./trace-file.js";

export interface RunOptions extends SetupOptions {
  readonly scenario?: string;
  readonly seconds?: number;
  readonly headless?: boolean;
  readonly trace?: string;
}

/** Returns the exit status. */
export async function runCommand(options: RunOptions): Promise<number> {
  const { board, states, show = [], scenario, seconds, trace } = options;
  const setup = loadSetup(options, { onWarning: printWarning });
  const touring = scenario === undefined;
  const inputs = [board, states, scenario, ...show].filter((path) => path !== undefined);
  const run = options.headless || !process.stdout.isTTY ? runHeadless : runInTerminal;
  const { violations } = await run({
    setup,
    touring,
    script: touring ? tourScript(setup) : scenarioScript(loadScenario(scenario, setup.board)),
    limit: seconds === undefined ? undefined : seconds * 1000,
    trace: trace === undefined ? undefined : new TraceFile(trace, inputs),
  });
  return violations.length > 0 ? Status.violation : Status.ok;
}

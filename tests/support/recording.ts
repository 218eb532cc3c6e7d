/** One run of the firmware on the emulated board. The same file runs on Node and on XS. */
import { Rig } from "../../hosts/shared/rig.js";
import { scenarioScript, tourScript } from "../../hosts/shared/script.js";
import { DRIVERS } from "../../modules/robot/drivers.js";

/** Without a scenario, the tour. */
export function record(board, scenario?) {
  const setup = { board, drivers: DRIVERS };
  const script = scenario ? scenarioScript(scenario) : tourScript(setup);
  const trace = [];
  const lines = [];
  const rig = new Rig(setup, {
    script,
    onLine: (line) => lines.push(line),
    onTrace: (entry) => trace.push(JSON.stringify(entry)),
  });
  rig.runUntil(script.length);
  return { trace, lines, violations: rig.emulated.violations };
}

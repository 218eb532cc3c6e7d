/** What an emulated board is put through: a user's scenario, or a tour. */
import { findName } from "../../modules/base/names.js";
import { type Score, showOf } from "../../modules/robot/shows/score.js";
import type { Show } from "../../modules/robot/shows/show.js";
import { STATES } from "../../modules/robot/shows/states.js";
import type { ScenarioLine } from "./scenario.js";
import type { Setup } from "./setup.js";

export interface Script {
  /** In order of time. */
  readonly lines: readonly ScenarioLine[];
  /** In ms. */
  readonly length: number;
}

/** How long a run goes on after its last line, in ms. */
export const AFTERMATH = 1000;
/** How long a tour looks at what has no end of its own. */
const STAY = 3000;

export function scenarioScript(lines: readonly ScenarioLine[]): Script {
  return { lines, length: (lines.at(-1)?.at ?? 0) + AFTERMATH };
}

function stayOf(piece: Show | Score): number {
  const { length, loop = 1, steps } = showOf(piece);
  if (length === undefined) return Math.max(...steps.map(({ at = 0 }) => at)) + STAY;
  return loop === true ? Math.ceil(STAY / length) * length : length * (loop || 1);
}

/** Each state in turn, the user's own after "boot". With shows, it plays those instead. */
export function tourScript({ states = {}, shows = {} }: Setup): Script {
  const builtIn = Object.keys(STATES);
  const own = Object.fromEntries(
    Object.entries(states).map(([name, state]) => [findName(name, builtIn) ?? name, state]),
  );
  const order = { boot: STATES.boot, ...own, ...STATES };
  const cmd = Object.keys(shows).length > 0 ? "show" : "state";
  const stops = Object.entries(cmd === "show" ? shows : { ...order, ...own });

  let length = 0;
  const lines = stops.map(([name, show], index) => {
    const at = length;
    length += stayOf(show);
    return { at, line: index + 1, command: { cmd, name } };
  });
  return { lines, length };
}

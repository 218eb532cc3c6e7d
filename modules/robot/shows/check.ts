/** Checks a whole show, and names the place of each mistake in it. */
import {
  checkInteger,
  checkName,
  checkNumber,
  checkObject,
  checkText,
  messageOf,
  refuse,
} from "../../base/check.js";
import { FileError, type Problem } from "../../base/file-error.js";
import { freeze } from "../../base/freeze.js";
import { findName, quote, sameName, unknownName } from "../../base/names.js";
import type { Effect } from "../../effects/effect.js";
import { type EffectTable, effectTable } from "../../effects/table.js";
import { checkFade, LIMITS } from "../../engine/request.js";
import { type Cue, cueOf, Score } from "./score.js";
import { PREVIOUS, type Show, SHOW_LIMITS } from "./show.js";

/** A resolved step takes about 25 slots. A longer show is resolved again as it is played. */
const MOST_CUES = 32;

/** A show that is wrong all through must not fill the heap with messages. */
const MOST_PROBLEMS = 10;

export const SHOW_KEYS = freeze(
  "$schema version name description steps length loop fade priority next fallback".split(" "),
);

type Json = Record<string, unknown>;

/** What a show is checked against. A file by itself is checked without the two lists. */
export interface Venue {
  readonly effects: EffectTable;
  readonly zoneNames?: readonly string[];
  readonly stateNames?: readonly string[];
  readonly attend?: () => void;
}

function checkNext(next: unknown, { stateNames }: Venue): void {
  if (!stateNames) return void checkText("next", next);
  if (typeof next === "string" && (sameName(next, PREVIOUS) || findName(next, stateNames))) return;
  checkName("state", next, stateNames.concat(PREVIOUS));
}

function checkSetting(show: Json, key: string, venue: Venue): unknown {
  const value = show[key];
  switch (key) {
    case "version":
      return value === 1 || refuse(key, "1, the show format that this firmware reads", value);
    case "name":
      return checkText(key, value, SHOW_LIMITS.name);
    case "$schema":
    case "description":
      return checkText(key, value);
    case "length":
      return checkNumber(key, value, SHOW_LIMITS.shortest, SHOW_LIMITS.longest, "ms");
    case "fade":
      return checkFade(value);
    case "priority":
      return checkInteger(key, value, -SHOW_LIMITS.priority, SHOW_LIMITS.priority);
    case "loop":
      if (typeof value === "number") checkInteger(key, value, 1, LIMITS.repeat);
      else if (typeof value !== "boolean") refuse(key, "true, false or a count", value);
      if (!value || show.length !== undefined) return;
      throw new RangeError("a show that loops needs a length, after which it starts again");
    case "next":
      checkNext(value, venue);
      if (show.loop === true) throw new RangeError("a show that loops for ever has no next");
      if (show.length !== undefined) return;
      throw new RangeError("next needs a length, after which that state begins");
    case "fallback":
      for (const zone of Object.values(checkObject(key, value))) {
        if (zone !== null && typeof zone !== "string") {
          refuse("each fallback", "the name of a zone, or null", zone);
        }
      }
      return;
    case "steps":
      if (!Array.isArray(value)) return refuse(key, "a list", value);
      if (value.length >= 1 && value.length <= SHOW_LIMITS.steps) return;
      throw new RangeError(`a show has 1 to ${SHOW_LIMITS.steps} steps, not ${value.length}`);
    default:
      throw new RangeError(unknownName("key", key, SHOW_KEYS));
  }
}

function checkZone({ zone, fallback }: Cue, { zoneNames }: Venue): void {
  if (!zoneNames) checkText("zone", zone);
  else if (fallback === undefined) checkName("zone", zone, zoneNames);
  else if (fallback !== null && !findName(zone, zoneNames)) checkName("zone", fallback, zoneNames);
}

/** The step's cue, or the first thing that is wrong with it. */
function checkStep(show: Show, index: number, venue: Venue): Cue | Problem {
  const step = show.steps[index];
  let cue: Cue | undefined;
  try {
    // A step that this board leaves out is still checked, for the boards that do not.
    cue = cueOf(step, show, venue.effects, venue.attend);
    checkZone(cue, venue);
    return cue;
  } catch (error) {
    const key = cue ? (cue.plan ? "zone" : "stop") : (error as { key?: string }).key;
    const path = key !== undefined && key in step ? ["steps", index, key] : ["steps", index];
    return { path, message: messageOf(error) };
  }
}

function settingProblems(show: Json, venue: Venue): Problem[] {
  const given = Object.keys(show).filter((key) => show[key] !== undefined);
  const missing = ["version", "steps"].filter((key) => !given.includes(key));
  const problems: Problem[] = [];
  for (const key of given.concat(missing)) {
    try {
      if (problems.length < MOST_PROBLEMS) checkSetting(show, key, venue);
    } catch (error) {
      problems.push({ path: given.includes(key) ? [key] : [], message: messageOf(error) });
    }
  }
  return problems;
}

/** Adds to `problems`. Returns the cues of a show that is short enough to keep them. */
function checkSteps(show: Show, venue: Venue, problems: Problem[]): Cue[] | undefined {
  const cues: Cue[] | undefined = show.steps.length <= MOST_CUES ? [] : undefined;
  const priorities: number[] = [];
  for (let i = 0; i < show.steps.length && problems.length < MOST_PROBLEMS; i++) {
    venue.attend?.();
    const cue = checkStep(show, i, venue);
    if ("message" in cue) {
      problems.push(cue);
      continue;
    }
    cues?.push(cue);
    if (!cue.plan || priorities.includes(cue.priority ?? 0)) continue;
    if (priorities.push(cue.priority ?? 0) !== LIMITS.layers + 1) continue;
    const used = priorities.slice(0, -1).join(", ");
    const message = `a show may use ${LIMITS.layers} priorities; reuse one of ${used}`;
    problems.push({ path: ["steps", i], message });
  }
  return cues;
}

/** Returns the show as it is best played. Throws a FileError. */
export function checkAt(json: unknown, venue: Venue): Show | Score {
  if (typeof json !== "object" || json === null || Array.isArray(json)) {
    const message = `a show must be an object with version and steps, not ${quote(json)}`;
    throw new FileError([{ path: [], message }]);
  }
  const show = json as Show;
  const problems = settingProblems(json as Json, venue);
  // Steps can be judged only by sound settings, and in a format that is known.
  const needed: unknown[] = [undefined, "version", "steps", "length", "fallback"];
  const judged = !problems.some(({ path }) => needed.includes(path[0]));
  const cues = judged ? checkSteps(show, venue, problems) : undefined;
  if (problems.length > 0) throw new FileError(problems);
  // The cues stand for the steps, which may then be collected.
  return cues ? new Score({ ...show, steps: [] }, cues) : show;
}

/** Checks a parsed show file. Without `zoneNames`, any zone passes. Throws a FileError. */
export function checkShow(
  json: unknown,
  effects: readonly Effect[],
  zoneNames?: readonly string[],
): Show {
  const names = zoneNames && (zoneNames.includes("all") ? zoneNames : zoneNames.concat("all"));
  checkAt(json, { effects: effectTable(effects), zoneNames: names });
  return json as Show;
}

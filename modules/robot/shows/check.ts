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
import { FileError, type Path, type Problem } from "../../base/file-error.js";
import { freeze } from "../../base/freeze.js";
import { findName, quote, unknownName } from "../../base/names.js";
import type { Effect } from "../../effects/effect.js";
import { checkFade, LIMITS, parsePlay, parseStop } from "../../engine/request.js";
import type { PlayRequest, Stage } from "../../engine/types.js";
import { PREVIOUS, type Show } from "./show.js";
import { requestOf, zoneOn } from "./steps.js";

/** The two priorities add up to no more than the engine takes. */
export const SHOW_LIMITS = freeze({
  steps: 256,
  shortest: 10,
  longest: 86_400_000,
  priority: 950,
  stepPriority: 50,
  name: 40,
});

/** A show that is wrong all through must not fill the heap with messages. */
const MOST_PROBLEMS = 10;

export const SHOW_KEYS = freeze(
  "$schema version name description steps length loop fade priority next fallback".split(" "),
);

type Json = Record<string, unknown>;

/** What a show is checked against. */
interface Venue extends Pick<Stage, "has" | "check"> {
  /** Unknown when a file is checked by itself. */
  readonly stateNames?: readonly string[];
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
      if (venue.stateNames) checkName("state", value, venue.stateNames.concat(PREVIOUS));
      else checkText(key, value);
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

/** Why the engine would refuse a play, if it would. */
function refusal(venue: Venue, request: Json): string | undefined {
  try {
    venue.check(request as PlayRequest);
  } catch (error) {
    return messageOf(error);
  }
  return undefined;
}

/** The key to blame for a refusal: the one without which the engine answers differently. */
function culprit(venue: Venue, request: Json, message: string): string {
  for (const key of Object.keys(request)) {
    if (key === "zone" || key === "effect") continue;
    const rest = Object.fromEntries(Object.entries(request).filter((entry) => entry[0] !== key));
    if (refusal(venue, rest) !== message) return key;
  }
  return refusal(venue, { ...request, zone: "all" }) === message ? "effect" : "zone";
}

/** The first thing that is wrong with a step; its path starts at the step. */
function stepProblem(given: unknown, show: Show, venue: Venue): Problem | undefined {
  let path: Path = [];
  try {
    const step = checkObject("a step", given);
    const { at = 0, priority = 0, stop } = step;
    path = ["at"];
    if (checkNumber("at", at, 0, SHOW_LIMITS.longest, "ms") >= (show.length ?? Infinity)) {
      throw new RangeError(`at ${at} is never reached: the show's length is ${show.length}`);
    }
    path = ["priority"];
    checkInteger("priority", priority, -SHOW_LIMITS.stepPriority, SHOW_LIMITS.stepPriority);
    path = ["onDone"];
    if (step.onDone !== undefined) throw new RangeError("onDone goes with the show, not a step");

    const named = stop === undefined ? step.zone : stop;
    // A step that this board leaves out is still checked, for the boards that do not.
    const zone = typeof named === "string" ? (zoneOn(venue, named, show.fallback) ?? "all") : named;
    const request = requestOf(step, zone);
    if (stop !== undefined) {
      path = [];
      if (step.zone !== undefined || step.effect !== undefined) {
        throw new RangeError('a step either plays or stops; to stop, write "stop": "<zone>" alone');
      }
      parseStop({ ...request, zone: "all" }, ["all"]);
      path = ["stop"];
      // The stage does not tell its zones' names, but its refusal of a play does.
      if (!venue.has(checkText("stop", zone))) venue.check({ zone: zone as string, effect: "" });
      return undefined;
    }
    const message = refusal(venue, request);
    if (message === undefined) return undefined;
    const key = culprit(venue, request, message);
    return { path: key in step ? [key] : [], message };
  } catch (error) {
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

function stepProblems(show: Show, venue: Venue): Problem[] {
  const problems: Problem[] = [];
  const priorities: number[] = [];
  for (let i = 0; i < show.steps.length && problems.length < MOST_PROBLEMS; i++) {
    const step = show.steps[i];
    const problem = stepProblem(step, show, venue);
    if (problem) problems.push({ path: ["steps", i, ...problem.path], message: problem.message });
    else if (step.stop === undefined && !priorities.includes(step.priority ?? 0)) {
      if (priorities.push(step.priority ?? 0) !== LIMITS.layers + 1) continue;
      const used = priorities.slice(0, -1).join(", ");
      const message = `a show may use ${LIMITS.layers} priorities; reuse one of ${used}`;
      problems.push({ path: ["steps", i], message });
    }
  }
  return problems;
}

function checkAt(json: unknown, venue: Venue): Show {
  if (typeof json !== "object" || json === null || Array.isArray(json)) {
    const message = `a show must be an object with version and steps, not ${quote(json)}`;
    throw new FileError([{ path: [], message }]);
  }
  let problems = settingProblems(json as Json, venue);
  // Steps can be judged only by sound settings, and in a format that is known.
  const needed: unknown[] = [undefined, "version", "steps", "length", "fallback"];
  if (problems.length < MOST_PROBLEMS && !problems.some(({ path }) => needed.includes(path[0]))) {
    problems = problems.concat(stepProblems(json as Show, venue));
  }
  if (problems.length > 0) throw new FileError(problems);
  return json as Show;
}

/** Checks a show for a running robot. Throws a FileError. */
export function checkOnStage(json: unknown, stage: Stage, stateNames: readonly string[]): Show {
  return checkAt(json, {
    has: (zone) => stage.has(zone),
    check: (request) => stage.check(request),
    stateNames,
  });
}

/** Checks a parsed show file. Without `zoneNames`, any zone passes. Throws a FileError. */
export function checkShow(
  json: unknown,
  effects: readonly Effect[],
  zoneNames?: readonly string[],
): Show {
  const names = zoneNames && (zoneNames.includes("all") ? zoneNames : zoneNames.concat("all"));
  return checkAt(json, {
    has: (zone) => !names || findName(zone, names) !== undefined,
    check: (request) => parsePlay(request, effects, names ?? [checkText("zone", request.zone)]),
  });
}

/** Checks of requests. They need no engine, so files can be checked with them too. */
import { checkBoolean, checkInteger, checkName, checkNumber } from "../base/check.js";
import { freeze } from "../base/freeze.js";
import { nearestName, unknownName } from "../base/names.js";
import type { Values } from "../effects/effect.js";
import { parseValue } from "../effects/options.js";
import { type EffectTable, findEffect, type KnownEffect } from "../effects/table.js";

export const LIMITS = freeze({
  priority: 1000,
  /** Layers of one owner on one zone. */
  layers: 8,
  /** Plays of one owner at a time, or one for each zone if that is more. Each takes heap. */
  plays: 32,
  fade: 3_600_000,
  duration: 1e10,
  repeat: 1_000_000,
});

/** The keys of a play request that are not part of its plan, and all its keys. */
export const PLACE_KEYS = freeze<readonly string[]>([
  "zone",
  "effect",
  "priority",
  "fade",
  "onDone",
]);
export const PLAY_KEYS = freeze(
  PLACE_KEYS.concat("duration", "repeat", "hold", "opacity", "hardware", "keep", "blend"),
);
export const STOP_KEYS = freeze<readonly string[]>(["zone", "priority", "fade"]);

const BLENDS = freeze(["cover", "lighten"]);

/** What to play, checked and resolved. It names no board and no place, so it can lie in flash. */
export interface Plan {
  readonly known: KnownEffect;
  readonly values: Readonly<Values>;
  readonly duration: number;
  readonly repeat: number;
  readonly hold: boolean;
  readonly opacity: number;
  readonly lighten: boolean;
  readonly hardware: boolean;
  readonly keep: boolean;
}

type Draft = { -readonly [Key in keyof Plan]: Plan[Key] };

/** What `parsePlan` throws. */
export interface PlanError extends RangeError {
  /** The key at fault. */
  readonly key: string;
}

export function checkFade(fade: unknown = 0): number {
  return checkNumber("fade", fade, 0, LIMITS.fade, "ms");
}

export function checkDuration(duration: unknown): number {
  if (duration === undefined) return Infinity;
  return checkNumber("duration", duration, 1, LIMITS.duration, "ms");
}

export function checkOpacity(opacity: unknown): number {
  return checkNumber("opacity", opacity, 0, 1);
}

export function checkPriority(priority: unknown): number | undefined {
  if (priority === undefined) return undefined;
  return checkInteger("priority", priority, -LIMITS.priority, LIMITS.priority);
}

function unknownOption({ effect, keys }: KnownEffect, key: string): RangeError {
  const all = keys.concat(PLAY_KEYS);
  const choices = nearestName(key, all) === undefined ? keys : all;
  return new RangeError(unknownName(`${effect.name} option`, key, choices));
}

function checkRepeat(given: Values, { effect, defaults }: KnownEffect): number {
  if (typeof defaults.period !== "number" && !effect.periodOf) {
    throw new RangeError(`${effect.name} has no period to repeat; give a duration instead`);
  }
  if (given.duration !== undefined) {
    throw new RangeError("give either duration or repeat, not both");
  }
  return checkInteger("repeat", given.repeat, 1, LIMITS.repeat);
}

/** Checks one key that is no option of the effect, and notes it in the plan. */
function takeKey(plan: Draft, key: string, given: Values): void {
  const value = given[key];
  if (key === "duration") plan.duration = checkDuration(value);
  else if (key === "repeat") plan.repeat = checkRepeat(given, plan.known);
  else if (key === "opacity") plan.opacity = checkOpacity(value);
  else if (key === "blend") plan.lighten = checkName(key, value, BLENDS) === "lighten";
  else plan[key as "hold" | "hardware" | "keep"] = checkBoolean(key, value);
}

/**
 * The plan in a request or a step. `others` holds PLACE_KEYS and any further keys that are the
 * caller's to check. An effect's own option named `keep` or `blend` takes that key.
 */
export function parsePlan(
  given: Values,
  effects: EffectTable,
  others: readonly string[],
  attend?: () => void,
): Plan {
  let key = "effect";
  try {
    const known = findEffect(given.effect, effects);
    const { options } = known.effect;
    const values = { ...known.defaults };
    const plan: Draft = {
      known,
      values,
      duration: Infinity,
      repeat: 0,
      hold: false,
      opacity: 1,
      lighten: false,
      hardware: false,
      keep: false,
    };
    const keys = Object.keys(given);
    for (let i = 0; i < keys.length; i++) {
      key = keys[i];
      if (others.includes(key)) continue;
      const isOption = known.keys.includes(key);
      if (!isOption && !PLAY_KEYS.includes(key)) throw unknownOption(known, key);
      if (given[key] === undefined) continue;
      if (isOption) values[key] = parseValue(options[key], key, given[key], attend);
      else takeKey(plan, key, given);
    }
    key = "effect";
    known.effect.check?.(values);
    return plan;
  } catch (error) {
    throw Object.assign(error as RangeError, { key });
  }
}

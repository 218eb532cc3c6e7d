/** Checks of play and stop requests. They need no engine, so files can be checked with them too. */
import {
  checkBoolean,
  checkCallback,
  checkInteger,
  checkKeys,
  checkName,
  checkNumber,
  checkObject,
} from "../base/check.js";
import { freeze } from "../base/freeze.js";
import { nearestName, unknownName } from "../base/names.js";
import type { Effect, Values } from "../effects/effect.js";
import { parseOptions } from "../effects/options.js";
import type { PlayRequest } from "./types.js";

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

export const PLAY_KEYS = freeze<readonly string[]>([
  ...["zone", "effect", "priority", "fade", "duration", "repeat"],
  ...["hold", "opacity", "hardware", "onDone"],
]);

export interface ParsedStop {
  readonly zone: string;
  readonly priority: number | undefined;
  readonly fade: number;
}

export interface ParsedPlay extends ParsedStop {
  readonly priority: number;
  readonly effect: Effect;
  readonly values: Values;
  readonly duration: number;
  readonly repeat: number;
  readonly hold: boolean;
  readonly opacity: number;
  readonly hardware: boolean;
  readonly onDone: PlayRequest["onDone"];
}

export function checkFade(fade: unknown = 0): number {
  return checkNumber("fade", fade, 0, LIMITS.fade, "ms");
}

export function checkOpacity(opacity: unknown): number {
  return checkNumber("opacity", opacity, 0, 1);
}

/** The zone, priority and fade that every request has. */
export function parsePlace(request: Values, zoneNames: readonly string[]): ParsedStop {
  const { priority } = request;
  return {
    zone: checkName("zone", request.zone, zoneNames),
    priority:
      priority === undefined
        ? undefined
        : checkInteger("priority", priority, -LIMITS.priority, LIMITS.priority),
    fade: checkFade(request.fade),
  };
}

export function parseStop(request: unknown, zoneNames: readonly string[]): ParsedStop {
  const given = checkObject("a stop request", request);
  checkKeys("key", given, ["zone", "priority", "fade"]);
  return parsePlace(given, zoneNames);
}

/** The effect of this name, in any letter case. Throws if there is none. */
export function findEffect(name: unknown, effects: readonly Effect[]): Effect {
  const names = effects.map((effect) => effect.name);
  return effects[names.indexOf(checkName("effect", name, names))];
}

/** The keys of a request that are meant for its effect. */
function optionsOf(request: Values, effect: Effect): Values {
  const options: Values = {};
  const names = Object.keys(effect.options);
  for (const key of Object.keys(request)) {
    if (PLAY_KEYS.includes(key)) continue;
    if (!names.includes(key)) {
      const all = names.concat(PLAY_KEYS);
      const choices = nearestName(key, all) === undefined ? names : all;
      throw new RangeError(unknownName(`${effect.name} option`, key, choices));
    }
    options[key] = request[key];
  }
  return options;
}

export function parsePlay(
  request: unknown,
  effects: readonly Effect[],
  zoneNames: readonly string[],
): ParsedPlay {
  const given = checkObject("a play request", request);
  const { zone, priority = 0, fade } = parsePlace(given, zoneNames);
  const effect = findEffect(given.effect, effects);
  const values = parseOptions(effect, optionsOf(given, effect));
  const { duration, repeat, hold = false, opacity = 1, hardware = false, onDone } = given;
  if (repeat !== undefined && typeof values.period !== "number") {
    throw new RangeError(`${effect.name} has no period to repeat; give a duration instead`);
  }
  if (repeat !== undefined && duration !== undefined) {
    throw new RangeError("give either duration or repeat, not both");
  }
  checkCallback("onDone", onDone);
  return {
    zone,
    priority,
    fade,
    effect,
    values,
    duration:
      duration === undefined
        ? Infinity
        : checkNumber("duration", duration, 1, LIMITS.duration, "ms"),
    repeat: repeat === undefined ? 0 : checkInteger("repeat", repeat, 1, LIMITS.repeat),
    hold: checkBoolean("hold", hold),
    opacity: checkOpacity(opacity),
    hardware: checkBoolean("hardware", hardware),
    onDone: onDone as PlayRequest["onDone"],
  };
}

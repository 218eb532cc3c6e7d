/** The keys that every play request and step may have, declared as effects declare theirs. */
import type { Effect, NumberOption, Options, Values } from "../../../modules/effects/effect.js";
import { LIMITS } from "../../../modules/engine/request.js";

export function time(max: number, description: string): NumberOption {
  return { kind: "number", default: 0, min: 0, max, unit: "ms", description };
}

export function priority(most: number, description: string, usual = 0): NumberOption {
  return { kind: "integer", default: usual, min: -most, max: most, description };
}

export const LAYERING = {
  priority: priority(
    LIMITS.priority,
    "Higher lies on top, and among equals the newest. States are at 0.",
  ),
  opacity: {
    kind: "number",
    default: 1,
    min: 0,
    max: 1,
    description: "Below 1, what lies under shows through.",
  },
  blend: {
    kind: "choice",
    default: "cover",
    choices: ["cover", "lighten"],
    description: "With lighten, what lies under shows where it is lighter.",
  },
  fade: time(LIMITS.fade, "The cross-fade in, and out again."),
  duration: time(LIMITS.duration, "When it ends; 0 for never."),
  repeat: {
    kind: "integer",
    default: 0,
    min: 0,
    max: LIMITS.repeat,
    description: "Ends after this many periods; 0 for never.",
  },
  hold: { kind: "boolean", default: false, description: "Keeps the last frame once it has ended." },
  keep: {
    kind: "boolean",
    default: false,
    description: "If it plays already, it keeps its phase.",
  },
  hardware: { kind: "boolean", default: false, description: "Lets the chips run breathe." },
} as const satisfies Options;

export function canRepeat({ options, periodOf }: Effect): boolean {
  return periodOf !== undefined || typeof options.period?.default === "number";
}

/** Without those keys that an option of the effect takes, or that it has no use for. */
export function besideOptions(keys: Options, effect: Effect | undefined): Options {
  const applies = (key: string): boolean =>
    !effect || (!effect.options[key] && (key !== "repeat" || canRepeat(effect)));
  return Object.fromEntries(Object.entries(keys).filter(([key]) => applies(key)));
}

/** A play ends by its duration or by its count, so the one that is set clears the other. */
export function withOneEnd(changes: Values): Values {
  if (changes.duration) return { ...changes, repeat: undefined };
  return changes.repeat ? { ...changes, duration: undefined } : changes;
}

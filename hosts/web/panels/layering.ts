/** The keys that every play request may have, declared as effects declare theirs. */
import type { NumberOption, Options } from "../../../modules/effects/effect.js";
import { LIMITS } from "../../../modules/engine/request.js";

function time(max: number, description: string): NumberOption {
  return { kind: "integer", default: 0, min: 0, max, unit: "ms", description };
}

export const LAYERING: Options = {
  priority: {
    kind: "integer",
    default: 0,
    min: -LIMITS.priority,
    max: LIMITS.priority,
    description: "Higher lies on top, and among equals the newest. States are at 0.",
  },
  opacity: {
    kind: "number",
    default: 1,
    min: 0,
    max: 1,
    description: "Below 1, what lies under shows through.",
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
  hardware: { kind: "boolean", default: false, description: "Lets the chips run breathe." },
};

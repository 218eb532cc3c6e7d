import {
  checkBoolean,
  checkCallback,
  checkChoice,
  checkInteger,
  checkKeys,
  checkNumber,
  checkObject,
  checkText,
  messageOf,
  refuse,
} from "../base/check.js";
import { freeze } from "../base/freeze.js";
import { quote } from "../base/names.js";
import type { Effect, Option, Options, TypedEffect, ValuesOf } from "./effect.js";
import { LONGEST_TEXT } from "./font.js";
import { parseOptions } from "./options.js";
import { MOST_FRAMES } from "./reel.js";

/** The longest list of colours that an option may declare. */
export const MOST_COLORS = 1024;

/** Keys of a play request, a command or a step, among which an effect's options stand. */
const RESERVED = freeze(
  "zone effect priority fade duration repeat hold opacity hardware onDone id cmd at stop name target".split(
    " ",
  ),
);

const FLAGS = freeze(["transparent", "shapeless", "sided"]);
const FUNCTIONS = freeze(["color", "draw", "next", "periodOf", "check", "symmetric"]);

/** The keys that each kind of option has besides kind, default and description. */
const KINDS = freeze({
  number: ["min", "max", "unit"],
  integer: ["min", "max", "unit"],
  boolean: [],
  choice: ["choices"],
  color: [],
  colors: ["max"],
  text: ["max"],
  frames: ["max"],
});

const LONGEST = freeze({ colors: MOST_COLORS, text: LONGEST_TEXT, frames: MOST_FRAMES });

function checkOption(name: string, option: Option): void {
  if (RESERVED.includes(name) || name in Object.prototype) {
    throw new RangeError(`"${name}" has a meaning of its own, and cannot name an option`);
  }
  checkObject(name, option);
  checkChoice(`${name}.kind`, option.kind, Object.keys(KINDS));
  checkKeys(`key of ${name}`, option, ["kind", "default", "description", ...KINDS[option.kind]]);
  checkText(`${name}.description`, option.description);
  if (option.kind === "number" || option.kind === "integer") {
    checkNumber(`${name}.min`, option.min, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
    checkNumber(`${name}.max`, option.max, option.min, Number.MAX_SAFE_INTEGER);
  } else if (option.kind === "colors" || option.kind === "text" || option.kind === "frames") {
    checkInteger(`${name}.max`, option.max, 1, LONGEST[option.kind]);
  } else if (option.kind === "choice") {
    if (!Array.isArray(option.choices)) refuse(`${name}.choices`, "a list", option.choices);
    for (const choice of option.choices) checkText(`each of ${name}.choices`, choice);
  }
  if (name === "period" && !("min" in option && option.min > 0)) {
    throw new RangeError("period is what repeat counts, so it must be a number with a min above 0");
  }
}

function checkEffect(effect: Effect): void {
  checkKeys("key", effect, ["name", "description", "options", ...FLAGS, ...FUNCTIONS]);
  checkText("description", effect.description);
  for (const key of FLAGS) if (effect[key] !== undefined) checkBoolean(key, effect[key]);
  for (const key of FUNCTIONS) checkCallback(key, effect[key]);
  if (!effect.color === !effect.draw) throw new RangeError("give either color() or draw()");
  for (const name of Object.keys(checkObject("options", effect.options))) {
    checkOption(name, effect.options[name]);
  }
  // The defaults go through the same checks as any value.
  parseOptions(effect, {});
}

/** Checks and freezes an effect. Its functions get their `options` typed from the declarations. */
export function defineEffect<const O extends Options, Name extends string = string>(
  definition: Effect<ValuesOf<O>, O> & { readonly name: Name },
): TypedEffect<Name, O> {
  const effect = definition as Effect;
  checkText("an effect's name", checkObject("an effect", effect).name);
  try {
    checkEffect(effect);
  } catch (error) {
    throw new RangeError(`effect ${quote(effect.name)}: ${messageOf(error)}`, { cause: error });
  }
  return freeze(effect);
}

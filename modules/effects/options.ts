/** From what a caller gave for an effect's options to the values that it draws with. */
import {
  checkBoolean,
  checkInteger,
  checkKeys,
  checkName,
  checkNumber,
  refuse,
} from "../base/check.js";
import { unknownName } from "../base/names.js";
import type { Effect, Option, Values } from "./effect.js";
import { setText } from "./font.js";
import { parseColor } from "./parse-color.js";
import { parseReel } from "./reel.js";

function parseColors(name: string, value: unknown, max: number): Int32Array {
  if (!Array.isArray(value)) return refuse(name, "a list of colours", value);
  if (value.length < 1 || value.length > max) {
    throw new RangeError(`${name} must hold 1 to ${max} colours, not ${value.length}`);
  }
  const colors = new Int32Array(value.length);
  for (let i = 0; i < colors.length; i++) colors[i] = parseColor(`${name}[${i}]`, value[i]);
  return colors;
}

/**
 * The checked value of one option. A number allocates nothing, as a colour either. A long value
 * calls `attend` every few ms.
 */
export function parseOption(
  effect: Effect,
  name: string,
  value: unknown,
  attend?: () => void,
): unknown {
  if (Object.hasOwn(effect.options, name))
    return parseValue(effect.options[name], name, value, attend);
  throw new RangeError(unknownName(`${effect.name} option`, name, Object.keys(effect.options)));
}

/** The same, for a caller that has the option's declaration at hand. */
export function parseValue(
  option: Option,
  name: string,
  value: unknown,
  attend?: () => void,
): unknown {
  switch (option.kind) {
    case "number":
      return checkNumber(name, value, option.min, option.max, option.unit);
    case "color":
      return parseColor(name, value);
    case "integer":
      return checkInteger(name, value, option.min, option.max);
    case "boolean":
      return checkBoolean(name, value);
    case "choice":
      return checkName(name, value, option.choices);
    case "colors":
      return parseColors(name, value, option.max);
    case "text":
      return setText(name, value, option.max, attend);
    case "frames":
      return parseReel(name, value, option.max, attend);
  }
}

/** Every option of the effect: those `given`, checked, and the defaults of the rest. */
export function parseOptions(effect: Effect, given: Readonly<Values>): Values {
  const names = Object.keys(effect.options);
  checkKeys(`${effect.name} option`, given, names);
  const values: Values = {};
  for (const name of names) {
    const value = given[name] === undefined ? effect.options[name].default : given[name];
    values[name] = parseValue(effect.options[name], name, value);
  }
  effect.check?.(values);
  return values;
}

/** Changes one colour of a list in place, such as one of `pixels`. A number allocates nothing. */
export function setListItem(values: Values, name: string, index: number, color: unknown): void {
  const list = values[name];
  if (!(list instanceof Int32Array)) return refuse("option", "a list of colours", name);
  list[checkInteger("index", index, 0, list.length - 1)] = parseColor(name, color);
}

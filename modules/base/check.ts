/** Checks of what callers pass in. Each returns the value, or throws a RangeError with the cure. */
import { findName, quote, unknownName } from "./names.js";

export function refuse(name: string, allowed: string, value: unknown): never {
  const found = value === undefined ? "but is missing" : `not ${quote(value)}`;
  throw new RangeError(`${name} must be ${allowed}, ${found}`);
}

export function checkNumber(
  name: string,
  value: unknown,
  min: number,
  max: number,
  unit?: string,
): number {
  if (typeof value === "number" && value >= min && value <= max) return value;
  return refuse(name, `a number from ${min} to ${max}${unit ? ` ${unit}` : ""}`, value);
}

export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === "number" && value % 1 === 0 && value >= min && value <= max) return value;
  return refuse(name, `a whole number from ${min} to ${max}`, value);
}

export function checkBoolean(name: string, value: unknown): boolean {
  return typeof value === "boolean" ? value : refuse(name, "true or false", value);
}

/** A callback may be left out. */
export function checkCallback(name: string, value: unknown): void {
  if (value !== undefined && typeof value !== "function") refuse(name, "a function", value);
}

export function checkText(name: string, value: unknown, longest = Infinity): string {
  if (typeof value === "string" && value !== "" && value.length <= longest) return value;
  const allowed = longest < Infinity ? `a text of 1 to ${longest} characters` : "a text";
  return refuse(name, allowed, value);
}

/** The index of `value` in `choices`, which is often the field's code. */
export function checkChoice(name: string, value: unknown, choices: readonly unknown[]): number {
  const index = choices.indexOf(value);
  return index >= 0 ? index : refuse(name, `one of ${choices.map(quote).join(", ")}`, value);
}

/** The spelling in `names` of a name given in any letter case. */
export function checkName<T extends string>(what: string, value: unknown, names: readonly T[]): T {
  const found = typeof value === "string" ? findName(value, names) : undefined;
  if (found === undefined) throw new RangeError(unknownName(what, value, names));
  return found;
}

/** The same, as an index. */
export function indexOfName(what: string, value: unknown, names: readonly string[]): number {
  const index = names.indexOf(value as string);
  return index >= 0 ? index : names.indexOf(checkName(what, value, names));
}

export function checkObject(name: string, value: unknown): Record<string, unknown> {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) {
    return value as Record<string, unknown>;
  }
  return refuse(name, "an object", value);
}

/** Refuses a key that is not in `known`, so that a slip is never ignored in silence. */
export function checkKeys(what: string, object: object, known: readonly string[]): void {
  const keys = Object.keys(object);
  for (let i = 0, count = keys.length; i < count; i++) {
    if (!known.includes(keys[i])) throw new RangeError(unknownName(what, keys[i], known));
  }
}

/** The text of anything that was thrown. */
export function messageOf(error: unknown): string {
  if (error instanceof Error) return error.message;
  // Turning any other object into text may throw in its turn.
  return typeof error === "object" ? quote(error) : String(error);
}

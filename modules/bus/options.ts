/** Options as the host's own classes take them: any object will do, and what it inherits counts. */
import { checkKeys, checkObject } from "../base/check.js";

/**
 * Refuses a key that is not in `known`, so that a slip is never ignored in silence. An instance of
 * a class may hold more, since it has a state of its own.
 */
export function checkOptions(what: string, options: object, known: readonly string[]): void {
  const { constructor = Object } = options;
  if (constructor === Object) checkKeys(what, options, known);
}

/** A plain object with those of `keys` that `options` has a value for. A spread would miss some. */
export function pick<T extends object, Key extends keyof T>(
  options: T,
  keys: readonly Key[],
): Pick<T, Key> {
  const picked = {} as Pick<T, Key>;
  for (const key of keys) if (options[key] !== undefined) picked[key] = options[key];
  return picked;
}

/** A copy of `options`, methods and getters included, with `timer` unless it has one. */
export function withTimer<T extends object, Timer>(
  options: T,
  timer: Timer,
): T & { readonly timer: Timer } {
  const given = checkObject("options", options);
  const copy: Record<string, unknown> = {};
  for (let from = given; from && from !== Object.prototype; from = Object.getPrototypeOf(from)) {
    // With them comes `constructor`, by which `checkOptions` knows an instance.
    for (const key of Object.getOwnPropertyNames(from)) copy[key] = given[key];
  }
  copy.timer ??= timer;
  return copy as T & { readonly timer: Timer };
}

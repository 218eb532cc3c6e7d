/** The effects that a robot knows, with all that can be worked out before one is played. */
import { indexOfName, refuse } from "../base/check.js";
import { freeze } from "../base/freeze.js";
import { findName } from "../base/names.js";
import { CLEAR } from "./color.js";
import type { Effect, Values } from "./effect.js";
import { EFFECTS } from "./index.js";
import { parseOptions } from "./options.js";

export interface KnownEffect {
  readonly effect: Effect;
  /** The names of all its options, of those that are a colour, and of those that are a list. */
  readonly keys: readonly string[];
  readonly colors: readonly string[];
  readonly lists: readonly string[];
  readonly defaults: Readonly<Values>;
  /**
   * Whether it can draw a row on a plain array, which XS reads and writes in half the time. Our
   * own effects that stream along a row can: they write only integers, and only within the row.
   */
  readonly plainRows: boolean;
}

/** The three lists have one order. */
export interface EffectTable {
  readonly effects: readonly Effect[];
  readonly names: readonly string[];
  readonly known: readonly KnownEffect[];
}

function study(effect: Effect): KnownEffect {
  const keys = Object.keys(effect.options);
  return {
    effect,
    keys,
    colors: keys.filter((key) => effect.options[key].kind === "color"),
    lists: keys.filter((key) => effect.options[key].kind === "colors"),
    defaults: parseOptions(effect, {}),
    plainRows: EFFECTS.includes(effect) && effect.shapeless === true && !effect.next,
  };
}

function tableOf(known: readonly KnownEffect[]): EffectTable {
  const effects = known.map(({ effect }) => effect);
  return { effects, names: effects.map(({ name }) => name), known };
}

export const BUILT_IN_EFFECTS: EffectTable = freeze(tableOf(EFFECTS.map(study)));

/** The table of exactly these effects. */
export function effectTable(effects: readonly Effect[]): EffectTable {
  if (effects === EFFECTS) return BUILT_IN_EFFECTS;
  return tableOf(effects.map((it) => BUILT_IN_EFFECTS.known[EFFECTS.indexOf(it)] ?? study(it)));
}

/** The built-in effects and a user's own, which replace those of the same name. */
export function withBuiltIn(own: readonly Effect[] | undefined): EffectTable {
  if (own === undefined) return BUILT_IN_EFFECTS;
  if (!Array.isArray(own)) refuse("effects", "a list of effects from defineEffect", own);
  for (const effect of own) {
    if (typeof effect?.name === "string" && effect.options) continue;
    refuse("each of effects", "an effect from defineEffect", effect);
  }
  const names = own.map(({ name }) => name);
  return effectTable(EFFECTS.filter(({ name }) => findName(name, names) === undefined).concat(own));
}

/** The effect of this name, in any letter case. Throws if there is none. */
export function findEffect(name: unknown, { names, known }: EffectTable): KnownEffect {
  return known[indexOfName("effect", name, names)];
}

/** Whether the effect may draw CLEAR with these values. */
export function hasClear({ effect, colors, lists }: KnownEffect, values: Values): boolean {
  for (let i = colors.length; i-- > 0;) {
    if (values[colors[i]] === CLEAR) return true;
  }
  for (let i = lists.length; i-- > 0;) {
    if ((values[lists[i]] as Int32Array).includes(CLEAR)) return true;
  }
  return effect.transparent === true;
}

/** A copy that shares no list with the original, which may lie in flash. */
export function copyValues({ lists }: KnownEffect, values: Readonly<Values>): Values {
  const copy = { ...values };
  for (let i = lists.length; i-- > 0;) copy[lists[i]] = (values[lists[i]] as Int32Array).slice();
  return copy;
}

/** Whether two checked values of one option are alike. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (typeof a !== "object") return a === b;
  // No callback here: XS would allocate what it captures at every call, also for a number.
  const list = a as Int32Array;
  const other = b as Int32Array;
  if (list.length !== other.length) return false;
  for (let i = list.length; i-- > 0;) {
    if (list[i] !== other[i]) return false;
  }
  return true;
}

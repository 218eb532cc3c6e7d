/** One state, warning or show that was given while the robot ran, and what it takes of the room. */
import { checkName, checkText, messageOf, refuse } from "../../base/check.js";
import { freeze } from "../../base/freeze.js";
import { encode } from "../../base/utf8.js";
import { checkAt, type Venue } from "../shows/check.js";
import { type Kind, misplaced, Written } from "../shows/library.js";
import { type Show, SHOW_LIMITS } from "../shows/show.js";

export type DefinitionKind = "state" | "warning" | "show";

export const DEFINITION_KINDS = freeze<readonly DefinitionKind[]>(["state", "warning", "show"]);

/**
 * For all definitions together. The storage must hold the bytes twice during a save. Each value
 * takes a slot while it plays, and each name in a `fallback` is a key that XS never frees.
 */
export const DEFINITION_LIMITS = freeze({ count: 32, bytes: 8000, values: 1200, fallbacks: 128 });

/** Of one definition, which is in the heap three times while it replaces itself. */
export const MOST_VALUES = 600;

/** As deep as a show can be in a line. */
const DEEPEST = 7;

export function checkKind(kind: unknown): DefinitionKind {
  return checkName("kind", kind, DEFINITION_KINDS);
}

/** Its place in the library. */
export function shelfOf(kind: DefinitionKind): Kind {
  return kind === "state" ? "states" : kind === "warning" ? "warnings" : "shows";
}

export function checkTitle(name: unknown): string {
  const text = checkText("name", name, SHOW_LIMITS.name);
  const isPlain = text.trim() === text && Array.from(text).every((it) => it >= " ");
  return isPlain ? text : refuse("name", "free of control characters and outer spaces", text);
}

/** How many values lie within `value`. Refuses what would not come back the same from JSON. */
function countValues(value: unknown, depth: number, attend: Venue["attend"]): number {
  const type = typeof value;
  if (type === "string" || type === "boolean" || value === null || value === undefined) return 0;
  if (Number.isFinite(value)) return 0;
  if (type !== "object" || ArrayBuffer.isView(value)) {
    return refuse("each value of a definition", "one that JSON can hold", value);
  }
  if (depth === DEEPEST) throw new RangeError(`a definition nests deeper than ${DEEPEST}`);
  attend?.();
  const items = Object.values(value as object);
  let count = items.length;
  for (let i = count; i-- > 0;) count += countValues(items[i], depth + 1, attend);
  return count;
}

/** XS cannot stringify an object that lies in flash, and a copy would take as much heap again. */
function jsonOf(value: unknown): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value ?? null);
  if (Array.isArray(value)) return `[${value.map(jsonOf).join()}]`;
  const given = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{${given.map(([key, item]) => `${JSON.stringify(key)}:${jsonOf(item)}`).join()}}`;
}

function check(kind: DefinitionKind, name: string, show: Show, venue: Venue): void {
  checkAt(show, venue);
  const message = misplaced(shelfOf(kind), name, show);
  if (message !== undefined) throw new RangeError(message);
}

export class Definition extends Written {
  readonly kind: DefinitionKind;
  readonly name: string;
  /** Its shares of the limits. */
  readonly bytes: number;
  readonly values: number;
  readonly fallbacks: number;
  /** Why this firmware cannot play it. Only one that another firmware has saved can have that. */
  declare fault?: string;

  private constructor(kind: DefinitionKind, name: string, show: Show, values: number) {
    super(jsonOf(show), typeof show.next === "string" ? show.next : undefined);
    this.kind = kind;
    this.name = name;
    this.bytes = encode(this.line).length;
    this.values = values;
    this.fallbacks = Object.keys(show.fallback ?? {}).length;
  }

  /** Throws for a bad one. A state may lead to itself. */
  static of(kind: DefinitionKind, name: string, show: Show, venue: Venue): Definition {
    checkTitle(name);
    const values = countValues(show, 0, venue.attend);
    if (values > MOST_VALUES) {
      throw new RangeError(`the definition holds more than ${MOST_VALUES} values`);
    }
    const stateNames = kind === "state" ? venue.stateNames?.concat(name) : venue.stateNames;
    check(kind, name, show, { ...venue, stateNames });
    return new Definition(kind, name, show, values);
  }

  /** Throws only if `line` is none of ours. Whether its `next` exists is left open. */
  static ofLine(line: string, venue: Venue): Definition {
    const [word, title, text] = line.split("\t");
    const kind = checkKind(word);
    const name = checkTitle(title);
    const show = JSON.parse(text) as Show;
    const definition = new Definition(kind, name, show, countValues(show, 0, venue.attend));
    try {
      check(kind, name, show, { ...venue, stateNames: undefined });
    } catch (error) {
      definition.fault = messageOf(error).split("\n", 1)[0];
    }
    return definition;
  }

  /** As it is stored. */
  get line(): string {
    return `${this.kind}\t${this.name}\t${this.text}\n`;
  }
}

export function totalOf(all: readonly Definition[], key: "bytes" | "values" | "fallbacks"): number {
  return all.reduce((sum, definition) => sum + definition[key], 0);
}

export function checkRoom(all: readonly Definition[]): void {
  const check = (needed: number, most: number, what: string): void => {
    if (needed <= most) return;
    throw new RangeError(
      `that makes ${needed} ${what}, and there is room for ${most}; shorten it, or forget another`,
    );
  };
  check(all.length, DEFINITION_LIMITS.count, "definitions");
  check(totalOf(all, "bytes"), DEFINITION_LIMITS.bytes, "bytes of definitions");
  check(totalOf(all, "values"), DEFINITION_LIMITS.values, "values in definitions");
  check(totalOf(all, "fallbacks"), DEFINITION_LIMITS.fallbacks, "fallbacks in definitions");
}

import {
  checkBoolean,
  checkInteger,
  checkName,
  checkNumber,
  checkObject,
  messageOf,
  refuse,
} from "../../base/check.js";
import type { Path, Problem } from "../../base/file-error.js";
import { findName, nearestName, quote, unknownName } from "../../base/names.js";

const LONGEST_NAME = 40;

/** The number in a text such as "21" or "0x3A". Anything else comes back as it is. */
export function numeric(value: unknown): unknown {
  if (typeof value !== "string" || value.trim() === "") return value;
  const number = Number(value);
  return Number.isFinite(number) ? number : value;
}

/**
 * One value of a file that a person wrote, and its place there. A reader notes what is wrong and
 * returns undefined, so that one pass finds every mistake.
 */
export class Field {
  readonly value: unknown;
  readonly path: Path;
  readonly #problems: Problem[];
  readonly #warnings: Problem[];

  constructor(value: unknown, problems: Problem[], path: Path = [], warnings: Problem[] = []) {
    this.value = value ?? undefined;
    this.path = path;
    this.#problems = problems;
    this.#warnings = warnings;
  }

  get given(): boolean {
    return this.value !== undefined;
  }

  /** The key that this value stands under, for messages. */
  get key(): string {
    const keys = this.path.filter((step) => typeof step === "string");
    return keys[keys.length - 1] ?? "the file's content";
  }

  /** Another value at the same place. */
  with(value: unknown): Field {
    return new Field(value, this.#problems, this.path, this.#warnings);
  }

  or(fallback: unknown): Field {
    return this.given ? this : this.with(fallback);
  }

  fail(message: string): undefined {
    this.#problems.push({ path: this.path, message });
    return undefined;
  }

  /** Notes what is allowed, but may not do what its author expects. */
  warn(message: string): undefined {
    this.#warnings.push({ path: this.path, message });
    return undefined;
  }

  /** Runs a check that throws, and notes what it threw. */
  check<T>(read: (name: string, value: unknown) => T): T | undefined {
    try {
      return read(this.key, this.value);
    } catch (error) {
      return this.fail(messageOf(error));
    }
  }

  number(min: number, max: number, unit?: string): number | undefined {
    return this.check((name, value) => checkNumber(name, numeric(value), min, max, unit));
  }

  integer(min: number, max: number): number | undefined {
    return this.check((name, value) => checkInteger(name, numeric(value), min, max));
  }

  /** `usual` when it is left out or wrong. */
  flag(usual = false): boolean {
    const word = typeof this.value === "string" && findName(this.value.trim(), ["true", "false"]);
    if (word) return word === "true";
    return this.or(usual).check(checkBoolean) ?? usual;
  }

  choice<T extends string>(names: readonly T[], what = this.key): T | undefined {
    return this.check((_, value) =>
      checkName(what, typeof value === "string" ? value.trim() : value, names),
    );
  }

  /** A name in any script. Brackets are kept for ranges, and control codes would reach terminals. */
  name(): string | undefined {
    return this.check((key, value) => {
      const name = typeof value === "string" ? value.trim() : "";
      const characters = Array.from(name);
      if (name === "" || characters.length > LONGEST_NAME) {
        refuse(key, `a text of 1 to ${LONGEST_NAME} characters`, value);
      }
      if (characters.some((c) => c < " " || (c >= "\x7f" && c < "\xa0") || "[]".includes(c))) {
        refuse(key, "a text without square brackets or control characters", value);
      }
      return name;
    });
  }

  /** The items of a list; none when it is left out or wrong. */
  list(most: number): Field[] {
    const value = this.value ?? [];
    if (!Array.isArray(value)) this.fail(`${this.key} must be a list in [ ], not ${quote(value)}`);
    else if (value.length <= most) return Array.from(value, (item, i) => this.child(i, item));
    else this.fail(`${this.key} may have at most ${most} entries, not ${value.length}`);
    return [];
  }

  /** As `list`, for one that must have an entry, of which `example` shows the form. */
  entries(most: number, example: string): Field[] {
    const { value = [] } = this;
    if (Array.isArray(value) && value.length === 0) {
      this.fail(`${this.key} needs at least one entry, such as ${example}`);
    }
    return this.list(most);
  }

  /** As `list`, where a value on its own is a list of one. */
  some(most: number): Field[] {
    return this.given && !Array.isArray(this.value) ? [this] : this.list(most);
  }

  /** A field for each of `keys`, which the file may spell in any letter case. */
  object<K extends string>(keys: readonly K[]): Record<K, Field> | undefined {
    const isItem = typeof this.path[this.path.length - 1] === "number";
    const object = this.check((name, value) =>
      checkObject(isItem ? `each entry of ${name}` : name, value),
    );
    if (object === undefined) return undefined;
    const fields = {} as Record<K, Field>;
    const slips: [string, Field][] = [];
    for (const written of Object.keys(object)) {
      const field = this.child(written, object[written]);
      const key = findName(written.trim(), keys);
      if (key === undefined) slips.push([written, field]);
      else if (key in fields) field.fail(`"${key}" is given twice, in two spellings; keep one`);
      else fields[key] = field;
    }
    for (const [written, field] of slips) {
      field.fail(unknownName("key", written, keys));
      // Read it as what was meant, or one slip would also show as a missing key.
      const meant = nearestName(written, keys) as K | undefined;
      if (meant !== undefined) fields[meant] ??= field;
    }
    for (const key of keys) fields[key] ??= this.child(key, undefined);
    return fields;
  }

  private child(step: string | number, value: unknown): Field {
    return new Field(value, this.#problems, [...this.path, step], this.#warnings);
  }
}

/** Things that a file names, and refers to by name in any letter case. */
export class Named<T> {
  /** Set when a mistake has left names unknown: a reference cannot then be judged. */
  incomplete = false;
  readonly #what: string;
  readonly #names: string[] = [];
  readonly #items: (T | undefined)[] = [];

  constructor(what: string) {
    this.#what = what;
  }

  get all(): readonly string[] {
    return this.#names;
  }

  has(name: string): boolean {
    return findName(name, this.#names) !== undefined;
  }

  /** `item` is undefined for a thing with a mistake: references to it then fail in silence. */
  add(field: Field, name: string, item: T | undefined): void {
    if (this.has(name)) {
      return field.fail(`there is already a ${this.#what} named ${quote(name)}; rename one`);
    }
    this.#names.push(name);
    this.#items.push(item);
  }

  find(field: Field): T | undefined {
    if (this.incomplete) return undefined;
    const name = field.choice(this.#names, this.#what);
    return name === undefined ? undefined : this.#items[this.#names.indexOf(name)];
  }
}

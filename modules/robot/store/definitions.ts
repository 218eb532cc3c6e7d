import { checkName, indexOfName } from "../../base/check.js";
import { copyOf } from "../../base/copy.js";
import { findName, quote, sameName } from "../../base/names.js";
import type { Director } from "../shows/director.js";
import { type Library, pieceNamed, type Shelf } from "../shows/library.js";
import { showOf } from "../shows/score.js";
import { PREVIOUS, type Show } from "../shows/show.js";
import { checkKind, checkRoom, Definition, type DefinitionKind, shelfOf } from "./definition.js";

/** A definition takes the place of its namesake. */
function stock(base: Shelf, kind: DefinitionKind, all: readonly Definition[]): Shelf {
  const own = all.filter((definition) => definition.kind === kind);
  if (own.length === 0) return base;
  const names = base.names.slice();
  const pieces = base.pieces.slice();
  for (const definition of own) {
    const name = findName(definition.name, names);
    pieces[name === undefined ? names.push(definition.name) - 1 : names.indexOf(name)] = definition;
  }
  return { names, pieces };
}

function leadsNowhere({ next }: Definition, { states }: Library): boolean {
  return next !== undefined && !sameName(next, PREVIOUS) && !findName(next, states.names);
}

/** Leaves out those that cannot play, and those that lead to one of them. */
function libraryWith(base: Library, all: readonly Definition[]): Library {
  let sound = all.filter(({ fault }) => fault === undefined);
  for (;;) {
    const library = {
      states: stock(base.states, "state", sound),
      warnings: stock(base.warnings, "warning", sound),
      shows: stock(base.shows, "show", sound),
    };
    const left = sound.filter((definition) => !leadsNowhere(definition, library));
    if (left.length === sound.length) return library;
    sound = left;
  }
}

/** The definitions, laid over the library that the firmware was built with. */
export class Definitions {
  /** In the order in which they were first defined. */
  all: readonly Definition[] = [];
  /** Set by each change, for a save to clear. */
  changed = false;
  private readonly director: Director;
  private readonly base: Library;

  constructor(director: Director) {
    this.director = director;
    this.base = director.library;
  }

  define(kind: DefinitionKind, name: string, show: Show): void {
    kind = checkKind(kind);
    const { library, venue } = this.director;
    const old = typeof name === "string" ? this.find(kind, name) : undefined;
    if (typeof name === "string") {
      name = old?.name ?? findName(name, library[shelfOf(kind)].names) ?? name;
    }
    const made = Definition.of(kind, name, show, venue);
    if (made.text === old?.text) return;
    this.set(old ? this.all.map((it) => (it === old ? made : it)) : this.all.concat(made));
  }

  /** Also what the firmware was built with, and what it cannot play. */
  read(kind: DefinitionKind, name: string): Show {
    kind = checkKind(kind);
    const own = typeof name === "string" ? this.find(kind, name) : undefined;
    if (own) return own.read();
    const shelf = this.director.library[shelfOf(kind)];
    return copyOf(showOf(pieceNamed(shelf, checkName(kind, name, shelf.names))));
  }

  forget(kind: DefinitionKind, name: string): void {
    kind = checkKind(kind);
    const own = this.all.filter((definition) => definition.kind === kind);
    const names = own.map((definition) => definition.name);
    const gone = own[indexOfName(`defined ${kind}`, name, names)];
    const rest = this.all.filter((definition) => definition !== gone);
    const library = libraryWith(this.base, rest);
    const needy = rest.find((it) => !this.faultOf(it) && leadsNowhere(it, library));
    if (needy) {
      const cure = "change or forget that one first";
      throw new RangeError(`the ${needy.kind} ${quote(needy.name)} leads to it; ${cure}`);
    }
    this.set(rest);
  }

  /** Takes these in place of all others. If it throws, nothing has changed. */
  set(all: readonly Definition[]): void {
    checkRoom(all);
    this.director.revise(libraryWith(this.base, all));
    this.changed ||= all.length + this.all.length > 0;
    this.all = all;
  }

  find(kind: DefinitionKind, name: string): Definition | undefined {
    return this.all.find((it) => it.kind === kind && sameName(it.name, name));
  }

  /** Why one is left out of the library, if it is. */
  faultOf(definition: Definition): string | undefined {
    if (definition.fault !== undefined) return definition.fault;
    if (!leadsNowhere(definition, this.director.library)) return undefined;
    return `it leads to the state ${quote(definition.next)}, which is missing`;
  }
}

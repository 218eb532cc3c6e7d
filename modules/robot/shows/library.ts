/** The states, warnings and shows that a robot knows: the built-in ones, and its owner's. */
import { checkObject } from "../../base/check.js";
import { FileError, type Problem } from "../../base/file-error.js";
import { freeze } from "../../base/freeze.js";
import { findName, quote, sameName } from "../../base/names.js";
import { BUILT_IN_EFFECTS, type EffectTable } from "../../effects/table.js";
import { checkAt, type Venue } from "./check.js";
import { recast, Score, scoresOf, showOf } from "./score.js";
import { PREVIOUS, type Show } from "./show.js";
import { STATES } from "./states.js";
import { WARNINGS } from "./warnings.js";

/** By name. `scoresOf` makes scores of shows. */
export type Pieces = Readonly<Record<string, Show | Score>>;

/** A checked show as its JSON, which takes no slots until it plays. */
export class Written {
  readonly text: string;
  readonly next: string | undefined;

  constructor(text: string, next: string | undefined) {
    this.text = text;
    this.next = next;
  }

  read(): Show {
    return JSON.parse(this.text) as Show;
  }
}

/** The two lists have one order. */
export interface Shelf {
  readonly names: readonly string[];
  readonly pieces: readonly (Show | Score | Written)[];
}

export type Kind = "states" | "warnings" | "shows";
export type Library = Readonly<Record<Kind, Shelf>>;

/** Ready to play. `name` is spelt as on the shelf. */
export function pieceNamed({ names, pieces }: Shelf, name: string): Show | Score {
  const piece = pieces[names.indexOf(name)];
  return piece instanceof Written ? piece.read() : piece;
}

/** The state that a piece leads to, if any. */
export function nextOf({ names, pieces }: Shelf, name: string | undefined): string | undefined {
  const piece = name === undefined ? undefined : pieces[names.indexOf(name)];
  return piece instanceof Score ? piece.show.next : piece?.next;
}

/** Whether a name means something else on the second shelf, or nothing. */
export function differs(name: string, before: Shelf, after: Shelf): boolean {
  return before.pieces[before.names.indexOf(name)] !== after.pieces[after.names.indexOf(name)];
}

function shelfOf(pieces: Pieces): Shelf {
  return { names: Object.keys(pieces), pieces: Object.values(pieces) };
}

const BUILT_IN: Library = freeze({
  states: shelfOf(scoresOf(STATES, BUILT_IN_EFFECTS, true)),
  warnings: shelfOf(scoresOf(WARNINGS, BUILT_IN_EFFECTS)),
  shows: shelfOf({}),
});
const KINDS = freeze(["states", "warnings", "shows"]);

/** A score that was resolved with effects which this robot has replaced counts as its show. */
function suited<T>(piece: T | Score, effects: EffectTable): T | Show | Score {
  if (!(piece instanceof Score)) return piece;
  if (piece.generic) return recast(piece, effects);
  const has = (effect: unknown): boolean => effects.known.some((it) => it.effect === effect);
  return piece.cues.every(({ plan }) => !plan || has(plan.known.effect)) ? piece : piece.show;
}

/** "Idle" replaces "idle", and takes its spelling. */
function merge(kind: Kind, given: Pieces | undefined, effects: EffectTable): Shelf {
  const builtIn = BUILT_IN[kind];
  if (given === undefined && effects === BUILT_IN_EFFECTS) return builtIn;
  const names = builtIn.names.slice();
  const pieces = builtIn.pieces.slice();
  for (const name of Object.keys(checkObject(kind, given === undefined ? {} : given))) {
    const replaced = findName(name, builtIn.names);
    const index = replaced === undefined ? names.push(name) - 1 : names.indexOf(replaced);
    pieces[index] = (given as Pieces)[name];
  }
  return { names, pieces: pieces.map((piece) => suited(piece, effects)) };
}

/** What is wrong with a sound show in this place, if anything. */
export function misplaced(kind: Kind, name: string, show: Show): string | undefined {
  if (kind === "states" && sameName(name, PREVIOUS)) {
    return `"${PREVIOUS}" means the mood before; choose another name`;
  }
  if (kind === "warnings" && show.next !== undefined) {
    return "a warning stays until it is cleared, so it has no next";
  }
  return undefined;
}

function problemsOf(kind: Kind, given: Pieces, venue: Venue): Problem[] {
  const problems: Problem[] = [];
  const spellings = new Map<string, string>();
  for (const name of Object.keys(given)) {
    const first = spellings.get(name.toLowerCase());
    if (first === undefined) spellings.set(name.toLowerCase(), name);
    try {
      const show = showOf(checkAt(showOf(given[name]), venue));
      const twice = first && `there is already one named ${quote(first)}; rename one`;
      const message = twice ?? misplaced(kind, name, show);
      if (message !== undefined) problems.push({ path: [kind, name], message });
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      for (const { path, message } of error.problems) {
        problems.push({ path: [kind, name, ...path], message });
      }
    }
  }
  return problems;
}

/** Throws a FileError whose paths begin with the kind and the name, as in `states.idle.steps`. */
export function buildLibrary(
  given: Partial<Record<Kind, Pieces>>,
  venue: Omit<Venue, "stateNames">,
): Library {
  const { effects } = venue;
  if (effects === BUILT_IN_EFFECTS && KINDS.every((it) => given[it] === undefined)) return BUILT_IN;
  const library = {
    states: merge("states", given.states, effects),
    warnings: merge("warnings", given.warnings, effects),
    shows: merge("shows", given.shows, effects),
  };
  const whole = { ...venue, stateNames: library.states.names };
  const problems = KINDS.flatMap((kind) => problemsOf(kind, given[kind] ?? {}, whole));
  if (problems.length > 0) throw new FileError(problems);
  return library;
}

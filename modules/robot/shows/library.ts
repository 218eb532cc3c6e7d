/** The states, warnings and shows that a robot knows: the built-in ones, and its owner's. */
import { checkObject } from "../../base/check.js";
import { FileError, type Problem } from "../../base/file-error.js";
import { freeze } from "../../base/freeze.js";
import { findName, quote, sameName } from "../../base/names.js";
import type { Stage } from "../../engine/types.js";
import { checkOnStage } from "./check.js";
import { PREVIOUS, type Shows } from "./show.js";
import { STATES } from "./states.js";
import { WARNINGS } from "./warnings.js";

export interface Library {
  readonly states: Shows;
  readonly warnings: Shows;
  readonly shows: Shows;
}

const BUILT_IN: Library = freeze({ states: STATES, warnings: WARNINGS, shows: {} });
const KINDS = freeze(["states", "warnings", "shows"]);

/** "Idle" replaces "idle", and takes its spelling. */
function merge(kind: keyof Library, given: Shows | undefined): Shows {
  const builtIn = BUILT_IN[kind];
  if (given === undefined) return builtIn;
  checkObject(kind, given);
  const names = Object.keys(builtIn);
  const added = Object.keys(given).map((name) => [findName(name, names) ?? name, given[name]]);
  return Object.fromEntries([...Object.entries(builtIn), ...added]);
}

/** What is wrong with a sound show in this place, if anything. */
function misplaced(kind: keyof Library, name: string, given: Shows): string | undefined {
  const first = findName(name, Object.keys(given));
  if (first !== name) return `there is already one named ${quote(first)}; rename one`;
  if (kind === "states" && sameName(name, PREVIOUS)) {
    return `"${PREVIOUS}" means the mood before; choose another name`;
  }
  if (kind === "warnings" && given[name].next !== undefined) {
    return "a warning stays until it is cleared, so it has no next";
  }
  return undefined;
}

/** Throws a FileError whose paths begin with the kind and the name, as in `states.idle.steps`. */
export function buildLibrary(stage: Stage, given: Partial<Library>): Library {
  if (KINDS.every((kind) => given[kind] === undefined)) return BUILT_IN;
  const library = {
    states: merge("states", given.states),
    warnings: merge("warnings", given.warnings),
    shows: merge("shows", given.shows),
  };
  const problems: Problem[] = [];
  for (const kind of KINDS) {
    const shows = given[kind] ?? {};
    for (const name of Object.keys(shows)) {
      try {
        checkOnStage(shows[name], stage, Object.keys(library.states));
        const message = misplaced(kind, name, shows);
        if (message !== undefined) problems.push({ path: [kind, name], message });
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        for (const { path, message } of error.problems) {
          problems.push({ path: [kind, name, ...path], message });
        }
      }
    }
  }
  if (problems.length > 0) throw new FileError(problems);
  return library;
}

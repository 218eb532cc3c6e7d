/** From a draft's text to the designs in it, and to what this robot has against them. */
import { FileError, type Path, type Problem } from "../../../modules/base/file-error.js";
import { findName, quote } from "../../../modules/base/names.js";
import type { Values } from "../../../modules/effects/effect.js";
import { effectTable } from "../../../modules/effects/table.js";
import { checkAt, type Venue } from "../../../modules/robot/shows/check.js";
import { misplaced } from "../../../modules/robot/shows/library.js";
import { type Show, type ShowsFile, withoutSchema } from "../../../modules/robot/shows/show.js";
import { type DefinitionKind, shelfOf } from "../../../modules/robot/store/definition.js";
import { InputError, TextError, type TextProblem } from "../../shared/text/input-error.js";
import { type Json, parseJson } from "../../shared/text/json.js";
import { type Profile, zoneNames } from "../link/introduce.js";
import type { Draft } from "./drafts.js";

/** A show's outline, whose values may be wrong. */
export interface Sketch extends Values {
  readonly steps: readonly Values[];
}

/** One state, warning or show. */
export interface Piece {
  readonly name: string;
  readonly path: Path;
  /** Absent if it has not even the outline of a show. Then only its JSON can mend it. */
  readonly sketch?: Sketch;
  /** Their paths begin at the piece. */
  readonly problems: readonly Problem[];
  /** If it has no problems. Without the keys for readers, which would take room on the wire. */
  readonly show?: Show;
}

export interface Review {
  readonly kind: DefinitionKind;
  /** Whether it holds shows by name, as a states file does. */
  readonly many: boolean;
  readonly pieces: readonly Piece[];
  /** What a `next` may name: the robot's states, and the file's. */
  readonly states: readonly string[];
  /** But for a lack of steps, which is how each new piece begins. */
  readonly problems: readonly TextProblem[];
}

function isObject(value: unknown): value is Values {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isSketch(value: unknown): value is Sketch {
  return isObject(value) && Array.isArray(value.steps) && value.steps.every(isObject);
}

/** A show's `version` and `steps` are no objects, unlike states that might have those names. */
function holdsMany(value: unknown): value is Values {
  if (!isObject(value)) return false;
  const isSetting = (key: string): boolean => key in value && !isObject(value[key]);
  return !isSetting("version") && !isSetting("steps");
}

function problemsOf(value: unknown, name: string, kind: DefinitionKind, venue: Venue): Problem[] {
  try {
    checkAt(value, venue);
  } catch (error) {
    if (error instanceof FileError) return [...error.problems];
    throw error;
  }
  const message = misplaced(shelfOf(kind), name, value as Show);
  return message === undefined ? [] : [{ path: [], message }];
}

/** As the command line names a file of one show. */
function nameOf({ value, file }: Json): string {
  const { name } = Object(value);
  return typeof name === "string" ? name : file.replace(/.*\//, "").replace(/\.[^.]*$/, "");
}

function reviewJson(json: Json, draft: Draft, robot: Profile, fixedName?: string): Review {
  const { value } = json;
  const many = fixedName === undefined && holdsMany(value);
  const kind = draft.kind ?? (many ? "state" : "show");
  const entries = many
    ? Object.entries(withoutSchema(value as ShowsFile))
    : [[fixedName ?? nameOf(json), value] as const];
  const names = entries.map(([name]) => name);
  const venue = {
    effects: effectTable(robot.effects),
    zoneNames: zoneNames(robot.catalog),
    stateNames: [...new Set([...robot.catalog.states, ...(kind === "state" ? names : [])])],
  };
  const pieces = entries.map(([name, given], index): Piece => {
    const problems = problemsOf(given, name, kind, venue);
    const twin = findName(name, names.slice(0, index));
    if (twin) problems.push({ path: [], message: `there is already one named ${quote(twin)}` });
    const show = { ...(given as Show), $schema: undefined, description: undefined };
    const sketch = isSketch(given) ? given : undefined;
    const path = many ? [name] : [];
    return { name, path, sketch, problems, show: problems.length > 0 ? undefined : show };
  });
  const problems = pieces.flatMap(({ path, sketch, problems }) =>
    problems
      .filter((it) => it.path[0] !== "steps" || sketch?.steps.length !== 0)
      .map((it) => json.locate({ ...it, path: [...path, ...it.path] })),
  );
  return { kind, many, pieces, states: venue.stateNames, problems };
}

/** `fixedName` is what a project calls a file of one show. */
export function review(draft: Draft, robot: Profile, fixedName?: string): Review {
  try {
    return reviewJson(parseJson(draft.text, draft.name), draft, robot, fixedName);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const whole = [{ line: 1, column: 1, message: error.message }];
    const problems = error instanceof TextError ? error.problems : whole;
    return { kind: draft.kind ?? "show", many: false, pieces: [], states: [], problems };
  }
}

/** Why a piece cannot be played or kept. */
export function objectionTo({ name, sketch, problems }: Piece): string {
  if (sketch?.steps.length === 0) return `${quote(name)} has no step yet: add one with a row's +.`;
  return `${quote(name)} has a mistake: ${problems[0].message}`;
}

/** A show as it is played: its steps checked and resolved, in order of time. */
import {
  checkBoolean,
  checkInteger,
  checkKeys,
  checkNumber,
  checkObject,
  checkText,
} from "../../base/check.js";
import { freeze } from "../../base/freeze.js";
import { findName } from "../../base/names.js";
import { type EffectTable, findEffect } from "../../effects/table.js";
import { checkFade, parsePlan, PLACE_KEYS, type Plan } from "../../engine/request.js";
import { type PlayStep, type Show, SHOW_LIMITS, type Step } from "./show.js";

const PLAY_STEP_KEYS = freeze(PLACE_KEYS.concat("at", "stop"));
const SHAPED_STEP_KEYS = freeze(PLAY_STEP_KEYS.concat("matrix"));
const STOP_STEP_KEYS = freeze([
  "at",
  "stop",
  "priority",
  "fade",
  "matrix",
  "zone",
  "effect",
  "onDone",
]);

/** One step, resolved. It names no board, so it can lie in flash. */
export interface Cue {
  readonly at: number;
  readonly zone: string;
  /** For a board without that zone: the one to use instead, or null to leave the step out. */
  readonly fallback: string | null | undefined;
  /** Added to the show's. */
  readonly priority: number | undefined;
  readonly fade: number | undefined;
  /** Absent in a step that stops. */
  readonly plan: Plan | undefined;
  /** Whether it is only for matrices, or only for other zones. Absent in a step for both. */
  readonly matrix?: boolean;
}

/** The cue as it is on a board that has no matrix: nothing, or one for any zone. */
function withoutMatrix(cue: Cue): Cue[] {
  if (cue.matrix === undefined) return [cue];
  return cue.matrix ? [] : [{ ...cue, matrix: undefined }];
}

/** A show with its cues. Whoever holds only the show resolves each step when it is played. */
export class Score {
  readonly show: Show;
  readonly cues: readonly Cue[];
  /** Whether it is a built-in mood, which keeps off the zones that stay out of `all`. */
  readonly generic: boolean;
  /** A built-in mood's cues for a board without a matrix, so that faces cost it nothing. */
  declare readonly faceless?: readonly Cue[];

  constructor(show: Show, cues: readonly Cue[], generic = false) {
    this.show = show;
    this.cues = inOrder(cues);
    this.generic = generic;
    if (generic) this.faceless = this.cues.flatMap(withoutMatrix);
  }
}

export function showOf(piece: Show | Score): Show {
  return piece instanceof Score ? piece.show : piece;
}

export function timeOf(step: Step | Cue): number {
  return step.at ?? 0;
}

/** By time, and as they were written among equals. */
export function inOrder<T extends Step | Cue>(steps: readonly T[]): readonly T[] {
  for (let i = 1; i < steps.length; i++) {
    if (timeOf(steps[i]) < timeOf(steps[i - 1])) {
      return steps.slice().sort((a, b) => timeOf(a) - timeOf(b));
    }
  }
  return steps;
}

function fallbackOf({ fallback }: Show, zone: unknown): Cue["fallback"] {
  if (!fallback || typeof zone !== "string") return undefined;
  const name = findName(zone, Object.keys(fallback));
  return name === undefined ? undefined : fallback[name];
}

/** Whether a step's effect has an option named `matrix`, which then takes that key. */
function takesMatrix({ stop, effect }: Record<string, unknown>, effects: EffectTable): boolean {
  return stop === undefined && findEffect(effect, effects).keys.includes("matrix");
}

/**
 * Checks one step, but for its zone, which needs a board. What it throws names the key at fault as
 * `key`, where there is one.
 */
export function cueOf(given: unknown, show: Show, effects: EffectTable, attend?: () => void): Cue {
  let key: string | undefined;
  try {
    const step = checkObject("a step", given);
    const { priority, fade, stop } = step;
    key = "at";
    const at = step.at === undefined ? 0 : checkNumber(key, step.at, 0, SHOW_LIMITS.longest, "ms");
    if (at >= (show.length ?? Infinity)) {
      throw new RangeError(`at ${at} is never reached: the show's length is ${show.length}`);
    }
    key = "priority";
    const most = SHOW_LIMITS.stepPriority;
    if (priority !== undefined) checkInteger(key, priority, -most, most);
    key = "onDone";
    if (step.onDone !== undefined) throw new RangeError("onDone goes with the show, not a step");
    key = "fade";
    if (fade !== undefined) checkFade(fade);
    if (stop !== undefined) {
      key = undefined;
      if (step.zone !== undefined || step.effect !== undefined) {
        throw new RangeError('a step either plays or stops; to stop, write "stop": "<zone>" alone');
      }
      checkKeys("key", step, STOP_STEP_KEYS);
      key = "stop";
      checkText(key, stop);
    }
    const zone = (stop ?? step.zone) as string;
    key = "effect";
    const isShaped = "matrix" in step && !takesMatrix(step, effects);
    const others = isShaped ? SHAPED_STEP_KEYS : PLAY_STEP_KEYS;
    const plan = stop === undefined ? parsePlan(step, effects, others, attend) : undefined;
    const cue = { at, zone, fallback: fallbackOf(show, zone), priority, fade, plan } as Cue;
    if (!isShaped || step.matrix === undefined) return cue;
    key = "matrix";
    return { ...cue, matrix: checkBoolean(key, step.matrix) };
  } catch (error) {
    const fault = error as RangeError & { key?: string };
    fault.key ??= key;
    throw fault;
  }
}

/**
 * A built-in mood for a robot that has replaced some effects. A step takes the robot's own where
 * that has the step's options, and else keeps the built-in one: a namesake must not break the mood.
 */
export function recast(score: Score, effects: EffectTable): Score {
  const steps = inOrder(score.show.steps);
  const cues = score.cues.map((cue, i) => {
    if (!cue.plan || effects.known.includes(cue.plan.known)) return cue;
    try {
      return { ...cue, plan: parsePlan(steps[i] as PlayStep, effects, SHAPED_STEP_KEYS) };
    } catch {
      return cue;
    }
  });
  return cues.every((cue, i) => cue === score.cues[i]) ? score : new Score(score.show, cues, true);
}

/** Resolves sound shows ahead of time. In a preloaded module, the result lies in flash. */
export function scoresOf(
  shows: Readonly<Record<string, Show>>,
  effects: EffectTable,
  generic = false,
): Readonly<Record<string, Score>> {
  const scores = Object.entries(shows).map(([name, show]) => {
    const cues = show.steps.map((step) => cueOf(step, show, effects));
    return [name, new Score(show, cues, generic)];
  });
  return freeze(Object.fromEntries(scores));
}

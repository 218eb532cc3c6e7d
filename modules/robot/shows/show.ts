import { freeze } from "../../base/freeze.js";
import type { PlayRequest } from "../../engine/types.js";

/** Plays an effect. Its `priority` is added to the show's. */
export interface PlayStep extends PlayRequest {
  /** In ms from the start of the show, or of each loop. 0 by default. */
  at?: number;
  /**
   * True to play only on those of its zones that are a matrix, and false only on the others. (It has
   * no narrower type, because an effect may have an option of this name, which then takes the key.)
   */
  matrix?: unknown;
  onDone?: never;
  stop?: never;
}

/** Stops what the show itself plays on the zone `stop`: at `priority`, or at all of them. */
export interface StopStep {
  at?: number;
  stop: string;
  matrix?: boolean;
  priority?: number;
  fade?: number;
}

export type Step = PlayStep | StopStep;

/** A sequence of steps, as plain JSON. States and warnings are shows too. Times are in ms. */
export interface Show {
  readonly $schema?: string;
  /** 1. It has no narrower type, so that an imported JSON file fits. */
  readonly version: number;
  readonly name?: string;
  readonly description?: string;
  readonly steps: readonly Readonly<Step>[];
  /** When it ends, or starts again. Without it, a show ends when all that it plays has ended. */
  readonly length?: number;
  /** How many times it runs; true for ever. */
  readonly loop?: boolean | number;
  /** The cross-fade into the show, and out of it. */
  readonly fade?: number;
  readonly priority?: number;
  /** The state that follows, or "previous" for the mood before. */
  readonly next?: string;
  /** For a zone that a board may lack: the zone to use instead, or null to leave its steps out. */
  readonly fallback?: Readonly<Record<string, string | null>>;
}

export type Shows = Readonly<Record<string, Show>>;

/** As a file holds them, which may name its schema. */
export type ShowsFile = Shows | { readonly $schema: string };

export function withoutSchema(file: ShowsFile): Shows {
  if (typeof file?.$schema !== "string") return file as Shows;
  return Object.fromEntries(Object.entries(file).filter(([name]) => name !== "$schema"));
}

/** As `next`: back to the mood before. */
export const PREVIOUS = "previous";

/**
 * For one that names no priority of its own. A show lies above the mood, whose later steps would
 * otherwise cut into it.
 */
export const USUAL_PRIORITY = freeze({ state: 0, show: 10, warning: 900 });

/** The two priorities add up to no more than the engine takes. */
export const SHOW_LIMITS = freeze({
  steps: 256,
  shortest: 10,
  longest: 86_400_000,
  priority: 950,
  stepPriority: 50,
  name: 40,
});

import {
  checkBoolean,
  checkCallback,
  checkKeys,
  checkName,
  checkObject,
  messageOf,
} from "../../base/check.js";
import { type Clock, Deadline } from "../../base/clock.js";
import { freeze } from "../../base/freeze.js";
import { findName, quote, sameName } from "../../base/names.js";
import { SHOW } from "../../engine/precedence.js";
import { checkDuration, checkFade } from "../../engine/request.js";
import type { Stage } from "../../engine/stage.js";
import type { Ending } from "../../engine/types.js";
import { checkAt, type Venue } from "./check.js";
import { buildLibrary, type Kind, type Library, pieceNamed, type Pieces } from "./library.js";
import { Mood, type MoodListener } from "./mood.js";
import { RaisedWarnings } from "./raised.js";
import { Run } from "./run.js";
import { type Score, showOf } from "./score.js";
import { PREVIOUS, type Show, USUAL_PRIORITY } from "./show.js";

export type DirectorEvent =
  /** A state or show has run out and led to this state; null when there was no mood before. */
  | { readonly event: "state"; readonly name: string | null }
  /** A step or an `onDone` threw. Everything else goes on. */
  | { readonly event: "error"; readonly error: string };

/** States, warnings and shows add to the built-in ones, or replace them. They are not copied. */
export interface DirectorOptions extends Partial<Record<Kind, Pieces>> {
  readonly stage: Stage;
  readonly clock: Clock;
  readonly listener: DirectorListener;
}

/** Neither may throw. */
export interface DirectorListener {
  emit(event: DirectorEvent): void;
  /** A warning may have come, gone or become urgent. */
  warningsChanged(): void;
}

export interface StateOptions {
  /** The cross-fade into it in ms, in place of the state's own. */
  readonly fade?: number;
  /** After so many ms the mood before comes back. */
  readonly duration?: number;
}

export interface WarnOptions {
  /** It clears itself so many ms after this call. */
  readonly duration?: number;
  /** Shows at full brightness whatever was set, and during sleep, within the power budget. */
  readonly urgent?: boolean;
}

/** Called once, from a timer. */
export type OnShowDone = (ending: Ending) => void;

export const STATE_KEYS = freeze<readonly string[]>(["fade", "duration"]);
export const WARN_KEYS = freeze<readonly string[]>(["duration", "urgent"]);

/**
 * Runs the robot's mood, its warnings and one show, each as layers of its own. It holds a timer
 * only while a step or an end is to come.
 */
export class Director implements MoodListener {
  library: Library;
  /** The state that the firmware starts in when none is saved. */
  declare opening?: string;
  private readonly stage: Stage;
  private readonly clock: Clock;
  private readonly listener: DirectorListener;
  private readonly mood: Mood;
  private readonly raised: RaisedWarnings;
  private readonly deadline: Deadline;
  private performance: { name: string; show: Show; run: Run; onDone?: OnShowDone } | undefined;
  /** Calls of `onDone` that wait for the timer, so that none runs inside a call of ours. */
  private readonly calls: (() => void)[] = [];
  private closed = false;

  /** Throws a FileError for the faults of the states, warnings and shows that are passed. */
  constructor(options: DirectorOptions) {
    const { stage, clock } = options;
    this.stage = stage;
    this.clock = clock;
    this.listener = options.listener;
    this.library = buildLibrary(options, { effects: stage.effects, zoneNames: stage.zones.names });
    this.mood = new Mood(stage, this);
    this.raised = new RaisedWarnings(stage, this);
    this.deadline = new Deadline(clock, this);
  }

  /** The mood; undefined before the first. */
  get current(): string | undefined {
    return this.mood.current;
  }

  /** The warnings that are up, oldest first. */
  get warnings(): readonly string[] {
    return this.raised.names;
  }

  get urgent(): boolean {
    return this.raised.urgent;
  }

  /** The name of the running show: "show" for data that has none. */
  get showing(): string | undefined {
    return this.performance?.name;
  }

  /** What a show is checked against. */
  get venue(): Venue {
    const { effects, zones } = this.stage;
    const { attend } = this.clock;
    return { effects, zoneNames: zones.names, stateNames: this.library.states.names, attend };
  }

  /** Changes the mood. Asking for the current one leaves it running. */
  state(name: string, options: StateOptions = {}): void {
    name = this.spell("states", "state", name);
    checkKeys("state option", checkObject("options", options), STATE_KEYS);
    const fade = options.fade === undefined ? undefined : checkFade(options.fade);
    this.mood.set(name, fade, checkDuration(options.duration), this.clock.now());
    this.aim();
  }

  warn(name: string, options: WarnOptions = {}): void {
    name = this.spell("warnings", "warning", name);
    checkKeys("warning option", checkObject("options", options), WARN_KEYS);
    const { duration, urgent } = options;
    if (urgent !== undefined) checkBoolean("urgent", urgent);
    this.raised.raise(name, checkDuration(duration), urgent, this.clock.now());
    this.noteWarnings();
  }

  clear(name: string): void {
    this.raised.clear(this.spell("warnings", "warning", name), this.clock.now());
    this.noteWarnings();
  }

  /** Holds one warning up beside those of `warn`, until the next call. */
  hold(name: string | undefined): void {
    if (name !== undefined) name = this.spell("warnings", "warning", name);
    this.raised.hold(name, this.clock.now());
    this.noteWarnings();
  }

  /** Starts a show in place of the running one. A bad show throws, and changes nothing. */
  show(nameOrData: string | Show, onDone?: OnShowDone): void {
    checkCallback("onDone", onDone);
    const { stage, library } = this;
    let name: string;
    let piece: Show | Score;
    if (typeof nameOrData === "object") {
      piece = checkAt(nameOrData, this.venue);
      name = nameOrData.name ?? SHOW.name;
    } else {
      name = this.spell("shows", "show", nameOrData);
      piece = pieceNamed(library.shows, name);
    }
    const show = showOf(piece);
    const start = this.clock.now();
    this.dismiss("replaced");
    stage.end(SHOW, show.fade ?? 0);
    const priority = USUAL_PRIORITY.show;
    const run = new Run({ stage, name, piece, owner: SHOW, priority, start, listener: this });
    this.performance = { name, show, run, onDone };
    run.advance(start);
    this.aim();
  }

  /** `fade` is the show's own by default. */
  stopShow(fade?: number): void {
    checkFade(fade);
    // With no show on, only a fade that is asked for cuts into the last one's.
    const length = fade ?? (this.performance && (this.performance.show.fade ?? 0));
    if (length !== undefined) this.stage.end(SHOW, length);
    this.dismiss("stopped");
    this.aim();
  }

  /** Enters the firmware's own start state, unless a saved one is playing. */
  open(name: string): void {
    this.opening = this.spell("states", "state", name);
    if (this.current === undefined) this.state(name);
  }

  restingAfter(name: string | undefined): string | undefined {
    return this.mood.restingAfter(name);
  }

  /** Takes another library, or throws and changes nothing. A running show plays on as it began. */
  revise(library: Library): void {
    const lost = this.warnings.find((name) => !library.warnings.names.includes(name));
    if (lost !== undefined)
      throw new RangeError(`the warning ${quote(lost)} is up; clear it first`);
    const old = this.library;
    const now = this.clock.now();
    this.library = library;
    this.mood.revise(old.states, now);
    this.raised.revise(old.warnings, now);
    this.aim();
  }

  /** Frees the timer. Nothing calls back afterwards; the layers are the engine's to drop. */
  close(): void {
    this.closed = true;
    this.aim();
  }

  // What the mood, the runs and the deadline call.

  announce(): void {
    this.listener.emit({ event: "state", name: this.current ?? null });
  }

  stepFailed(name: string, error: unknown): void {
    this.report(`a step of "${name}" failed: ${messageOf(error)}`);
  }

  /** Sets the alarm for whatever comes next, and lets it go when nothing does. */
  aim(): void {
    const next = Math.min(this.mood.due, this.raised.due, this.performance?.run.due ?? Infinity);
    this.deadline.set(this.closed ? Infinity : this.calls.length > 0 ? 0 : next);
  }

  ring(now: number): void {
    if (this.mood.due <= now) this.mood.advance(now);
    if (this.performance?.run.advance(now)) this.finishShow(this.performance.show, now);
    if (this.raised.due <= now) {
      this.raised.advance(now);
      this.listener.warningsChanged();
    }
    for (const call of this.calls.splice(0)) {
      try {
        if (!this.closed) call();
      } catch (error) {
        this.report(`a callback threw: ${messageOf(error)}`);
      }
    }
    this.aim();
  }

  private spell(kind: Kind, what: string, name: unknown): string {
    return checkName(what, name, this.library[kind].names);
  }

  private noteWarnings(): void {
    this.aim();
    this.listener.warningsChanged();
  }

  private report(error: string): void {
    this.listener.emit({ event: "error", error });
  }

  private dismiss(ending: Ending): void {
    const onDone = this.performance?.onDone;
    this.performance = undefined;
    if (onDone) this.calls.push(() => onDone(ending));
  }

  private finishShow({ length, fade = 0, next }: Show, now: number): void {
    // Without a length, all its plays have ended, and a stop would only cut their fades short.
    const holds = this.stage.layers.some(({ owner, play }) => owner === SHOW && play);
    if (length !== undefined || holds) this.stage.end(SHOW, fade);
    this.dismiss("done");
    if (next === undefined || sameName(next, PREVIOUS)) return;
    const before = this.current;
    const name = findName(next, this.library.states.names);
    if (name === undefined) return this.report(`the show's next state ${quote(next)} is forgotten`);
    this.mood.set(name, undefined, Infinity, now);
    if (this.current !== before) this.announce();
  }
}

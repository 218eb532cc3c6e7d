import { checkCallback, checkName, messageOf } from "../../base/check.js";
import { Alarm, type Clock } from "../../base/clock.js";
import { checkFade } from "../../engine/request.js";
import type { Ending, Stage } from "../../engine/types.js";
import { checkOnStage } from "./check.js";
import { buildLibrary, type Library } from "./library.js";
import { Run } from "./run.js";
import { PREVIOUS, type Show, type Shows } from "./show.js";

export type DirectorEvent =
  /** A state or show has run out and led to this state; null when there was no mood before. */
  | { readonly event: "state"; readonly name: string | null }
  /** A step or an `onDone` threw. Everything else goes on. */
  | { readonly event: "error"; readonly error: string };

export interface DirectorOptions {
  readonly stage: Stage;
  readonly clock: Clock;
  /** By name. They add to the built-in ones, or replace them. Do not change them afterwards. */
  readonly states?: Shows;
  readonly warnings?: Shows;
  readonly shows?: Shows;
  readonly onEvent?: (event: DirectorEvent) => void;
}

/** Called once, from a timer. */
export type OnShowDone = (ending: Ending) => void;

const STATE = "state";
const SHOW = "show";

const STATE_PRIORITY = 0;
/** Above the mood, whose later steps would otherwise cut into a running show. */
const SHOW_PRIORITY = 10;
const WARNING_PRIORITY = 900;

function warningOwner(name: string): string {
  return `warning ${name}`;
}

/**
 * Runs the robot's mood, its warnings and one show, each as layers of its own. It holds a timer
 * only while a step or an end is to come.
 */
export class Director {
  readonly #stage: Stage;
  readonly #clock: Clock;
  readonly #library: Library;
  readonly #onEvent: DirectorOptions["onEvent"];
  #current: string | undefined;
  /** Where "previous" leads. */
  #before: string | undefined;
  #raised: readonly string[] = [];
  #showing: { name: string; show: Show; onDone: OnShowDone | undefined } | undefined;
  #runs: readonly Run[] = [];
  /** Calls of `onDone` that wait for the timer, so that none runs inside a call of ours. */
  #calls: (() => void)[] = [];
  #alarm: Alarm | undefined;
  #closed = false;

  /** Throws a FileError for the faults of the states, warnings and shows that are passed. */
  constructor(options: DirectorOptions) {
    this.#stage = options.stage;
    this.#clock = options.clock;
    this.#onEvent = options.onEvent;
    this.#library = buildLibrary(options.stage, options);
  }

  /** The mood; undefined before the first. */
  get current(): string | undefined {
    return this.#current;
  }

  /** The warnings that are up, oldest first. */
  get warnings(): string[] {
    return this.#raised.slice();
  }

  /** The name of the running show: "show" for data that has none. */
  get showing(): string | undefined {
    return this.#showing?.name;
  }

  get stateNames(): string[] {
    return Object.keys(this.#library.states);
  }

  get warningNames(): string[] {
    return Object.keys(this.#library.warnings);
  }

  get showNames(): string[] {
    return Object.keys(this.#library.shows);
  }

  /** Changes the mood. Asking for the current one leaves it running. */
  state(name: string): void {
    this.checkOpen();
    name = checkName("state", name, this.stateNames);
    if (name === this.#current) return;
    this.#before = this.restingState();
    this.enter(name);
  }

  warn(name: string): void {
    this.checkOpen();
    name = checkName("warning", name, this.warningNames);
    if (this.#raised.includes(name)) return;
    this.#raised = this.#raised.concat(name);
    this.begin(warningOwner(name), name, this.#library.warnings[name], WARNING_PRIORITY);
  }

  clear(name: string): void {
    this.checkOpen();
    const warning = checkName("warning", name, this.warningNames);
    this.#raised = this.#raised.filter((raised) => raised !== warning);
    this.end(warningOwner(warning), this.#library.warnings[warning].fade);
    this.aim();
  }

  /** Starts a show in place of the running one. A bad show throws, and changes nothing. */
  show(nameOrData: string | Show, onDone?: OnShowDone): void {
    this.checkOpen();
    checkCallback("onDone", onDone);
    let name: string;
    let show: Show;
    if (typeof nameOrData === "object") {
      show = checkOnStage(nameOrData, this.#stage, this.stateNames);
      name = show.name ?? SHOW;
    } else {
      name = checkName("show", nameOrData, this.showNames);
      show = this.#library.shows[name];
    }
    this.dismiss("replaced");
    this.#showing = { name, show, onDone };
    this.begin(SHOW, name, show, SHOW_PRIORITY);
  }

  /** `fade` is the show's own by default. */
  stopShow(fade?: number): void {
    this.checkOpen();
    checkFade(fade);
    this.end(SHOW, fade ?? this.#showing?.show.fade);
    this.dismiss("stopped");
    this.aim();
  }

  /** Frees the timer. Nothing calls back afterwards; the layers are the engine's to drop. */
  close(): void {
    this.#closed = true;
    this.#runs = [];
    this.#calls = [];
    this.aim();
  }

  private checkOpen(): void {
    if (this.#closed) throw new Error("the robot is closed");
  }

  /** The mood that the current one would come to rest in: a passing state is not returned to. */
  private restingState(): string | undefined {
    let name = this.#current;
    // States may lead to each other in a circle, so the walk is bounded.
    for (let hops = this.stateNames.length; name !== undefined && hops > 0; hops--) {
      const { next } = this.#library.states[name];
      if (next === undefined) break;
      name = this.stateAfter(next);
    }
    return name;
  }

  private stateAfter(next: string): string | undefined {
    const name = checkName("state", next, this.stateNames.concat(PREVIOUS));
    return name === PREVIOUS ? this.#before : name;
  }

  private enter(name: string): void {
    this.#current = name;
    this.begin(STATE, name, this.#library.states[name], STATE_PRIORITY);
  }

  private begin(owner: string, name: string, show: Show, priority: number): void {
    this.end(owner, show.fade);
    const start = this.#clock.now();
    const run = new Run({
      stage: this.#stage,
      show,
      owner,
      priority,
      start,
      onError: (error) => this.report(`a step of "${name}" failed: ${messageOf(error)}`),
      onIdle: owner === SHOW ? () => this.aim() : undefined,
    });
    // A mood or warning that has begun all its steps and leads nowhere needs no more attention.
    if (!run.advance(start) || owner === SHOW) this.#runs = this.#runs.concat(run);
    this.aim();
  }

  private end(owner: string, fade = 0): void {
    this.#runs = this.#runs.filter((run) => run.owner !== owner);
    this.#stage.stop({ zone: "all", fade }, owner);
  }

  private dismiss(ending: Ending): void {
    const onDone = this.#showing?.onDone;
    this.#showing = undefined;
    if (onDone) this.#calls.push(() => onDone(ending));
  }

  private finishState(): void {
    const { next, fade } = this.#library.states[this.#current as string];
    if (next === undefined) return;
    const name = this.stateAfter(next);
    if (name === undefined) {
      this.#current = undefined;
      this.end(STATE, fade);
    } else this.enter(name);
    this.announce();
  }

  private finishShow({ length, fade, next, steps }: Show): void {
    // Without a length, all its plays have ended, and a stop would only cut their fades short.
    if (length !== undefined || steps.some((step) => "hold" in step && step.hold)) {
      this.end(SHOW, fade);
    }
    this.dismiss("done");
    if (next === undefined || next.toLowerCase() === PREVIOUS) return;
    const before = this.#current;
    this.state(next);
    if (this.#current !== before) this.announce();
  }

  private announce(): void {
    const name = this.#current ?? null;
    this.#calls.push(() => this.#onEvent?.({ event: "state", name }));
  }

  private report(error: string): void {
    this.#calls.push(() => this.tell(error));
  }

  private tell(error: string): void {
    try {
      this.#onEvent?.({ event: "error", error });
    } catch {
      // A listener that throws on an error has nobody left to be reported to.
    }
  }

  private ring(now: number): void {
    for (const run of this.#runs) {
      if (!this.#runs.includes(run) || !run.advance(now)) continue;
      this.#runs = this.#runs.filter((other) => other !== run);
      try {
        if (run.owner === STATE) this.finishState();
        else if (run.owner === SHOW && this.#showing) this.finishShow(this.#showing.show);
      } catch (error) {
        this.report(messageOf(error));
      }
    }
    for (const call of this.#calls.splice(0)) {
      try {
        if (!this.#closed) call();
      } catch (error) {
        if (!this.#closed) this.tell(`a callback threw: ${messageOf(error)}`);
      }
    }
    this.aim();
  }

  /** Sets the alarm for whatever comes next, and lets it go when nothing does. */
  private aim(): void {
    let due = this.#calls.length > 0 ? 0 : Infinity;
    for (const run of this.#runs) due = Math.min(due, run.due);
    if (due < Infinity) {
      this.#alarm ??= new Alarm(this.#clock, this.ring.bind(this));
      this.#alarm.set(due);
    } else {
      this.#alarm?.close();
      this.#alarm = undefined;
    }
  }
}

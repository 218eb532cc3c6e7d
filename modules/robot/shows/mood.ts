import { checkName } from "../../base/check.js";
import { sameName } from "../../base/names.js";
import { STATE } from "../../engine/precedence.js";
import type { SavedLayer, Stage } from "../../engine/stage.js";
import { differs, type Library, nextOf, pieceNamed, type Shelf } from "./library.js";
import { Run, type RunListener } from "./run.js";
import { showOf } from "./score.js";
import { PREVIOUS, type Show, USUAL_PRIORITY } from "./show.js";

export interface MoodListener extends RunListener {
  readonly library: Library;
  /** A state has run out, and led to `current`. */
  announce(): void;
}

/** A lasting mood that a passing one has interrupted, as it was left. */
interface Shelved {
  readonly name: string;
  readonly run: Run | undefined;
  readonly layers: readonly SavedLayer[];
}

/** The robot's one state at a time, and the way back from one that passes. */
export class Mood {
  current: string | undefined;
  private show: Show | undefined;
  private readonly stage: Stage;
  private readonly listener: MoodListener;
  /** Until the current state has taken its last step, and reached its length. */
  private run: Run | undefined;
  /** Where "previous" leads. */
  private before: string | undefined;
  private shelved: Shelved | undefined;
  /** For a state with a duration: when it ends, and the fade that it was asked for. */
  private until = Infinity;
  private fade: number | undefined;

  constructor(stage: Stage, listener: MoodListener) {
    this.stage = stage;
    this.listener = listener;
  }

  get due(): number {
    if (this.run) return Math.min(this.run.due, this.until);
    const leadsOn = this.until === Infinity && this.show?.next !== undefined;
    return leadsOn ? 0 : this.until;
  }

  /** `name` is spelt as in the library. The current state goes on, with the new duration. */
  set(name: string, fade: number | undefined, duration: number, now: number): void {
    const lasting = this.until === Infinity && this.show?.next === undefined;
    if (name !== this.current) {
      const passing = duration < Infinity || this.nextOf(name) !== undefined;
      this.before = lasting ? this.current : this.restingAfter(this.current);
      if (lasting && passing) this.shelve();
      this.enter(name, fade, !passing, now);
    } else {
      if (fade !== undefined) this.stage.hurry(STATE, fade);
      // The mood before a lasting one is that one itself.
      if (lasting) return;
      if (duration === Infinity && this.nextOf(name) === undefined) this.shelved = undefined;
    }
    this.until = now + duration;
    this.fade = fade;
  }

  advance(now: number): void {
    if (now >= this.until) {
      this.until = Infinity;
      return this.leadTo(this.before, this.fade, now);
    }
    if (this.run?.advance(now)) this.run = undefined;
    const next = this.show?.next;
    if (this.run || next === undefined || this.until < Infinity) return;
    this.leadTo(this.stateAfter(next), undefined, now);
  }

  /** The library has changed. The current state starts again if it has changed, and ends if it is gone. */
  revise(old: Shelf, now: number): void {
    const { states } = this.listener.library;
    const { current, before, shelved } = this;
    if (shelved && differs(shelved.name, old, states)) this.shelved = undefined;
    if (before !== undefined && !states.names.includes(before)) this.before = undefined;
    if (current === undefined || !differs(current, old, states)) return;
    if (states.names.includes(current)) {
      const lasting = this.until === Infinity && this.nextOf(current) === undefined;
      return this.enter(current, undefined, lasting, now);
    }
    this.until = Infinity;
    this.leadTo(this.before, undefined, now);
  }

  /** The mood that a state would come to rest in: a passing one is not returned to. */
  restingAfter(name: string | undefined): string | undefined {
    if (name === this.current && this.until < Infinity) return this.before;
    // States may lead to each other in a circle, so the walk is bounded.
    for (let hops = this.listener.library.states.names.length; hops > 0; hops--) {
      const next = this.nextOf(name);
      if (next === undefined) break;
      name = this.stateAfter(next);
    }
    return name;
  }

  private nextOf(name: string | undefined): string | undefined {
    return nextOf(this.listener.library.states, name);
  }

  private stateAfter(next: string): string | undefined {
    const { names } = this.listener.library.states;
    return sameName(next, PREVIOUS) ? this.before : checkName("state", next, names);
  }

  private shelve(): void {
    const { current: name, run } = this;
    this.shelved = name === undefined ? undefined : { name, run, layers: this.stage.save(STATE) };
  }

  private leadTo(name: string | undefined, fade: number | undefined, now: number): void {
    if (name === undefined) {
      this.stage.end(STATE, fade ?? this.show?.fade ?? 0);
      this.current = this.show = this.run = undefined;
    } else this.enter(name, fade, this.nextOf(name) === undefined, now);
    this.listener.announce();
  }

  private enter(name: string, fade: number | undefined, lasting: boolean, now: number): void {
    const { stage, listener, shelved } = this;
    const piece = pieceNamed(listener.library.states, name);
    const length = fade ?? showOf(piece).fade ?? 0;
    this.current = name;
    this.show = showOf(piece);
    if (lasting) this.shelved = undefined;
    stage.end(STATE, length);
    if (shelved?.name === name) {
      stage.restore(shelved.layers, STATE, length);
      this.run = shelved.run;
      this.shelved = undefined;
      fade = length;
    } else {
      const start = now;
      this.run = new Run({
        stage,
        name,
        piece,
        owner: STATE,
        priority: USUAL_PRIORITY.state,
        start,
        listener,
      });
    }
    if (this.run?.advance(now, fade)) this.run = undefined;
  }
}

import type { Owner } from "../../engine/layer.js";
import type { Stage } from "../../engine/stage.js";
import { differs, type Library, pieceNamed, type Shelf } from "./library.js";
import { Run, type RunListener } from "./run.js";
import { showOf } from "./score.js";
import { USUAL_PRIORITY } from "./show.js";

/** A warning that has been raised at some time. It is kept, since its layers may still fade. */
interface Warning extends Owner {
  readonly title: string;
  urgent: boolean;
  /** Until when `raise` keeps it up; 0 if it does not. */
  until: number;
  /** While it has steps to take. */
  run: Run | undefined;
}

/** The warnings that are up. Each stays for as long as a call or the watchdog wants it. */
export class RaisedWarnings {
  /** Oldest first. */
  names: readonly string[] = [];
  private readonly stage: Stage;
  private readonly listener: RunListener & { readonly library: Library };
  private known: Warning[] = [];
  private held: string | undefined;

  constructor(stage: Stage, listener: RaisedWarnings["listener"]) {
    this.stage = stage;
    this.listener = listener;
  }

  get urgent(): boolean {
    return this.known.some(({ urgent }) => urgent);
  }

  get due(): number {
    let due = Infinity;
    for (let i = this.known.length; i-- > 0;) {
      const { until, run } = this.known[i];
      due = Math.min(due, until || Infinity, run?.due ?? Infinity);
    }
    return due;
  }

  /** One that is up goes on, with the new duration. Without `urgent`, it stays as urgent as it is. */
  raise(name: string, duration: number, urgent: boolean | undefined, now: number): void {
    const warning = this.find(name);
    warning.until = now + duration;
    if (urgent !== undefined && urgent !== warning.urgent) {
      warning.urgent = urgent;
      if (urgent) this.stage.hurry(warning, 0);
      this.stage.reconsider();
    }
    this.follow(warning, now);
  }

  clear(name: string, now: number): void {
    const warning = this.find(name);
    warning.until = 0;
    this.follow(warning, now);
  }

  /** Holds one warning up, whatever `raise` and `clear` say, in place of the one held before. */
  hold(name: string | undefined, now: number): void {
    const before = this.held;
    this.held = name;
    if (before !== undefined) this.follow(this.find(before), now);
    if (name !== undefined) this.follow(this.find(name), now);
  }

  advance(now: number): void {
    for (const warning of this.known) {
      if (warning.until > 0 && now >= warning.until) this.clear(warning.title, now);
      else if (warning.run?.advance(now)) warning.run = undefined;
    }
  }

  /** The library has changed, and still has all that are up. Those that have changed start again. */
  revise(old: Shelf, now: number): void {
    const { warnings } = this.listener.library;
    this.known = this.known.filter(({ title }) => warnings.names.includes(title));
    // Those above a changed one start again too, to stay above it.
    const first = this.names.findIndex((name) => differs(name, old, warnings));
    if (first < 0) return;
    const again = this.names.slice(first);
    this.names = this.names.slice(0, first);
    for (const name of again) this.follow(this.find(name), now);
  }

  private find(title: string): Warning {
    let warning = this.known.find((it) => it.title === title);
    if (!warning) {
      const name = `warning ${title}`;
      warning = { name, kind: "warning", urgent: false, title, until: 0, run: undefined };
      this.known.push(warning);
    }
    return warning;
  }

  /** Puts a warning up or takes it down, as it is wanted. */
  private follow(warning: Warning, now: number): void {
    const { stage, listener } = this;
    const { title: name, urgent } = warning;
    const wanted = warning.until > 0 || this.held === name;
    if (urgent && warning.until === 0) {
      warning.urgent = false;
      stage.reconsider();
    }
    if (wanted === this.names.includes(name)) return;
    const piece = pieceNamed(listener.library.warnings, name);
    // An urgent one is brighter than what it would fade from or to.
    stage.end(warning, urgent ? 0 : (showOf(piece).fade ?? 0));
    warning.run = undefined;
    this.names = wanted ? this.names.concat(name) : this.names.filter((it) => it !== name);
    if (!wanted) return;
    const run = new Run({
      stage,
      name,
      piece,
      owner: warning,
      priority: USUAL_PRIORITY.warning,
      start: now,
      listener,
    });
    if (!run.advance(now)) warning.run = run;
  }
}

import type { Owner } from "../../engine/layer.js";
import type { Stage } from "../../engine/stage.js";
import { type Cue, cueOf, inOrder, Score, showOf, timeOf } from "./score.js";
import type { Show, Step } from "./show.js";

export interface RunOptions {
  readonly stage: Stage;
  readonly name: string;
  readonly piece: Show | Score;
  readonly owner: Owner;
  /** For a show that names no priority of its own. */
  readonly priority: number;
  /** The clock's time of the show's 0. */
  readonly start: number;
  readonly listener: RunListener;
}

export interface RunListener {
  stepFailed(name: string, error: unknown): void;
  /** The last play of a show without a `length` has ended, so its `due` is a time that has passed. */
  aim(): void;
}

/** One performance of a checked show: which step comes next, and when. It has no timer itself. */
export class Run {
  private readonly options: RunOptions;
  private readonly steps: readonly (Step | Cue)[];
  private readonly loops: number;
  private readonly length: number;
  private loop = 0;
  private index = 0;
  private playing = 0;

  constructor(options: RunOptions) {
    const { piece, stage } = options;
    const { loop, length } = showOf(piece);
    this.options = options;
    if (!(piece instanceof Score)) this.steps = inOrder(piece.steps);
    else this.steps = (!stage.zones.hasMatrix && piece.faceless) || piece.cues;
    this.loops = loop === true ? Infinity : loop || 1;
    this.length = length ?? 0;
  }

  /** The time of the next step or, after the last, of the end. Infinity while plays must end. */
  get due(): number {
    const begin = this.options.start + this.loop * this.length;
    if (this.loop < this.loops) return begin + timeOf(this.steps[this.index]);
    return this.playing > 0 ? Infinity : begin;
  }

  /**
   * Takes the steps that are due, and says whether the show has ended. `fade` leads into those
   * steps in place of their own.
   */
  advance(now: number, fade?: number): boolean {
    const length = this.length;
    let due = this.due;
    // Only a step's latest turn can still show, so loops that were missed are not played.
    const missed = length > 0 ? Math.floor((now - due) / length) : 0;
    if (missed > 1) this.loop += Math.max(0, Math.min(missed, this.loops - this.loop - 1) - 1);

    while ((due = this.due) <= now && this.loop < this.loops) {
      const outdated = due + length <= now && this.loop + 1 < this.loops;
      try {
        if (!outdated) this.take(this.steps[this.index], due, fade);
      } catch (error) {
        this.options.listener.stepFailed(this.options.name, error);
      }
      this.index = (this.index + 1) % this.steps.length;
      if (this.index === 0) this.loop++;
    }
    return due <= now;
  }

  private take(step: Step | Cue, time: number, fadeIn: number | undefined): void {
    const { stage, piece, owner, start } = this.options;
    const score = piece instanceof Score ? piece : undefined;
    const show = score ? score.show : (piece as Show);
    const cue = score ? (step as Cue) : cueOf(step, show, stage.effects, stage.clock.attend);
    const zone = cue.fallback === undefined || stage.zones.has(cue.zone) ? cue.zone : cue.fallback;
    if (zone === null) return;
    const priority = (show.priority ?? this.options.priority) + (cue.priority ?? 0);
    let zones = cue.plan ? stage.zones.find(zone) : stage.zones.reach(zone);
    if (cue.matrix !== undefined) zones = stage.zones.shaped(zones, cue.matrix);
    if (!cue.plan) {
      const only = cue.priority === undefined ? undefined : priority;
      return stage.end(owner, cue.fade ?? 0, zones, only);
    }

    if (score?.generic) zones = stage.zones.within(zones);
    if (zones.length === 0) return;
    const fadeOut = cue.fade ?? (time === start ? show.fade : 0) ?? 0;
    const waits = owner.kind === "show" && show.length === undefined;
    const onDone = waits ? this.playEnded.bind(this) : undefined;
    fadeIn = owner.urgent && time === start ? 0 : (fadeIn ?? fadeOut);
    stage.begin(cue.plan, { zones, priority, owner, start: time, fadeIn, fadeOut, onDone });
    if (waits) this.playing++;
  }

  private playEnded(): void {
    if (--this.playing === 0) this.options.listener.aim();
  }
}

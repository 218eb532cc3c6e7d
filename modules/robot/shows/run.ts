import type { PlayRequest, Stage, StopRequest } from "../../engine/types.js";
import type { Show, Step } from "./show.js";
import { isStop, requestOf, zoneOn } from "./steps.js";

export interface RunOptions {
  readonly stage: Stage;
  readonly show: Show;
  readonly owner: string;
  /** For a show that names no priority of its own. */
  readonly priority: number;
  /** The clock's time of the show's 0. */
  readonly start: number;
  readonly onError: (error: unknown) => void;
  /**
   * Given to make a show without a `length` last until all its plays have ended. It is called when
   * the last one has, which makes `due` a time that has passed.
   */
  readonly onIdle?: () => void;
}

function timeOf(step: Step): number {
  return step.at ?? 0;
}

/** One performance of a checked show: which step comes next, and when. It has no timer itself. */
export class Run {
  readonly #options: RunOptions;
  readonly #steps: readonly Step[];
  readonly #loops: number;
  readonly #length: number;
  #loop = 0;
  #index = 0;
  #playing = 0;

  constructor(options: RunOptions) {
    const { steps, loop, length } = options.show;
    this.#options = options;
    this.#steps = steps.slice().sort((a, b) => timeOf(a) - timeOf(b));
    this.#loops = loop === true ? Infinity : loop || 1;
    this.#length = length ?? 0;
  }

  get owner(): string {
    return this.#options.owner;
  }

  /** The time of the next step or, after the last, of the end. Infinity while plays must end. */
  get due(): number {
    const begin = this.#options.start + this.#loop * this.#length;
    if (this.#loop < this.#loops) return begin + timeOf(this.#steps[this.#index]);
    return this.#playing > 0 ? Infinity : begin;
  }

  /** Takes the steps that are due, and says whether the show has ended. */
  advance(now: number): boolean {
    const length = this.#length;
    // Only a step's latest turn can still show, so loops that were missed are not played.
    const missed = length > 0 ? Math.floor((now - this.due) / length) : 0;
    this.#loop += Math.max(0, Math.min(missed, this.#loops - this.#loop - 1) - 1);

    while (this.#loop < this.#loops && this.due <= now) {
      const outdated = this.due + length <= now && this.#loop + 1 < this.#loops;
      try {
        if (!outdated) this.take(this.#steps[this.#index], this.due);
      } catch (error) {
        this.#options.onError(error);
      }
      this.#index = (this.#index + 1) % this.#steps.length;
      if (this.#index === 0) this.#loop++;
    }
    return this.due <= now;
  }

  private take(step: Step, time: number): void {
    const { stage, show, owner, start, onIdle } = this.#options;
    const zone = zoneOn(stage, isStop(step) ? step.stop : step.zone, show.fallback);
    if (zone === null) return;
    const priority = (show.priority ?? this.#options.priority) + (step.priority ?? 0);
    const request = requestOf(step, zone);
    if (isStop(step)) {
      if (step.priority !== undefined) request.priority = priority;
      return stage.stop(request as unknown as StopRequest, owner);
    }

    request.priority = priority;
    if (time === start) request.fade ??= show.fade ?? 0;
    if (onIdle && show.length === undefined) {
      request.onDone = () => {
        if (--this.#playing === 0) onIdle();
      };
    }
    stage.play(request as PlayRequest, owner, time);
    if (request.onDone) this.#playing++;
  }
}

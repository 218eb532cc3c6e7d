/** Where the instructions of a scene go, by script function. */
import type { Turn } from "./turn.js";
import { rounded } from "./figures.js";

/** Instructions are those for each command or frame. */
export interface ProfileRow {
  readonly name: string;
  readonly self: number;
  /** With its callees. */
  readonly inclusive: number;
  /** Its own share of the whole. */
  readonly share: number;
}

function increase(counts: Map<string, number>, name: string): void {
  counts.set(name, (counts.get(name) ?? 0) + 1);
}

/** A function without a name goes by the nearest caller that has one. */
function named(stack: readonly string[]): string[] {
  return stack.map((name, depth) => {
    // XS reads and writes the elements of these by a native function without a name.
    if (name !== "(anonymous)") return name.replace(/^(TypedArray|String)\.\(anonymous\)/, "$1[i]");
    const caller = stack.slice(depth).find((it) => !/\((anonymous|native)\)/.test(it));
    return `(anonymous) under ${caller ?? "the main loop"}`;
  });
}

export class Profile {
  readonly #self = new Map<string, number>();
  readonly #inclusive = new Map<string, number>();
  #samples = 0;
  #instructions = 0;
  #times = 0;

  /** These turns did the scene's work, a command or a frame, so many `times`. */
  add(turns: readonly Turn[], times: number): void {
    this.#times += times;
    for (const turn of turns) {
      this.#instructions += turn.instructions;
      for (const stack of turn.samples.map(named)) {
        this.#samples++;
        increase(this.#self, stack[0] ?? "(the main loop)");
        for (const name of new Set(stack)) increase(this.#inclusive, name);
      }
    }
  }

  /** The `count` dearest functions by their own cost, then those that are dearest with callees. */
  rows(count: number): ProfileRow[] {
    const each = this.#instructions / this.#samples / this.#times;
    const dearest = (counts: Map<string, number>): string[] =>
      [...counts]
        .sort((a, b) => b[1] - a[1])
        .slice(0, count)
        .map(([name]) => name);
    return [...new Set([...dearest(this.#self), ...dearest(this.#inclusive)])].map((name) => ({
      name,
      self: Math.round((this.#self.get(name) ?? 0) * each),
      inclusive: Math.round((this.#inclusive.get(name) ?? 0) * each),
      share: rounded((this.#self.get(name) ?? 0) / this.#samples, 3),
    }));
  }
}

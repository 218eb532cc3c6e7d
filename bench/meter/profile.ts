/** Where the instructions of a scene go, by script function. */
import type { Turn } from "./device.js";

const ROWS = 40;

function increase(counts: Map<string, number>, name: string): void {
  counts.set(name, (counts.get(name) ?? 0) + 1);
}

/** A function without a name goes by the nearest caller that has one. */
function named(stack: readonly string[]): string[] {
  return stack.map((name, depth) => {
    if (name !== "(anonymous)") return name;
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

  /** The dearest functions by either measure, in thousands of instructions for each time. */
  toString(): string {
    const thousands = (samples = 0): string =>
      ((samples * this.#instructions) / this.#samples / this.#times / 1000).toFixed(1).padStart(9);
    const share = (samples = 0): string => ((100 * samples) / this.#samples).toFixed(1).padStart(7);
    const dearest = (counts: Map<string, number>): string[] =>
      [...counts]
        .sort((a, b) => b[1] - a[1])
        .slice(0, ROWS)
        .map(([name]) => name);
    const names = new Set([...dearest(this.#self), ...dearest(this.#inclusive)]);
    const rows = [...names].map((name) => {
      const counts = [this.#self.get(name), this.#inclusive.get(name)];
      return `${counts.map((it) => thousands(it) + share(it)).join("")}  ${name}`;
    });
    return ["     self      %     with      %  its callees, in thousands", ...rows].join("\n");
  }
}

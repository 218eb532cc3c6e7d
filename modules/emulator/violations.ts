/** A breach of a datasheet. `us` is in virtual microseconds since power-on. */
export interface Violation {
  readonly us: number;
  readonly bus: number;
  readonly address: number;
  /** One of the kinds listed in docs/emulator.md. */
  readonly kind: string;
  readonly message: string;
}

/** A broken driver repeats itself at every frame, and the first few tell the story. */
const LONGEST_LIST = 100;

/** The violations of one machine, apart from those that no firmware could have avoided. */
export class ViolationLog {
  readonly violations: Violation[] = [];
  readonly unavoidable: Violation[] = [];
  /** How many did not fit in each list. */
  readonly omitted = { violations: 0, unavoidable: 0 };

  add(violation: Violation, excused: boolean): void {
    const list = excused ? "unavoidable" : "violations";
    if (this[list].length < LONGEST_LIST) this[list].push(violation);
    else this.omitted[list]++;
  }
}

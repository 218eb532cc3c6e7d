import { Finding } from "../../base/chip.js";
import { freeze } from "../../base/freeze.js";
import type { Core } from "./core.js";
import { FAULTS, OTIS, UVLOIS } from "./map.js";
import type { Patterns } from "./patterns.js";

/** "lost": the chip was found reset, or asleep though nobody had asked it to be. */
export const FAULT_KINDS = freeze([
  { kind: "undervoltage", flag: UVLOIS },
  { kind: "overheat", flag: OTIS },
  { kind: "lost", flag: Finding.lost },
]);

export type FaultKind = (typeof FAULT_KINDS)[number]["kind"];

/** The standalone driver's reads of ISRFLT, each of which also clears the news of patterns' ends. */
export class Health {
  readonly #core: Core;
  readonly #patterns: Patterns;
  #told = 0;

  constructor(core: Core, patterns: Patterns) {
    this.#core = core;
    this.#patterns = patterns;
  }

  /** Whether only a later `inspect` can learn what has become of a fault or a pattern. */
  get waiting(): boolean {
    return this.#core.faults !== 0 || this.#patterns.doubt;
  }

  /** Reads and clears ISRFLT. Returns the flags that may have pulled INTN low. */
  requests(): number {
    const masked = this.#core.faults;
    return this.read(false) & ~masked;
  }

  /** A fault is told at least once, however short it was. `running` is what the driver believes. */
  inspect(running: boolean): number {
    const core = this.#core;
    const flags = this.read(true);
    this.#patterns.resolveDoubt();
    const untold = core.faults & ~this.#told;
    const faults = (flags & FAULTS) | untold;
    if (faults !== core.faults) core.writeProtection(faults);
    this.#told = faults;
    return faults | (running && !core.active ? Finding.lost : 0);
  }

  private read(thoroughly: boolean): number {
    let flags: number;
    try {
      flags = thoroughly ? this.#core.inspect() : this.#core.readFlags();
    } catch (error) {
      // The read may have reached the chip, which then does not ask again.
      this.#patterns.doubt = true;
      throw error;
    }
    this.#patterns.note(flags);
    return flags;
  }
}

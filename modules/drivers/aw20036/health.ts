import { Finding } from "../../base/chip.js";
import { freeze } from "../../base/freeze.js";
import type { Kept } from "../shared/keeper.js";
import { LOST, type Core } from "./core.js";
import { FAULTS, OTIS, UVLOIS } from "./map.js";
import type { Patterns } from "./patterns.js";

const KINDS = freeze([
  { kind: "undervoltage", flag: UVLOIS },
  { kind: "overheat", flag: OTIS },
  { kind: "lost", flag: Finding.lost },
]);

/** "lost": the chip was found reset, or asleep though nobody had asked it to be. */
export type FaultKind = (typeof KINDS)[number]["kind"];

/** The standalone AW20036 as its keeper sees it. Every read of ISRFLT also reaches the patterns. */
export class Health implements Kept<FaultKind> {
  readonly kinds = KINDS;
  /** Whether the last `inspect` told of a fault for the first time. It may be over already. */
  news = false;
  readonly #core: Core;
  readonly #patterns: Patterns;
  #told = 0;

  constructor(core: Core, patterns: Patterns) {
    this.#core = core;
    this.#patterns = patterns;
  }

  /** Reads and clears ISRFLT. Returns the flags that may have pulled INTN low. */
  requests(): number {
    const masked = this.#core.faults;
    const flags = this.#core.readFlags();
    this.#patterns.note(flags);
    return flags & ~masked;
  }

  /** A fault is told at least once, however short it was. */
  inspect(): number {
    const core = this.#core;
    const flags = core.inspect();
    this.#patterns.note(flags);
    const untold = core.faults & ~this.#told;
    const faults = (flags & FAULTS) | untold;
    if (faults !== core.faults) core.writeProtection(faults);
    this.#told = faults;
    this.news = untold !== 0;
    return faults | (flags & LOST ? Finding.lost : 0);
  }

  halts(): boolean {
    return this.#core.halted;
  }

  load(): void {
    this.#core.rebuild();
    this.#patterns.controllers.forget();
  }

  start(): boolean {
    const core = this.#core;
    // A fault may have begun, or a pattern ended, since the last look.
    this.requests();
    core.wake();
    if (core.active) this.#patterns.load();
    return core.active;
  }

  stop(): void {
    this.#core.sleep();
  }

  announce(): boolean {
    this.#patterns.announce();
    return this.#core.faults !== 0;
  }
}

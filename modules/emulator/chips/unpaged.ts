import { freeze } from "../../base/freeze.js";
import { hex } from "../../base/names.js";
import { type ChipFacts, ChipModel, type ModelOptions } from "./model.js";
import type { Switches } from "./switches.js";

/** A register, or a run of like ones. */
export interface RegisterRun {
  readonly first: number;
  /** One name for each register of the run. */
  readonly names: readonly string[];
  readonly access: "r" | "w" | "rw";
  /** The bits that may be written as 1. All, if left out. */
  readonly bits?: number;
}

export interface UnpagedFacts extends ChipFacts {
  readonly registers: readonly RegisterRun[];
  /** A shorter low pulse on the enable pin is filtered out. */
  readonly glitchUs: number;
  /** The shortest low pulse that is sure to reset the chip. */
  readonly pulseUs: number;
}

/** What none of the three datasheets says. */
export const UNPAGED_SWITCHES = freeze({
  nack: ["immediate", "timeout"],
  /** How long the chip does not answer after the reset command. */
  resetUs: [0, 1000],
  /** What a register that cannot be read gives. A violation either way. */
  unreadable: [0x00, 0xff],
});

/**
 * What the AW9818, AW9523B and AW9106 share: one flat register map, whose access rules are
 * checked here, and a reset pin with a glitch filter.
 */
export abstract class UnpagedModel extends ChipModel {
  /** What was last written to each register. */
  protected readonly registers = new Uint8Array(0x80);
  readonly #facts: UnpagedFacts;
  readonly #switches: Switches<typeof UNPAGED_SWITCHES>;
  readonly #runs: (RegisterRun | undefined)[] = [];
  #lowSince = -Infinity;

  constructor(
    facts: UnpagedFacts,
    options: ModelOptions,
    switches: Switches<typeof UNPAGED_SWITCHES>,
  ) {
    super(facts, options);
    this.#facts = facts;
    this.#switches = switches;
    for (const run of facts.registers) {
      for (let i = 0; i < run.names.length; i++) this.#runs[run.first + i] = run;
    }
  }

  registerName(register: number): string | undefined {
    const run = this.#runs[register];
    return run?.names[register - run.first];
  }

  /** A write that the map allows. `registers` still holds the old value. */
  protected abstract store(address: number, value: number): void;
  /** A read that the map allows. */
  protected abstract load(address: number): number;

  protected writeRegister(address: number, value: number): void {
    const run = this.#runs[address];
    if (run === undefined) {
      this.violate("reserved", `was written at reserved ${hex(address)}`);
    } else if (run.access === "r") {
      this.violate("read-only", `was written at read-only ${this.registerName(address)}`);
    } else {
      const { bits = 0xff } = run;
      if (value & ~bits) {
        const name = this.registerName(address);
        this.violate("bad-value", `was given ${name} = ${hex(value)}, which sets reserved bits`);
      }
      this.store(address, value & bits);
    }
  }

  protected readRegister(address: number): number {
    const run = this.#runs[address];
    if (run === undefined) {
      this.violate("reserved", `was read at reserved ${hex(address)}`);
    } else if (run.access === "w") {
      this.violate("write-only", `was read at write-only ${this.registerName(address)}`);
    } else return this.load(address);
    return this.#switches.unreadable;
  }

  protected resetCommand(): void {
    this.softReset(this.#switches.resetUs);
  }

  protected override enableChanged(): void {
    const { glitchUs, pulseUs, enableUs } = this.#facts;
    if (this.enabled) {
      const width = this.now - this.#lowSince;
      if (width >= glitchUs) this.busy(enableUs, "its enable pin rose");
      if (width >= pulseUs) return;
      const message = `had its enable pin low for ${Math.floor(width)} us; a reset takes ${pulseUs}`;
      this.violate("short-pulse", message);
    } else if (glitchUs === 0) this.pinReset();
    else {
      const since = (this.#lowSince = this.now);
      this.after(glitchUs, () => {
        if (!this.enabled && this.#lowSince === since) this.pinReset();
      });
    }
  }
}

/** `count` names, made by `name` from 0 upwards. */
export function numbered(count: number, name: (index: number) => string): string[] {
  return Array.from({ length: count }, (_, index) => name(index));
}

import { freeze } from "../../base/freeze.js";
import { hex } from "../../base/names.js";
import { type ChipFacts, ChipModel, type ModelOptions } from "./model.js";
import { PatternController } from "./pattern.js";
import type { Switches } from "./switches.js";

export const PAGE = 0xf0;
const PAGE_KEY = 0xc0;

/** A register of page 0: its name, its access, the bits that a write may set, its reset value. */
export type RegisterRow = readonly [
  name: string,
  access: "r" | "w" | "rw",
  bits?: number,
  reset?: number,
];

/** Page 0, by address. */
export type RegisterMap = Readonly<Record<number, RegisterRow | undefined>>;

/** A numbered family of registers, in which "#" stands for the number. */
export function family(first: number, count: number, row: RegisterRow, step = 1): RegisterMap {
  const [name, ...rest] = row;
  const map: Record<number, RegisterRow> = {};
  for (let i = 0; i < count; i++) map[first + i * step] = [name.replace("#", String(i)), ...rest];
  return map;
}

/** What neither the AW20036's datasheet nor the AW20144's document says. */
export const PAGED_SWITCHES = freeze({
  nack: ["immediate", "timeout"],
  /** Whether the page register reads back with the 0xC0 that was written. */
  pageReadsKey: [false, true],
  /** A page number without 0xC0. A violation either way. */
  pageWithoutKey: ["ignored", "taken"],
  /** Bytes past the end of a page. A violation either way. */
  overrun: ["dropped", "wraps"],
  /** What a register that cannot be read gives. A violation either way. */
  unreadable: [0x00, 0xff],
  /** Whether writing 0 to a RUN bit ends the pattern. */
  runZero: ["ignored", "stops"],
  /** Whether a manual ramp takes the rise and fall times, or a time of its own. */
  manualRamp: ["timers", "fixed"],
  /** Whether a pattern goes on after standby. */
  standbyPattern: ["pauses", "stops"],
  /** What a follower shows while it has no clock. */
  stalled: ["dark", "frozen"],
});

const FIXED_RAMP_MS = 130;

export interface PagedFacts extends ChipFacts {
  readonly registers: RegisterMap;
  /** The length of each page from page 1 on. */
  readonly pages: readonly number[];
  /** The first timer register of the first pattern controller. */
  readonly patternTimers: number;
}

/** What the AW20036 and AW20144 share: pages, a table for page 0, three pattern controllers. */
export abstract class PagedModel extends ChipModel {
  /** Page 0. */
  protected readonly registers = new Uint8Array(256);
  protected patterns: PatternController[] = [];
  /** The page was lost in a power cycle, so what is written lands where it was not meant to. */
  protected misdirected = false;
  readonly #facts: PagedFacts;
  readonly #switches: Switches<typeof PAGED_SWITCHES>;

  constructor(
    facts: PagedFacts,
    options: ModelOptions,
    switches: Switches<typeof PAGED_SWITCHES>,
    broadcast?: number,
  ) {
    super(facts, options, broadcast);
    this.#facts = facts;
    this.#switches = switches;
  }

  registerName(register: number): string | undefined {
    const page = register >> 8;
    const address = register & 0xff;
    if (address === PAGE) return "PAGE";
    if (page === 0) return this.#facts.registers[address]?.[0];
    return address < this.#facts.pages[page - 1] ? this.displayName(page, address) : undefined;
  }

  /** Page 0 has been written: `registers` holds the new value already, unless it is read-only. */
  protected abstract written(address: number, value: number, before: number): void;
  protected abstract readControl(address: number): number;
  protected abstract writeDisplay(address: number, value: number): void;
  /** Undefined where the page cannot be read. */
  protected abstract readDisplay(address: number): number | undefined;
  protected abstract displayName(page: number, address: number): string;

  /** Whether the chip takes a write past the end of a page without harm. */
  protected tolerates?(address: number): boolean;

  /** Whether it scans its LEDs. */
  protected get scanning(): boolean {
    return this.awake && (!this.stalled || this.#switches.stalled === "frozen");
  }

  protected reset(cause: "attach" | "power-cycle" | "pin" | "command"): void {
    if (cause === "power-cycle") this.misdirected ||= this.page !== 0;
    else if (cause === "pin") this.misdirected = false;
    const { registers, patternTimers } = this.#facts;
    for (let address = 0; address < PAGE; address++) {
      this.registers[address] = registers[address]?.[3] ?? 0;
    }
    const rampMs = this.#switches.manualRamp === "fixed" ? FIXED_RAMP_MS : undefined;
    this.patterns = [0, 4, 8].map((offset) => {
      const first = patternTimers + offset;
      return new PatternController(this.registers.subarray(first, first + 4), rampMs);
    });
  }

  protected writeRegister(address: number, value: number): void {
    if (address === PAGE) return this.#selectPage(value);
    if (this.page === 0) return this.#writeControl(address, value);
    const length = this.#facts.pages[this.page - 1];
    if (address < length) return this.writeDisplay(address, value);
    if (this.tolerates?.(address)) return;
    this.#pastTheEnd(address);
    if (this.#switches.overrun === "wraps") this.writeDisplay(address % length, value);
  }

  protected readRegister(address: number): number {
    if (address === PAGE) return this.page | (this.#switches.pageReadsKey ? PAGE_KEY : 0);
    const name = this.registerName((this.page << 8) | address);
    if (name === undefined) {
      if (this.page === 0) this.violate("reserved", `was read at reserved ${hex(address)}`);
      else this.#pastTheEnd(address);
    } else if (this.page !== 0 || this.#facts.registers[address]?.[1] !== "w") {
      const value = this.page === 0 ? this.readControl(address) : this.readDisplay(address);
      if (value !== undefined) return value;
    }
    if (name !== undefined) this.violate("write-only", `was read at write-only ${name}`);
    return this.#switches.unreadable;
  }

  /** Records a violation if `value` has a bit outside `bits`, and returns it without. */
  protected within(bits: number, address: number, value: number): number {
    if (value & ~bits) this.badValue(address, value, `sets reserved bits ${hex(value & ~bits)}`);
    return value & bits;
  }

  protected badValue(address: number, value: number, why: string): void {
    const name = this.registerName((this.page << 8) | address);
    this.violate("bad-value", `was given ${name} = ${hex(value)}, which ${why}`);
  }

  /** A write to the RUN bits. Returns the bits of the controllers that it started. */
  protected writeRun(value: number, before: number): number {
    let started = 0;
    this.patterns.forEach((pattern, index) => {
      const bit = 1 << index;
      if (value & bit & ~before) started |= pattern.start(this.ticks) ? bit : 0;
      else if (before & bit & ~value && this.#switches.runZero === "stops") {
        if (pattern.running) pattern.stop();
      }
    });
    return started;
  }

  /** The three status bits of PATGO. */
  protected get runningBits(): number {
    return this.patterns.reduce((bits, { running }, i) => bits | (running ? 0x10 << i : 0), 0);
  }

  protected enterStandby(): void {
    if (this.#switches.standbyPattern === "pauses") return;
    for (const pattern of this.patterns) if (pattern.running) pattern.stop();
  }

  #selectPage(value: number): void {
    const page = value & 7;
    if (this.position === 0) this.misdirected = false;
    if (page > this.#facts.pages.length) return this.badValue(PAGE, value, "is no page");
    if (value - page !== PAGE_KEY) {
      this.badValue(PAGE, value, `should be ${hex(PAGE_KEY | page)}`);
      if (this.#switches.pageWithoutKey === "ignored") return;
    }
    this.page = page;
  }

  #writeControl(address: number, value: number): void {
    const row = this.#facts.registers[address];
    if (!row) return this.violate("reserved", `was written at reserved ${hex(address)}`);
    if (row[1] === "r") return this.violate("read-only", `was written at read-only ${row[0]}`);
    const before = this.registers[address];
    this.registers[address] = this.within(row[2] ?? 0xff, address, value);
    this.written(address, this.registers[address], before);
  }

  #pastTheEnd(address: number): void {
    const last = hex(this.#facts.pages[this.page - 1] - 1);
    this.violate(
      "overrun",
      `was accessed at ${hex(address)}, but page ${this.page} ends at ${last}`,
    );
  }
}

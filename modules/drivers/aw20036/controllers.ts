import type { Registers } from "../../bus/registers.js";
import { encodeTiming, type PatternTiming } from "../shared/pattern.js";
import { FADEH, PATCFG, PATCR, PATGO, PATT0, PATTERN_SHIFT } from "./map.js";

const LENGTH = PATGO - PATCR;
const TIMERS = 4;
const UNKNOWN = -1;

/**
 * The shadow of the three pattern controllers, PATCR to PAT2CFG. Only changed registers are sent,
 * each by itself, so that setting one controller up never touches another that is running.
 */
export class Controllers {
  private readonly registers: Registers;
  private readonly bytes = new Uint8Array(LENGTH);
  /** A bit for each of `bytes` that the chip may lack. */
  private changed = 0;
  /** The controllers whose RUN bit may be 1 on the chip, and those where it must go to 0. */
  private started = 0;
  private rewound = 0;
  /** The RUN bits as the chip shows them, if that is known. */
  private run = 0;

  constructor(registers: Registers) {
    this.registers = registers;
  }

  /** Whether `flush` may have something to send. */
  get pending(): boolean {
    return (this.changed | this.rewound) !== 0;
  }

  get(register: number): number {
    return this.bytes[register - PATCR];
  }

  set(register: number, value: number): void {
    if (this.get(register) === value) return;
    this.bytes[register - PATCR] = value;
    this.changed |= 1 << (register - PATCR);
  }

  /** Sets PATxEN and PATxIE. */
  enable(controller: number, enabled: boolean, interrupt = false): void {
    const own = 1 << controller;
    const asks = own << PATTERN_SHIFT;
    const others = this.get(PATCR) & ~(own | asks);
    this.set(PATCR, others | (enabled ? own : 0) | (interrupt ? asks : 0));
  }

  /** Sets the times and PATxCFG, or throws and changes nothing. The controller waits for `start`. */
  setUp(controller: number, timing: PatternTiming, mode: number): void {
    const first = PATT0 - PATCR + TIMERS * controller;
    encodeTiming(timing, this.bytes, first);
    this.changed |= ((1 << TIMERS) - 1) << first;
    this.set(PATCFG + controller, mode);
    this.rewind(1 << controller);
  }

  disable(controller: number): void {
    this.enable(controller, false);
    this.set(PATCFG + controller, 0);
    this.rewind(1 << controller);
  }

  /** Stops a pattern now, by way of manual mode. The next `flush` gives it its own mode again. */
  halt(controller: number): void {
    this.changed |= 1 << (PATCFG + controller - PATCR);
    this.registers.write(PATCFG + controller, 0);
  }

  /** Makes the next `flush` clear these RUN bits, since a start may need an edge from 0 to 1. */
  rewind(controllers: number): void {
    this.rewound |= controllers;
  }

  /** Notes that the chip has been reset. */
  forget(): void {
    this.changed = this.started = this.rewound = this.run = 0;
    for (let i = 0; i < LENGTH; i++) if (this.bytes[i] !== 0) this.changed |= 1 << i;
  }

  flush(): void {
    if (this.changed) {
      // The datasheet's order: levels and times, then the enables, then the modes.
      this.send(FADEH, PATCFG);
      this.send(PATCR, FADEH);
      this.send(PATCFG, PATGO);
    }
    const rewound = this.rewound;
    if (!rewound) return;
    const others = this.started & ~rewound;
    const run = this.runBits(others);
    if (this.started & rewound) this.registers.write(PATGO, run);
    this.started = others;
    this.rewound = 0;
    this.run = run;
  }

  /** Starts controllers, given as bits: with one write, if they were set up and flushed. */
  start(controllers: number): void {
    this.rewind(this.started & controllers);
    this.flush();
    const run = this.runBits(this.started);
    this.started |= controllers;
    this.run = UNKNOWN;
    this.registers.write(PATGO, run | controllers);
  }

  /**
   * What a write to PATGO must carry to leave these running controllers alone. If RUN clears
   * itself, a 1 would restart them; if it does not, a 0 might stop them. So it is what the chip shows.
   */
  private runBits(controllers: number): number {
    if (controllers === 0) return 0;
    return (this.run === UNKNOWN ? this.registers.read(PATGO) : this.run) & controllers;
  }

  private send(start: number, end: number): void {
    for (let register = start; register < end; register++) {
      const bit = 1 << (register - PATCR);
      if (this.changed & bit) this.registers.write(register, this.get(register));
      this.changed &= ~bit;
    }
  }
}

import type { ClockRole } from "../../base/chip.js";
import type { Timer } from "../../base/io.js";
import type { Block } from "../../bus/block.js";
import { wait } from "../../bus/power.js";
import type { Registers } from "../../bus/registers.js";
import { SparseBlock } from "../../bus/sparse-block.js";
import { identify, type Guard } from "../shared/guard.js";
import { encodeTiming, type PatternTiming } from "../shared/pattern.js";
import {
  BCDIS,
  CHANNELS,
  CHIPEN,
  CLOCK_BITS,
  CLOCK_MASK,
  DGCR,
  FULL,
  GCR,
  IDS,
  LINES,
  MIXCR,
  OSDE,
  OTCR,
  PATCFG,
  PATGO,
  PATT,
  PWM,
  PWMH,
  PWML,
  RESET_KEY,
  RESET_TIME,
  RSTN,
  SDCR,
  SINKS,
  SL,
  SRCR,
  SSCR,
  SWSEL_SHIFT,
  WAKE_TIME,
} from "./registers.js";
import { Sources } from "./sources.js";

/** In place of a witness's channel: the witness is GCR; there is none; it has told of a reset. */
const IN_GCR = -1;
const UNSET = -2;
const RESET_FOUND = -3;

/**
 * The AW20144's shadows, and the order in which they reach the chip.
 *
 * A silent reset selects page 0, so the frames that follow land in the set-up registers and can
 * forge any value there. They cannot reach SL, which the reset has cleared. So one channel whose SL
 * is not 0 is the guard's witness, and is read before SL is written, since that would light the LEDs
 * at a forged current. Without such a channel it is SWSEL, which resets to a value that is never
 * written; each flush then selects its page, so that no frame can land there.
 */
export class Core implements Guard {
  readonly registers: Registers;
  readonly timer: Timer;
  /** Page 0, by address. */
  readonly setup: SparseBlock;
  readonly levels: Block;
  readonly scales: Block;
  readonly sources: Sources;
  /** The chip was reset, has stopped, or is not set up yet. `flush` sends nothing until `load`. */
  lost = true;
  /** Whether GCR to DGCR may still hold the values of a detection. */
  testing = false;
  #witness = UNSET;

  /** `Shadow` is the kind of block for PWM and SL. */
  constructor(registers: Registers, timer: Timer, Shadow: typeof Block) {
    this.registers = registers;
    this.timer = timer;
    this.setup = new SparseBlock(registers, GCR, SDCR + 1);
    // Read-only and undefined registers lie between the others.
    this.setup.exact = true;
    this.levels = new Shadow(registers, PWM, CHANNELS);
    this.scales = new Shadow(registers, SL, CHANNELS);
    this.sources = new Sources(registers);
    this.scales.bytes.fill(FULL);
    const { bytes } = this.setup;
    bytes[GCR] = (LINES - 1) << SWSEL_SHIFT;
    // De-ghosting and slew rate as after a reset, and the vendor's 0.2 V to tell an open LED.
    bytes[DGCR] = 0x44;
    bytes[SRCR] = 0x22;
    bytes[MIXCR] = BCDIS;
  }

  /** How many channels are scanned. */
  get scanned(): number {
    return ((this.setup.bytes[GCR] >> SWSEL_SHIFT) + 1) * SINKS;
  }

  get watched(): boolean {
    return this.#witness !== UNSET;
  }

  get enabled(): boolean {
    return (this.setup.bytes[GCR] & CHIPEN) !== 0;
  }

  /** Whether GCR is as it was written, but for a detection that a failure has left on. */
  holdsMode(): boolean {
    const differing = this.registers.read(GCR) ^ this.setup.bytes[GCR];
    return (this.testing ? differing & ~OSDE : differing) === 0;
  }

  /** Writes a register of page 0, but does not start a chip that its protection has stopped. */
  writeSetting(register: number): void {
    const { registers } = this;
    const stopped = register === GCR && !(registers.read(GCR) & CHIPEN);
    registers.write(register, this.setup.bytes[register] & (stopped ? ~CHIPEN : FULL));
  }

  /** Stores `bits` in the part `mask` of a register of page 0. */
  setField(register: number, mask: number, bits: number): void {
    this.setup.set(register, (this.setup.bytes[register] & ~mask) | bits);
  }

  /** Sets a controller up, and has it wait for `run`. Bad `timing` throws and changes nothing. */
  setController(
    index: number,
    mode: number,
    low: number,
    high: number,
    timing: PatternTiming,
  ): void {
    const { setup } = this;
    const timers = PATT + 4 * index;
    encodeTiming(timing, setup.bytes, timers);
    setup.touch(timers, timers + 3);
    setup.set(PWMH + index, high);
    setup.set(PWML + index, low);
    this.setMode(index, mode);
  }

  /** Stores PATxCFG. Mode 0 is what stops an endless pattern. */
  setMode(index: number, mode: number): void {
    this.setup.set(PATCFG + index, mode);
    this.setField(PATGO, 1 << index, 0);
  }

  /** Starts the controllers in `mask`, a bit each, with the step of RUN from 0 to 1. */
  run(mask: number): void {
    if (this.lost) return;
    this.rewind(mask);
    this.setField(PATGO, mask, mask);
    this.setup.flush();
  }

  /** Clears the RUN bits in `mask`, after which `run` is one write. */
  rewind(mask: number): void {
    this.setField(PATGO, mask, 0);
    this.setup.flush();
  }

  /** Sends what has changed: SL first, as a limit, and the sources last, when all else is ready. */
  flush(): void {
    if (this.testing && this.verify() && !this.lost) {
      // A detection's gain may be higher, and is safe only with its own SL.
      for (let register = GCR; register <= DGCR; register++) this.writeSetting(register);
      this.testing = false;
    }
    this.flushScales();
    if (this.lost) return;
    if (this.#witness === IN_GCR) this.registers.forget();
    this.levels.flush();
    this.setup.flush();
    this.sources.flush();
  }

  flushScales(): void {
    if (!this.scales.pending || !this.beforeScales()) return;
    this.scales.flush();
    this.afterScales();
  }

  /** Whether SL may be written. If so, `afterScales` must follow the write. */
  beforeScales(): boolean {
    if (this.lost || !this.verify()) return false;
    // A write that fails may leave the witness with either value.
    this.#witness = IN_GCR;
    return true;
  }

  afterScales(): void {
    const { bytes } = this.scales;
    let channel = CHANNELS - 1;
    while (channel > IN_GCR && bytes[channel] === 0) channel--;
    this.#witness = channel;
  }

  /** It also makes the next access select its page afresh. */
  verify(): boolean {
    const { registers } = this;
    const witness = this.#witness;
    if (witness < IN_GCR) return false;
    registers.forget();
    const held =
      witness === IN_GCR
        ? registers.read(GCR) >> SWSEL_SHIFT < LINES
        : registers.read(SL + witness) !== 0;
    if (held) return true;
    this.#witness = RESET_FOUND;
    this.lost = true;
    return false;
  }

  takeReset(): boolean {
    if (this.#witness !== RESET_FOUND) return false;
    this.#witness = UNSET;
    return true;
  }

  forget(): void {
    this.#witness = UNSET;
    this.lost = true;
    this.testing = false;
    this.registers.forget();
  }

  /** Resets the chip, which clears its flags, and has it watch for faults again. */
  rearm(): void {
    this.reset();
    this.setup.sendExactly(OTCR, SRCR + 1);
  }

  /** Resets the chip and sets it up again: disabled, its controllers idle, its levels pending. */
  load(): void {
    const { setup } = this;
    this.reset();
    // GCR is the first to be written, and so is a witness for all the rest.
    setup.touch(GCR, DGCR);
    setup.touch(OTCR, SRCR);
    setup.touch(PWMH, MIXCR);
    setup.touch(SDCR, SDCR);
    setup.flush();
    this.#witness = IN_GCR;
    this.scales.touchAll();
    this.scales.flush();
    if (!this.verify()) return;
    this.afterScales();
    this.sources.touchAll();
    this.sources.flush();
    this.levels.touchAll();
    this.lost = false;
  }

  /** Takes the clock role, and only then starts the scan. After a reset it does neither. */
  enable(clock: ClockRole): void {
    if (!this.verify()) return;
    this.writeField(SSCR, CLOCK_MASK, CLOCK_BITS[clock]);
    this.writeField(GCR, CHIPEN, CHIPEN);
    wait(this.timer, WAKE_TIME);
  }

  /** Stops the scan and lets go of SYNC. The chip keeps all else. */
  disable(): void {
    // This writes GCR, which may be the witness.
    if (this.#witness === IN_GCR) this.verify();
    this.registers.forget();
    this.writeField(GCR, CHIPEN, 0);
    this.writeField(SSCR, CLOCK_MASK, 0);
  }

  private reset(): void {
    const { registers, setup } = this;
    this.lost = true;
    registers.forget();
    identify(registers, "ID", RSTN, ...IDS);
    try {
      registers.write(RSTN, RESET_KEY);
    } finally {
      // A write that failed may still have reached the chip.
      this.forget();
      wait(this.timer, RESET_TIME);
    }
    setup.bytes[GCR] &= ~CHIPEN;
    setup.bytes[SSCR] &= ~CLOCK_MASK;
    setup.bytes[PATGO] = 0;
  }

  /** Writes even what the shadow holds already: protection clears CHIPEN behind its back. */
  private writeField(register: number, mask: number, bits: number): void {
    const { bytes } = this.setup;
    bytes[register] = (bytes[register] & ~mask) | bits;
    this.registers.write(register, bytes[register]);
  }
}

import type { Timer } from "../../base/io.js";
import { hex } from "../../base/names.js";
import { wait } from "../../bus/power.js";
import { BusError, type Registers } from "../../bus/registers.js";
import {
  CHIP_ID,
  CLKSYS,
  COLUMNS,
  FAULTS,
  FLTCFG1,
  FLTCFG2,
  FULL_PROTECTION,
  GCCR,
  HIGHEST_UVTH,
  IDR,
  INTERRUPT_SHIFT,
  ISRFLT,
  PROTECT_SHIFT,
  RESET_TIME,
  ROWS,
  RSTR,
  SIZE,
  SLEEP,
  SLPCR,
  WAKE_TIME,
} from "./map.js";

/** Beside the bits of ISRFLT: the chip is not as it was left. */
export const LOST = 0x100;

/**
 * The chip's modes, its set-up on page 0 and its faults: all but the picture and the patterns.
 * The standalone driver and the robot's both run on this.
 */
export class Core {
  readonly registers: Registers;
  private readonly timer: Timer;
  /** The shadows of SIZE, GCCR, CLKSYS, FLTCFG1 and FLTCFG2. */
  size = COLUMNS - 1;
  global = 0;
  clock = 0;
  protection = FULL_PROTECTION;
  threshold = HIGHEST_UVTH;
  /** The faults that were seen and have not been seen to pass. Their interrupts are masked. */
  faults = 0;
  /** Whether the chip is active, as far as is known. Only then may pages 1 to 5 be written. */
  active = false;

  constructor(registers: Registers, timer: Timer) {
    this.registers = registers;
    this.timer = timer;
  }

  /** How many channels are scanned. */
  get channels(): number {
    return ROWS * (this.size + 1);
  }

  /** Whether the chip's own protection holds it in standby. */
  get halted(): boolean {
    return (this.faults & (this.protection >> PROTECT_SHIFT)) !== 0;
  }

  /**
   * From any state to standby with the set-up of the shadows. It begins with a reset, since frames
   * sent to a chip that had silently gone back to page 0 may have set anything there.
   */
  rebuild(): void {
    const registers = this.registers;
    this.active = false;
    registers.forget();
    this.expect("ID", IDR, CHIP_ID);
    try {
      registers.write(RSTR, 1);
    } finally {
      // A write that failed may still have reached the chip.
      registers.forget();
      wait(this.timer, RESET_TIME);
    }
    // The AW9818 has the same ID at two of the same addresses, but no such register.
    registers.write(SIZE, this.size);
    this.expect("SIZE", SIZE, this.size);
    registers.write(GCCR, this.global);
    registers.write(CLKSYS, this.clock);
    registers.write(FLTCFG2, this.threshold);
    registers.write(FLTCFG1, this.protection);
    this.faults = 0;
    this.readFlags();
  }

  /** Leaves standby, which clears pages 1 to 3. Under a fault `active` stays false. */
  wake(): void {
    if (this.halted) return;
    this.registers.write(SLPCR, 0);
    wait(this.timer, WAKE_TIME);
    this.active = (this.registers.read(SLPCR) & SLEEP) === 0;
  }

  sleep(): void {
    this.active = false;
    this.registers.write(SLPCR, SLEEP);
  }

  /** Reads and clears ISRFLT. A fault is masked, or it could hold INTN low while it lasts. */
  readFlags(): number {
    const flags = this.registers.read(ISRFLT);
    if (flags & FAULTS) {
      this.faults |= flags & FAULTS;
      if (this.halted) this.active = false;
      this.writeProtection();
    }
    return flags;
  }

  /**
   * Whether the chip has not been reset. SIZE resets to a value that is never written, and lies
   * beyond the reach of stray frames.
   */
  verify(): boolean {
    const intact = this.registers.read(SIZE) === this.size;
    if (!intact) this.active = false;
    return intact;
  }

  /**
   * The health check, in at most three reads. Returns the bits of ISRFLT, in which a fault that was
   * known before shows only if it lasts, and `LOST`.
   */
  inspect(): number {
    const registers = this.registers;
    if (!this.verify()) return LOST;
    const known = this.faults;
    if (known) {
      // A flag may be stale, or may not set again by itself: clear it, and make the chip look anew.
      const news = this.readFlags() & ~known;
      registers.write(FLTCFG1, this.masking(this.faults) & ~known);
      this.writeProtection();
      return news | this.readFlags();
    }
    // SLPCR first: a fault that sets SLEEP between the two reads is then still found as a fault.
    const dozed = this.active && (registers.read(SLPCR) & SLEEP) !== 0;
    if (dozed) this.active = false;
    return this.readFlags() | (dozed ? LOST : 0);
  }

  /** Writes FLTCFG1, with the interrupts of `faults` masked. Any other fault counts as passed. */
  writeProtection(faults = this.faults): void {
    this.registers.write(FLTCFG1, this.masking(faults));
    this.faults = faults;
  }

  private masking(faults: number): number {
    return this.protection & ~(faults << INTERRUPT_SHIFT);
  }

  private expect(name: string, register: number, value: number): void {
    const found = this.registers.read(register);
    if (found === value) return;
    const evidence = `its ${name} reads ${hex(found)}, not ${hex(value)}`;
    throw new BusError(`${this.registers.name} is some other chip: ${evidence}`);
  }
}

import type { Timer } from "../../base/io.js";
import { wait } from "../../bus/power.js";
import type { Registers } from "../../bus/registers.js";
import { identify, type Guard } from "../shared/guard.js";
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

/** The shadows of page 0. */
export type Setup = Pick<Core, "size" | "global" | "clock" | "protection" | "threshold">;

/** What is known of the witness: none is set; it told of a reset; it held; frames have gone out since. */
const UNSET = 0;
const RESET_FOUND = 1;
const HELD = 2;
const EXPOSED = 3;

/**
 * The chip's modes, its set-up on page 0 and its faults: all but the picture and the patterns.
 * The standalone driver and the robot's both run on this.
 *
 * A silent reset selects page 0, so the frames that follow land in the set-up registers, where they
 * can wake the chip at 160 mA. It stays dark only because the reset has cleared every DIM. So the
 * guard stands before each change to a page of the LEDs, and before waking. Its witness is SIZE,
 * which resets to a value that is never written, and lies beyond the reach of any frame.
 */
export class Core implements Guard {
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
  private witness = UNSET;

  constructor(registers: Registers, timer: Timer) {
    this.registers = registers;
    this.timer = timer;
  }

  /** How many channels are scanned. */
  get channels(): number {
    return ROWS * (this.size + 1);
  }

  get watched(): boolean {
    return this.witness !== UNSET;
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
    identify(registers, "ID", IDR, CHIP_ID);
    try {
      registers.write(RSTR, 1);
    } finally {
      // A write that failed may still have reached the chip.
      this.forget();
      wait(this.timer, RESET_TIME);
    }
    // The AW9818 has the same ID at two of the same addresses, but no such register.
    registers.write(SIZE, this.size);
    identify(registers, "SIZE", SIZE, this.size);
    this.witness = HELD;
    registers.write(GCCR, this.global);
    registers.write(CLKSYS, this.clock);
    registers.write(FLTCFG2, this.threshold);
    registers.write(FLTCFG1, this.protection);
    this.faults = 0;
    this.readFlags();
  }

  /** Writes the registers in which two set-ups differ. `to` has the shadows' protection. */
  writeSetup(from: Setup, to: Setup): void {
    const registers = this.registers;
    if (from.global !== to.global) registers.write(GCCR, to.global);
    if (from.size !== to.size) registers.write(SIZE, to.size);
    if (from.clock !== to.clock) registers.write(CLKSYS, to.clock);
    if (from.threshold !== to.threshold) registers.write(FLTCFG2, to.threshold);
    if (from.protection !== to.protection) this.writeProtection();
  }

  /** Leaves standby, which clears pages 1 to 3. Under a fault or after a reset, `active` stays false. */
  wake(): void {
    if (this.halted || !this.verify()) return;
    this.registers.write(SLPCR, 0);
    wait(this.timer, WAKE_TIME);
    this.active = (this.registers.read(SLPCR) & SLEEP) === 0;
  }

  sleep(): void {
    this.active = false;
    this.registers.write(SLPCR, SLEEP);
  }

  /** Leaves the chip in standby for good, and lets go of CLKIO and INTN. */
  retire(): void {
    this.sleep();
    this.registers.write(CLKSYS, 0);
    this.registers.write(FLTCFG1, 0);
    // A flag left set would hold a shared INTN low.
    this.registers.read(ISRFLT);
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

  /** Whether one of the LEDs' pages may be written. It reads only on the way from another of them. */
  admit(register: number): boolean {
    if (this.registers.page === register >> 8) return true;
    if (!this.active || (this.witness === EXPOSED && !this.verify())) return false;
    this.witness = EXPOSED;
    return true;
  }

  verify(): boolean {
    if (this.witness < HELD) return false;
    this.witness = this.registers.read(SIZE) < COLUMNS ? HELD : RESET_FOUND;
    if (this.witness === RESET_FOUND) this.active = false;
    return this.witness === HELD;
  }

  takeReset(): boolean {
    if (this.witness !== RESET_FOUND) return false;
    this.witness = UNSET;
    return true;
  }

  forget(): void {
    this.witness = UNSET;
    this.active = false;
    this.registers.forget();
  }

  /**
   * The health check. Returns the bits of ISRFLT, in which a fault that was known before shows only
   * if it lasts. A chip that was reset or has stopped is not `active` afterwards.
   */
  inspect(): number {
    const registers = this.registers;
    if (!this.verify()) return 0;
    // SLPCR first: a fault that sets SLEEP between the two reads is then still found as a fault.
    if (this.active && registers.read(SLPCR) & SLEEP) this.active = false;
    const known = this.faults;
    if (!known) return this.readFlags();
    // A flag may be stale, or may not set again by itself: clear it, and make the chip look anew.
    const news = this.readFlags() & ~known;
    registers.write(FLTCFG1, this.masking(this.faults) & ~known);
    this.writeProtection();
    return news | this.readFlags();
  }

  /** Writes FLTCFG1, with the interrupts of `faults` masked. Any other fault counts as passed. */
  writeProtection(faults = this.faults): void {
    this.registers.write(FLTCFG1, this.masking(faults));
    this.faults = faults;
  }

  private masking(faults: number): number {
    return this.protection & ~(faults << INTERRUPT_SHIFT);
  }
}

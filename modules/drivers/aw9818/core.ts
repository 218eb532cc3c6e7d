import type { ClockRole } from "../../base/chip.js";
import type { Timer } from "../../base/io.js";
import { wait } from "../../bus/power.js";
import type { Registers } from "../../bus/registers.js";
import { SparseBlock } from "../../bus/sparse-block.js";
import { identify, type Guard } from "../shared/guard.js";
import {
  ASLEEP,
  CHANNELS,
  CHIP_ID,
  CLK_SYS,
  CLOCK_BITS,
  EN_ARRAY,
  ID,
  IMAX,
  LED_DATA,
  LED_MODE,
  LEDON,
  LOAD,
  RESET_MODE,
  RESET_TIME,
  RSTN,
  SLEEP,
  SW_RSTN,
  UPDATE,
  WAKE_TIME,
} from "./registers.js";

const PROBE = 0x55;

/** The datasheet shows single writes only, so this block makes no burst until one has worked. */
class LedData extends SparseBlock {
  bursts = false;

  override send(start: number, end: number): void {
    if (this.bursts) return super.send(start, end);
    for (let index = start; index < end; index++) super.send(index, index + 1);
  }

  override sendAll(): void {
    if (this.bursts) super.sendAll();
    else this.send(0, CHANNELS);
  }

  protected override costOf(count: number): number {
    return this.bursts ? super.costOf(count) : 3 * count;
  }
}

/**
 * The AW9818's shadows, and the order in which they reach the chip.
 *
 * A silent reset leaves it asleep at 20 mA, and no frame can wake it. So the guard stands before
 * each change of mode. Its witness is SLEEP while the chip should be awake, and LED_MODE while it
 * sleeps, for which time the current is parked at 10 mA. Each is read only once the other is set.
 */
export class Core implements Guard {
  readonly registers: Registers;
  readonly data: LedData;
  /** LED_MODE. */
  mode = EN_ARRAY;
  /** As far as the driver knows. An UPDATE would be lost on a sleeping chip, so `flush` waits. */
  awake = false;
  readonly #timer: Timer;
  #needsUpdate = false;
  /** Whether the chip has been given a picture since its reset. */
  #shown = false;
  #witness: "unset" | "set" | "reset found" = "unset";

  constructor(registers: Registers, timer: Timer) {
    this.registers = registers;
    this.data = new LedData(registers, LED_DATA, CHANNELS);
    this.#timer = timer;
  }

  get watched(): boolean {
    return this.#witness !== "unset";
  }

  /** Whether the chip would show, on waking, a picture that is out of date. */
  get stale(): boolean {
    return this.#shown && (this.data.pending || this.#needsUpdate);
  }

  /** Sends the LED data that has changed, and has the chip show it. */
  flush(): void {
    if (!this.awake) return;
    if (this.data.pending) {
      this.#needsUpdate = true;
      this.#shown = true;
      this.data.flush();
    }
    if (this.#needsUpdate) {
      this.registers.write(UPDATE, LOAD);
      this.#needsUpdate = false;
    }
  }

  /** Resets the chip and sets its mode. It is left asleep, with all of its data pending. */
  load(): void {
    const { registers, data } = this;
    this.awake = false;
    identify(registers, "ID", ID, CHIP_ID);
    try {
      registers.write(RSTN, SW_RSTN);
    } finally {
      // A write that failed may still have reached the chip.
      this.forget();
      wait(this.#timer, RESET_TIME);
    }
    if (!data.bursts) this.probe();
    this.park();
    this.#witness = "set";
    data.touchAll();
  }

  /** Takes the clock role, and only then wakes the chip. After a reset it does neither. */
  enable(clock: ClockRole): void {
    if (!this.verify()) return;
    this.registers.write(CLK_SYS, CLOCK_BITS[clock]);
    this.registers.write(SLEEP, 0);
    if (!this.note(this.registers.read(LED_MODE) !== RESET_MODE)) return;
    this.awake = true;
    // A follower may have missed its last UPDATE, for want of a clock.
    if (this.mode & EN_ARRAY) this.#needsUpdate = true;
    this.writeMode();
    wait(this.#timer, WAKE_TIME);
  }

  /** Puts the chip to sleep and lets go of CLKIO. The chip keeps all else. */
  disable(): void {
    if (this.awake) {
      this.park();
      this.verify();
    }
    this.awake = false;
    this.registers.write(SLEEP, ASLEEP);
    this.registers.write(CLK_SYS, CLOCK_BITS.own);
  }

  /** A sleeping chip gets its current when it wakes. */
  writeMode(): void {
    if (this.awake) this.registers.write(LED_MODE, this.mode);
  }

  verify(): boolean {
    if (this.#witness !== "set") return false;
    if (!(this.registers.read(SLEEP) & ASLEEP)) return true;
    return this.note(!this.awake && this.registers.read(LED_MODE) !== RESET_MODE);
  }

  takeReset(): boolean {
    if (this.#witness !== "reset found") return false;
    this.#witness = "unset";
    return true;
  }

  forget(): void {
    this.#witness = "unset";
    this.#shown = false;
    this.awake = false;
  }

  private note(held: boolean): boolean {
    if (held) return true;
    this.#witness = "reset found";
    this.awake = false;
    return false;
  }

  private park(): void {
    this.registers.write(LED_MODE, this.mode & ~IMAX);
  }

  /** Tries a write and a burst on LEDON, which can be read back and means nothing in matrix mode. */
  private probe(): void {
    const { registers } = this;
    registers.write(LED_MODE, EN_ARRAY);
    // The AW20036 has the same ID at the same addresses, but no such register.
    registers.write(LEDON, PROBE);
    identify(registers, "LEDON1", LEDON, PROBE);
    if (registers.burst > 1) {
      registers.send(0, Uint8Array.of(LEDON, 0, PROBE));
      this.data.bursts = registers.read(LEDON + 1) === PROBE;
    }
    registers.write(this.data.bursts ? LEDON + 1 : LEDON, 0);
  }
}

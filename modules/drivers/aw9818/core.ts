import type { ClockRole } from "../../base/chip.js";
import type { Timer } from "../../base/io.js";
import { hex } from "../../base/names.js";
import { wait } from "../../bus/power.js";
import { BusError, type Registers } from "../../bus/registers.js";
import { SparseBlock } from "../../bus/sparse-block.js";
import {
  ASLEEP,
  CHANNELS,
  CHIP_ID,
  CLK_SYS,
  CLOCK_BITS,
  EN_ARRAY,
  ID,
  LED_DATA,
  LED_MODE,
  LEDON,
  LOAD,
  RESET_TIME,
  RSTN,
  SLEEP,
  SW_RSTN,
  UPDATE,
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

/** The AW9818's shadows, and the order in which they reach the chip. */
export class Core {
  readonly registers: Registers;
  readonly data: LedData;
  /** LED_MODE. */
  mode = EN_ARRAY;
  /** As far as the driver knows. An UPDATE would be lost on a sleeping chip, so `flush` waits. */
  awake = false;
  readonly #timer: Timer;
  #needsUpdate = false;

  constructor(registers: Registers, timer: Timer) {
    this.registers = registers;
    this.data = new LedData(registers, LED_DATA, CHANNELS);
    this.#timer = timer;
  }

  /** Sends the LED data that has changed, and has the chip show it. */
  flush(): void {
    if (!this.awake) return;
    if (this.data.pending) {
      this.#needsUpdate = true;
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
    this.expect("ID", ID, CHIP_ID);
    try {
      registers.write(RSTN, SW_RSTN);
    } finally {
      // A write that failed may still have reached the chip.
      wait(this.#timer, RESET_TIME);
    }
    if (!data.bursts) this.probe();
    registers.write(LED_MODE, this.mode);
    data.touchAll();
  }

  /** Takes the clock role, and only then wakes the chip. */
  enable(clock: ClockRole): void {
    this.registers.write(CLK_SYS, CLOCK_BITS[clock]);
    this.registers.write(SLEEP, 0);
    this.awake = true;
  }

  /** Puts the chip to sleep and lets go of CLKIO. The chip keeps all else. */
  disable(): void {
    this.awake = false;
    this.registers.write(SLEEP, ASLEEP);
    this.registers.write(CLK_SYS, CLOCK_BITS.own);
  }

  /** Whether the chip sleeps, as it does after any reset. No frame can reach that register. */
  readAsleep(): boolean {
    return (this.registers.read(SLEEP) & ASLEEP) !== 0;
  }

  /** Tries a write and a burst on LEDON, which can be read back and means nothing in matrix mode. */
  private probe(): void {
    const { registers } = this;
    registers.write(LED_MODE, EN_ARRAY);
    // The AW20036 has the same ID at the same addresses, but no such register.
    registers.write(LEDON, PROBE);
    this.expect("LEDON1", LEDON, PROBE);
    if (registers.burst > 1) {
      registers.send(0, Uint8Array.of(LEDON, 0, PROBE));
      this.data.bursts = registers.read(LEDON + 1) === PROBE;
    }
    registers.write(this.data.bursts ? LEDON + 1 : LEDON, 0);
  }

  private expect(name: string, register: number, value: number): void {
    const found = this.registers.read(register);
    if (found === value) return;
    const evidence = `its ${name} reads ${hex(found)}, not ${hex(value)}`;
    throw new BusError(`${this.registers.name} is some other chip: ${evidence}`);
  }
}

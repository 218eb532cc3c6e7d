import type { Timer } from "../../base/io.js";
import { hex } from "../../base/names.js";
import { Block } from "../../bus/block.js";
import type { InterruptLine } from "../../bus/interrupt-line.js";
import { wait } from "../../bus/power.js";
import { BusError, type Registers } from "../../bus/registers.js";
import { CHIP_ID, CONFIG, CTL, DIM, EN_BRE, GPOMD, ID, INPUT, ISEL, MASK } from "./layout.js";
import { MODE, OUTPUT, RESET, type Layout } from "./layout.js";
import { Ports } from "./ports.js";
import { Setup } from "./setup.js";

const ALL = 0xffff;
/** The datasheets give no wait after a soft reset. This is the longest that drivers use, in us. */
const AFTER_RESET = 1000;

/**
 * The way to the wanted set-up from whatever an AW9523B or AW9106 holds. After changing a public
 * field, call `apply`.
 *
 * A dip in the supply resets the chip without a word, and makes each pin an output at its strap
 * level. `confirm` is the guard against that. It comes before each change of the set-up, before a
 * write that could harm such a chip, and before a reading that one could have given is believed.
 */
export class Core extends Setup {
  readonly layout: Layout;
  readonly registers: Registers;
  readonly ports: Ports;
  /** Set while the reset pin is held low. */
  shutDown = false;
  /** Set when a reset is found. Whoever reports that clears it. */
  wasReset = false;
  /** The AW9106's pins that may go on breathing. */
  protected breathing = 0;
  readonly #dim: Block;
  readonly #identify: boolean;
  /** Whether the chip may hold anything. */
  #blank = true;

  constructor(layout: Layout, registers: Registers, identify: boolean) {
    super(layout, registers.address);
    this.layout = layout;
    this.registers = registers;
    this.ports = new Ports(layout, registers);
    this.#dim = new Block(registers, DIM, layout.dims.length);
    this.#identify = identify;
  }

  /** Sends what has changed. After a bus error it throws, and the changes stay pending. */
  flush(): void {
    if (this.pending) this.apply();
    else this.sendLevels();
  }

  /** Sends every level again. */
  refresh(): void {
    this.#dim.touchAll();
    this.flush();
  }

  /** Makes up for a reset or a failed write, with the latest levels. Else they wait for `flush`. */
  mend(): void {
    if (this.pending || !this.confirm()) this.apply();
    else if (this.#dim.pending) this.sendLevels();
  }

  /** Sets outputs, with one write for each port that changes. */
  drive(pins: number, values: number, openDrain: boolean): void {
    if (openDrain) this.config = (this.config & ~pins) | (values & pins);
    else this.latch = (this.latch & ~pins) | (values & pins);
    this.sendBits(openDrain ? CONFIG : OUTPUT, pins, values);
  }

  /** As `sense`, after building the chip up if it needs that. */
  read(pins: number, asked: number, line?: InterruptLine): void {
    if (!this.pending && this.sense(pins, asked, line)) return;
    this.apply();
    if (!this.sense(pins, asked)) throw this.unsteady();
  }

  /**
   * Reads the ports that hold `pins` into `inputs`, of which the caller will use the edges and the
   * levels of `asked`. Returns false if the chip was reset. A read clears the request of its whole
   * port, so every read of an input comes through here. A burst over both would leave INTN low.
   * `line` is INTN, if that is low.
   */
  sense(pins: number, asked: number, line?: InterruptLine): boolean {
    const { inputs } = this;
    let read = 0;
    let levels = 0;
    for (let port = 0; port < 2; port++) {
      const { pins: members, first } = this.layout.ports[port];
      if ((pins & members) === 0) continue;
      // A read that fails may still have cleared the request.
      inputs.unread |= members;
      read |= members;
      levels |= (this.registers.read(INPUT + port) << first) & members;
    }
    const used = (inputs.news(levels) | asked) & read;
    const doubtful = used !== 0 && this.resemblesReset(used, levels) && !this.hasAsked(line);
    if (doubtful && !this.confirm()) return false;
    inputs.take(read, levels);
    return true;
  }

  /** Whether the chip still holds its set-up. If not, the next `apply` builds all of it up. */
  confirm(): boolean {
    if (this.#blank) return false;
    if (this.ports.intact()) return true;
    this.wasReset = true;
    this.forget();
    return false;
  }

  /** Notes that the chip may hold anything: the next `apply` builds all of it up. */
  forget(): void {
    this.ports.invalidate();
    this.#dim.touchAll();
    this.inputs.unread = ALL;
    this.pending = this.#blank = true;
  }

  /** Resets the chip through the bus. Its pins stay at their strap levels until `apply`. */
  reset(timer: Timer): void {
    this.forget();
    try {
      this.registers.write(RESET, 0);
    } finally {
      // A write that failed may still have reached the chip.
      wait(timer, AFTER_RESET);
    }
  }

  /** Brings the chip to what is wanted, from wherever it is. */
  apply(): void {
    const { ports } = this;
    this.pending = true;
    if (this.shutDown) throw new Error(`${this.registers.name} is shut down; call wake() first`);
    // Writing to a chip that was silently reset would hide that, and leave it in the widest range.
    if (this.#blank) this.forget();
    else this.confirm();
    if (this.#blank && this.#identify) this.identify();
    this.arrange();
    // A reset may also have come in the middle of those writes.
    if (this.#blank ? !ports.verify() : ports.unproven && !this.confirm()) throw this.unsteady();
    this.#blank = false;
    // Reading after unmasking leaves no gap in which an edge could be lost.
    if (!this.sense(this.inputs.unread, 0)) throw this.unsteady();
    this.pending = false;
  }

  /** Sends a wanted change of `pins` in OUTPUT or CONFIG, by itself where that is safe. */
  protected sendBits(pair: number, pins: number, values: number): void {
    if (this.pending) return this.apply();
    this.pending = true;
    if (this.couldHarmResetChip(pair, pins, values) && !this.confirm()) return this.apply();
    this.ports.change(pair, pins, values);
    this.pending = false;
  }

  /** The order is such that no pin shows a level or a current that was not there or asked for. */
  protected arrange(): void {
    const { ports, owned, leds, range } = this;
    const { watched } = this.inputs;
    const gpio = owned & ~leds;
    ports.change(MASK, ~watched, ALL);

    const control = ports.get(CTL);
    // A narrower range comes before the levels, and a wider one after them.
    if (range > (control & ISEL)) ports.put(CTL, (control & GPOMD) | range);
    this.touch(0, this.levels.length - 1);
    this.sendLevels();
    ports.change(MODE, leds, 0);
    if (this.layout.breathes) ports.put(EN_BRE, ports.get(EN_BRE) & this.breathing);

    const { pins: drains, first } = this.layout.ports[0];
    const pushPull = this.pushPull ?? ((control & GPOMD) | (this.driven & drains)) !== 0;
    let released = gpio & this.config;
    if (pushPull && this.pushPull === undefined && (control & GPOMD) === 0) {
      // GPOMD is one bit for the port. Other people's floating pins must not start to drive high.
      released |= ((ports.get(OUTPUT) & ports.get(MODE)) << first) & ~owned;
    }
    ports.change(CONFIG, released, ALL);
    ports.change(OUTPUT, gpio, this.latch);
    ports.change(MODE, gpio, ALL);
    ports.put(CTL, (pushPull ? GPOMD : 0) | range);
    ports.change(CONFIG, owned, this.config);
    ports.change(MASK, watched, 0);
  }

  protected sendLevels(): void {
    const { levels } = this;
    const { dims } = this.layout;
    const dim = this.#dim;
    const lit = this.asleep ? 0 : this.leds;
    for (let pin = this.first, last = this.last; pin <= last; pin++) {
      dim.set(dims[pin], (lit >> pin) & 1 ? levels[pin] : 0);
    }
    this.last = -1;
    dim.flush();
  }

  /**
   * A write sets a whole port's latches, and on a reset chip each of them drives its pin: an LED's,
   * an input's, a stranger's. CONFIG is all 0 then, so a write to it can only let pins go.
   */
  private couldHarmResetChip(pair: number, pins: number, values: number): boolean {
    if (pair !== OUTPUT) return false;
    return (this.ports.departures(pair, pins, values, this.straps) & ~this.driven) !== 0;
  }

  /** Whether any of `pins` has the level that a reset chip drives. A high open drain drives none. */
  private resemblesReset(pins: number, levels: number): boolean {
    const { straps } = this;
    return (pins & ~(levels ^ straps) & ~(straps & this.layout.ports[0].pins)) !== 0;
  }

  /**
   * Whether a read has freed INTN, which spares the check: a reset chip has no inputs, so it asks
   * for nothing. That is only sure while no write can have given it one.
   */
  private hasAsked(line: InterruptLine | undefined): boolean {
    return line !== undefined && !line.low && !this.ports.unproven;
  }

  private unsteady(): BusError {
    const causes = "is its supply unsteady, or is it another kind of chip?";
    return new BusError(`${this.registers.name} does not keep its set-up; ${causes}`);
  }

  private identify(): void {
    const id = this.registers.read(ID);
    if (id === CHIP_ID) return;
    throw new BusError(`${this.registers.name} has the ID ${hex(id)}, not ${hex(CHIP_ID)}`);
  }
}

import type { Timer } from "../../base/io.js";
import { hex } from "../../base/names.js";
import { Block } from "../../bus/block.js";
import { wait } from "../../bus/power.js";
import { BusError, type Registers } from "../../bus/registers.js";
import { CHIP_ID, CONFIG, CTL, DIM, EN_BRE, GPOMD, ID, INPUT, ISEL, MASK } from "./layout.js";
import { MODE, OUTPUT, RESET, type Layout } from "./layout.js";
import { Ports } from "./ports.js";

const ALL = 0xffff;
/** The datasheets give no wait after a soft reset. This is the longest that drivers use, in us. */
const AFTER_RESET = 1000;

/**
 * What is wanted of each pin of an AW9523B or AW9106, and the way there from whatever the chip
 * holds. Sets of pins are masks. After changing a public field, call `apply`.
 */
export class Core {
  readonly layout: Layout;
  readonly registers: Registers;
  readonly ports: Ports;
  /** One level a pin, in pin order. */
  readonly levels: Uint8Array;
  /** The pins that are ours to set. The others are left as they are found. */
  owned = 0;
  leds = 0;
  /** The wanted CONFIG and OUTPUT. */
  config = 0;
  latch = 0;
  /** The outputs that must be able to drive high. */
  driven = 0;
  /** The wanted GPOMD. Undefined leaves it as it is, until `driven` needs it. */
  pushPull: boolean | undefined = undefined;
  /** The wanted ISEL. */
  range = ISEL;
  /** Keeps the LEDs dark. */
  asleep = false;
  /** Set while the reset pin is held low. */
  shutDown = false;
  /** Whether the chip may differ from what is wanted in more than its levels. */
  pending = true;
  /** The levels of the pins when they were last read. */
  seen = 0;
  /** The edges of watched pins that any read has found. Whoever reports them clears them. */
  rose = 0;
  fell = 0;
  /** The AW9106's pins that may go on breathing. */
  protected breathing = 0;
  readonly #dim: Block;
  readonly #identify: boolean;
  #first = 0;
  #last = -1;
  #watched = 0;
  /** The watched pins that have been read since, so that `seen` can tell an edge. */
  #compared = 0;
  /** Whether the chip may hold a request that nobody would come to clear. */
  #unread = true;
  #blank = true;

  constructor(layout: Layout, registers: Registers, identify: boolean) {
    const { length } = layout.dims;
    this.layout = layout;
    this.registers = registers;
    this.ports = new Ports(layout, registers);
    this.levels = new Uint8Array(length);
    this.#dim = new Block(registers, DIM, length);
    this.#identify = identify;
  }

  /** The pins whose latch is high after a reset. */
  get straps(): number {
    return this.layout.straps[this.layout.addresses.indexOf(this.registers.address)];
  }

  /** The inputs whose changes pull INTN low. */
  get watched(): number {
    return this.#watched;
  }

  /** Makes `pins` inputs, which is also how a pin is let go. Those in `watched` report edges. */
  makeInputs(pins: number, watched: number): void {
    if ((this.#watched & pins) | watched) this.#unread = true;
    this.#watched = (this.#watched & ~pins) | watched;
    this.#compared &= ~pins;
    this.rose &= ~pins;
    this.fell &= ~pins;
    this.owned |= pins;
    this.config |= pins;
    this.driven &= ~pins;
    this.pending = true;
  }

  /** An open drain is a low output or an input, so it works on any pin, whatever GPOMD is. */
  makeOutputs(pins: number, values: number, openDrain: boolean): void {
    this.owned |= pins;
    this.config = (this.config & ~pins) | (openDrain ? values & pins : 0);
    this.latch = (this.latch & ~pins) | (openDrain ? 0 : values & pins);
    if (!openDrain) this.driven |= pins;
    this.pending = true;
  }

  /** Makes `pins` the only LED pins. New ones start dark, and former ones become inputs. */
  setLeds(pins: number): void {
    this.makeInputs(this.leds & ~pins, 0);
    this.fill(pins ^ this.leds, 0);
    this.config &= ~(pins & ~this.leds);
    this.owned |= pins;
    this.leds = pins;
  }

  /** Gives each of `pins` the same level. */
  protected fill(pins: number, level: number): void {
    for (let pin = 0; pins >> pin; pin++) {
      if (((pins >> pin) & 1) === 0) continue;
      this.levels[pin] = level;
      this.touch(pin, pin);
    }
  }

  setLevel(pin: number, level: number): void {
    this.levels[pin] = level;
    this.touch(pin, pin);
  }

  clear(): void {
    this.fill(this.leds, 0);
  }

  touch(first: number, last: number): void {
    if (this.#last < 0 || first < this.#first) this.#first = first;
    if (last > this.#last) this.#last = last;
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

  /** Sets outputs, with one write for each port that changes. */
  drive(pins: number, values: number, openDrain: boolean): void {
    if (openDrain) this.config = (this.config & ~pins) | (values & pins);
    else this.latch = (this.latch & ~pins) | (values & pins);
    if (this.pending) return this.apply();
    this.pending = true;
    this.ports.change(openDrain ? CONFIG : OUTPUT, pins, values);
    this.pending = false;
  }

  /**
   * Reads the ports that hold `pins`, and returns the watched pins that have changed. A read clears
   * the request of its whole port, so every read of an input comes through here. A burst over both
   * ports would leave INTN low.
   */
  sense(pins: number): number {
    let changes = 0;
    for (let port = 0; port < 2; port++) {
      const { pins: members, first } = this.layout.ports[port];
      if ((pins & members) === 0) continue;
      const levels = (this.registers.read(INPUT + port) << first) & members;
      const changed = (levels ^ this.seen) & members & this.#compared;
      this.seen = (this.seen & ~members) | levels;
      this.#compared |= this.#watched & members;
      this.rose |= changed & levels;
      this.fell |= changed & ~levels;
      changes |= changed;
    }
    return changes;
  }

  /** Notes that the chip may hold anything: the next `apply` builds all of it up. */
  forget(): void {
    this.ports.invalidate();
    this.#dim.touchAll();
    this.pending = this.#unread = this.#blank = true;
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
    const { name } = this.registers;
    this.pending = true;
    if (this.shutDown) throw new Error(`${name} is shut down; call wake() first`);
    // Writing to a chip that was silently reset would hide that, and leave it in the widest range.
    if (this.#blank || !ports.intact()) this.forget();
    if (this.#blank && this.#identify) this.identify();
    this.arrange();
    if (this.#blank && !ports.verify()) {
      throw new BusError(`${name} does not keep its set-up; is it another kind of chip?`);
    }
    this.#blank = false;
    // Reading after unmasking leaves no gap in which an edge could be lost.
    if (this.#unread) this.sense(ALL);
    this.pending = this.#unread = false;
  }

  /** The order is such that no pin shows a level or a current that was not there or asked for. */
  protected arrange(): void {
    const { ports, owned, leds, range } = this;
    const gpio = owned & ~leds;
    ports.change(MASK, ~this.#watched, ALL);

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
    ports.change(MASK, this.#watched, 0);
  }

  protected sendLevels(): void {
    const { levels } = this;
    const { dims } = this.layout;
    const dim = this.#dim;
    const lit = this.asleep ? 0 : this.leds;
    for (let pin = this.#first, last = this.#last; pin <= last; pin++) {
      dim.set(dims[pin], (lit >> pin) & 1 ? levels[pin] : 0);
    }
    this.#last = -1;
    dim.flush();
  }

  private identify(): void {
    const id = this.registers.read(ID);
    if (id === CHIP_ID) return;
    throw new BusError(`${this.registers.name} has the ID ${hex(id)}, not ${hex(CHIP_ID)}`);
  }
}

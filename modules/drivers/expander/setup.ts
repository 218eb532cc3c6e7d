import { Inputs } from "./inputs.js";
import { ISEL, type Layout } from "./layout.js";

/** What is wanted of each pin of an AW9523B or AW9106. It sends nothing. Sets of pins are masks. */
export class Setup {
  readonly inputs = new Inputs();
  /** The pins whose latch is high after a reset. */
  readonly straps: number;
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
  /** Whether the chip may differ from what is wanted in more than its levels. */
  pending = true;
  /** The span of pins whose levels have changed. `last` is -1 for none. */
  protected first = 0;
  protected last = -1;

  constructor(layout: Layout, address: number) {
    this.straps = layout.straps[layout.addresses.indexOf(address)];
    this.levels = new Uint8Array(layout.dims.length);
  }

  /** Makes `pins` inputs, which is also how a pin is let go. Those in `watched` report edges. */
  makeInputs(pins: number, watched: number): void {
    this.inputs.watch(pins, watched);
    this.owned |= pins;
    this.config |= pins;
    // At its strap level, an input's latch spares the port's outputs a check before each write.
    this.latch = (this.latch & ~pins) | (this.straps & pins);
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
    if (this.last < 0 || first < this.first) this.first = first;
    if (last > this.last) this.last = last;
  }
}

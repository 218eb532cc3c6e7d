import type { Core } from "./core.js";
import { CHANNELS, EN_ARRAY, FULL, FULL_FADE, INTN_LA, LEDON, ROWS } from "./registers.js";

/** The ms between calls of `tick`. */
export const TICK = 50;
/** The ticks after which the longest fade is over, even on the slowest oscillator. */
const LONGEST_FADE = 5000 / TICK;
/** The count of cycles that never runs out. */
export const FOREVER = 0xffff;

/**
 * The fades of individual mode. An LED is busy from its trigger until the chip reports the end.
 * Neither its data nor its trigger may change meanwhile, so what is asked for then waits here.
 */
export class Fades {
  /** The LED data as it was asked for. The core's block lags behind it for busy LEDs. */
  readonly data = new Uint8Array(CHANNELS);
  /** Whether an UPDATE may be sent while some LED is busy. If not, all changes wait. */
  updates = true;
  readonly #core: Core;
  /** For each LED, the full cycles still to start; in half mode, 1 if it is to be lit. */
  readonly #asked = new Uint16Array(CHANNELS);
  // Like the chip's registers, each of these has a byte for each row and a bit for each column.
  readonly #triggers = new Uint8Array(ROWS);
  readonly #busy = new Uint8Array(ROWS);
  /** Triggered since the last tick, and in the tick before that. */
  readonly #fresh = new Uint8Array(ROWS);
  readonly #begun = new Uint8Array(ROWS);
  /** Busy when a read of their status failed. That read may have cleared the news of their end. */
  readonly #doubted = new Uint8Array(ROWS);
  /** Ended, and not yet handed out by `nextEnded`. */
  readonly #ended = new Uint8Array(ROWS);
  /** A bit for each row whose LEDON the chip may lack. */
  #staleRows = 0;
  /** Whether some LED may be due for a trigger. */
  #due = false;
  /** Whether `#ended` may hold some LED. */
  #news = false;
  #patience = 0;

  constructor(core: Core) {
    this.#core = core;
  }

  /** Whether any LED is busy. */
  get active(): boolean {
    for (let row = 0; row < ROWS; row++) if (this.#busy[row] !== 0) return true;
    return false;
  }

  /** Whether a fade is running, or has work left for `flush` or `nextEnded`. */
  get unsettled(): boolean {
    return this.#due || this.#staleRows !== 0 || this.#news || this.active;
  }

  /** Whether the chip would light, on waking, an LED that should be dark, or an old still picture. */
  get wouldFlash(): boolean {
    const core = this.#core;
    if (!core.stale || core.mode & FULL_FADE) return false;
    if (core.mode & EN_ARRAY) return true;
    // A reset ends all fades, so here only an LED that is to be dark is worth one.
    for (let channel = 0; channel < CHANNELS; channel++) {
      const lit = this.#triggers[channel % ROWS] & (1 << (channel / ROWS));
      if (lit && !(core.data.bytes[channel] & FULL)) return true;
    }
    return false;
  }

  isBusy(channel: number): boolean {
    return (this.#busy[channel % ROWS] & (1 << (channel / ROWS))) !== 0;
  }

  /** Stores `bits` in the part `mask` of an LED's data. */
  setData(channel: number, mask: number, bits: number): void {
    this.data[channel] = (this.data[channel] & ~mask) | bits;
    if (!this.isBusy(channel)) this.#core.data.set(channel, this.data[channel]);
  }

  /** `count` is the number of full cycles; in half mode, 1 for lit and 0 for dark. */
  ask(channel: number, count: number): void {
    this.#asked[channel] = count;
    this.#due = true;
  }

  /** Sends the data of the LEDs that are free, then triggers those that are due. */
  flush(): void {
    const core = this.#core;
    if (!core.awake) return;
    // First, so that a trigger that is to be re-armed really goes through 0.
    this.sendTriggers();
    core.data.exact = this.active;
    if (core.data.exact && core.data.pending) {
      if (!this.updates) return;
      // An UPDATE might start the running fades again.
      if (this.#patience > 0) this.#patience = LONGEST_FADE;
    }
    core.flush();
    if (!this.#due) return;
    for (let channel = 0; channel < CHANNELS; channel++) this.trigger(channel);
    this.#due = false;
    this.sendTriggers();
  }

  /** Reads the status of the rows with a busy LED, or else of the others. True if any was set. */
  collect(busy: boolean): boolean {
    let found = 0;
    for (let row = 0; row < ROWS; row++) {
      if ((this.#busy[row] !== 0) === busy) found |= this.readRow(row);
    }
    return found !== 0;
  }

  /** Does what depends on time. Call it every `TICK` ms while the chip is awake and `unsettled`. */
  tick(): void {
    // A fade whose trigger has not reached the chip has not begun.
    this.sendTriggers();
    const overdue = this.#patience > 0 && --this.#patience === 0;
    for (let row = 0; row < ROWS; row++) {
      const begun = this.#begun[row];
      // It is not known whether a fade of no length reports its end.
      const over = this.instantsOf(row, begun) | (overdue ? this.#doubted[row] : 0);
      if (over !== 0) {
        this.readRow(row);
        this.end(row, over);
      }
      this.rearm(row, begun);
      this.#begun[row] = this.#fresh[row];
      this.#fresh[row] = 0;
    }
  }

  /** Hands out each LED whose fade has ended, once. Returns -1 when none is left. */
  nextEnded(): number {
    for (let row = 0; row < ROWS; row++) {
      const bits = this.#ended[row];
      if (bits === 0) continue;
      const lowest = bits & -bits;
      this.#ended[row] = bits ^ lowest;
      return (31 - Math.clz32(lowest)) * ROWS + row;
    }
    this.#news = false;
    return -1;
  }

  /** Notes that the chip was reset: its fades are over, and what should be lit fades in again. */
  forget(): void {
    const half = !(this.#core.mode & FULL_FADE);
    for (let row = 0; row < ROWS; row++) {
      const before = this.#ended[row];
      const rising = half ? this.#triggers[row] & this.#busy[row] : 0;
      this.end(row, 0xff);
      this.#ended[row] = before | (this.#ended[row] & ~rising);
      this.#triggers[row] = 0;
    }
    this.#staleRows = 0;
    this.#due = !(this.#core.mode & EN_ARRAY);
  }

  /** Drops every fade and request unreported, ahead of a reset. The levels stay. */
  cancel(): void {
    this.forget();
    this.#ended.fill(0);
    this.#asked.fill(0);
    for (let channel = 0; channel < CHANNELS; channel++) this.setData(channel, ~FULL, 0);
  }

  private trigger(channel: number): void {
    const row = channel % ROWS;
    const bit = 1 << (channel / ROWS);
    const count = this.#asked[channel];
    const lit = (this.#triggers[row] & bit) !== 0;
    if (this.#busy[row] & bit || count > 0 === lit) return;
    if (this.#core.mode & FULL_FADE && count !== FOREVER) this.#asked[channel] = count - 1;
    // Busy from before the write, since one that fails may have reached the chip all the same.
    this.#busy[row] |= bit;
    this.#fresh[row] |= bit;
    this.#triggers[row] ^= bit;
    this.#staleRows |= 1 << row;
  }

  /** A full cycle needs its trigger back at 0 once it has begun, to be ready for the next. */
  private rearm(row: number, bits: number): void {
    if (!(this.#core.mode & FULL_FADE) || !(this.#triggers[row] & bits)) return;
    this.#triggers[row] &= ~bits;
    this.#staleRows |= 1 << row;
  }

  private sendTriggers(): void {
    for (let row = 0; this.#staleRows !== 0; row++) {
      if (this.#staleRows & (1 << row)) {
        this.#core.registers.write(LEDON + row, this.#triggers[row]);
        this.#staleRows ^= 1 << row;
      }
    }
  }

  /** Each row is read by itself, since a burst may not clear what it reads. */
  private readRow(row: number): number {
    let bits: number;
    try {
      bits = this.#core.registers.read(INTN_LA + row);
    } catch (error) {
      this.#doubted[row] = this.#busy[row];
      this.#patience = LONGEST_FADE;
      throw error;
    }
    this.end(row, bits);
    return bits;
  }

  private end(row: number, reported: number): void {
    const bits = reported & this.#busy[row];
    if (bits === 0) return;
    this.#busy[row] &= ~bits;
    this.#fresh[row] &= ~bits;
    this.#begun[row] &= ~bits;
    this.#doubted[row] &= ~bits;
    this.rearm(row, bits);
    this.#due = this.#news = true;
    const repeats = this.#core.mode & FULL_FADE;
    for (let bit = 1, channel = row; bit <= bits; bit <<= 1, channel += ROWS) {
      if (!(bits & bit)) continue;
      this.#core.data.set(channel, this.data[channel]);
      if (!repeats || this.#asked[channel] === 0) this.#ended[row] |= bit;
    }
  }

  /** Those of `bits` whose fade takes no time. */
  private instantsOf(row: number, bits: number): number {
    const { bytes } = this.#core.data;
    let instants = 0;
    for (let bit = 1, channel = row; bit <= bits; bit <<= 1, channel += ROWS) {
      if (bytes[channel] <= FULL) instants |= bit;
    }
    return instants & bits;
  }
}

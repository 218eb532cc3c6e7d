import { hex } from "../../base/names.js";
import type { ChipModel } from "../chips/model.js";
import type { TraceListener, TransactionRecord } from "../trace.js";
import type { Timeline } from "./timeline.js";

/** What all buses of a machine have carried. Bytes include the address bytes. */
export interface Meter {
  transactions: number;
  bytes: number;
  us: number;
}

/** Whom a transaction is for, and how it is clocked. */
export interface Target {
  readonly address: number;
  readonly hz: number;
  /** In ms. */
  readonly timeout: number;
  /** The most time that it may take, in us: a recorded trace may be faster than `hz`. */
  readonly within?: number;
}

/** Eight data bits and the acknowledge. */
export const BITS_A_BYTE = 9;

/** One pair of I2C wires and the chips on it. Time passes byte by byte. */
export class Bus {
  readonly index: number;
  readonly data: number;
  readonly clock: number;
  /** The addresses that have an open instance. */
  readonly opened = new Set<number>();
  readonly #timeline: Timeline;
  readonly #meter: Meter;
  readonly #onTrace: TraceListener | undefined;
  /** By address. Only a broadcast address has more than one. */
  readonly #chips: (ChipModel[] | undefined)[] = [];
  #start = 0;
  #idleSince = -1;
  #bitUs = 0;
  #bytes = 0;

  constructor(
    place: { index: number; data: number; clock: number },
    timeline: Timeline,
    meter: Meter,
    onTrace?: TraceListener,
  ) {
    this.index = place.index;
    this.data = place.data;
    this.clock = place.clock;
    this.#timeline = timeline;
    this.#meter = meter;
    this.#onTrace = onTrace;
  }

  add(chip: ChipModel): void {
    const other = this.#chips[chip.address]?.[0];
    if (other) throw new RangeError(`bus ${this.index} already has a chip at ${hex(chip.address)}`);
    this.#chips[chip.address] = [chip];
    if (chip.broadcast !== undefined) (this.#chips[chip.broadcast] ??= []).push(chip);
  }

  /**
   * Sends `out`, then fills `into` after a repeated START. Returns whether all was acknowledged.
   * With `breakAfter` it fails, once the chip has given that many bytes of a read, or has taken that
   * many of a write. At 0 it does not reach the chip.
   */
  transfer(target: Target, out?: Uint8Array, into?: Uint8Array, breakAfter?: number): boolean {
    const timeline = this.#timeline;
    const start = (this.#start = timeline.us);
    const { hz, within = Infinity } = target;
    // START and STOP take about a bit each.
    const bits = ((out ? out.length + 1 : 0) + (into ? into.length + 1 : 0)) * BITS_A_BYTE + 2;
    this.#bitUs = Math.min(1e6 / hz, within / bits);
    this.#bytes = 0;
    const chips = this.#chips[target.address] ?? [];
    for (const chip of chips) chip.start(start === this.#idleSince);
    const done = this.#exchange(chips, target, out, into, breakAfter);
    if (this.#bytes === 0) this.#clockByte();
    let end = start + Math.min(Math.ceil((this.#bytes * BITS_A_BYTE + 2) * this.#bitUs), within);
    for (const chip of chips) {
      if (!done && chip.hangsBus) end = Math.max(end, start + target.timeout * 1000);
      chip.stop(done);
    }
    timeline.advanceTo(end);
    this.#idleSince = end;
    this.#meter.transactions++;
    this.#meter.bytes += this.#bytes;
    this.#meter.us += end - start;
    this.#onTrace?.(this.#record(target.address, done, out, into));
    return done;
  }

  #exchange(
    chips: readonly ChipModel[],
    target: Target,
    out: Uint8Array | undefined,
    into: Uint8Array | undefined,
    breakAfter: number | undefined,
  ): boolean {
    if (breakAfter === 0) return false;
    if (out && !this.#send(chips, target, out, into ? undefined : breakAfter)) return false;
    if (into && !this.#fetch(chips, target, into, breakAfter)) return false;
    return breakAfter === undefined;
  }

  #clockByte(): void {
    this.#timeline.advanceTo(this.#start + (++this.#bytes * BITS_A_BYTE + 1) * this.#bitUs);
  }

  #select(chips: readonly ChipModel[], target: Target, reading: boolean): boolean {
    this.#clockByte();
    let acknowledged = false;
    for (const chip of chips) {
      if (chip.select(target.address, target.hz, reading)) acknowledged = true;
    }
    return acknowledged;
  }

  #send(chips: readonly ChipModel[], target: Target, out: Uint8Array, limit = Infinity): boolean {
    if (!this.#select(chips, target, false)) return false;
    const length = Math.min(out.length, limit);
    for (let i = 0; i < length; i++) {
      this.#clockByte();
      let acknowledged = false;
      for (let c = 0; c < chips.length; c++) if (chips[c].receive(out[i])) acknowledged = true;
      if (!acknowledged) return false;
    }
    return true;
  }

  #fetch(chips: readonly ChipModel[], target: Target, into: Uint8Array, limit?: number): boolean {
    if (!this.#select(chips, target, true)) return false;
    // What a failed read leaves in the buffer is neither the old bytes nor the right ones.
    const spoilt = limit === undefined ? 0 : 0xff;
    const length = Math.min(into.length, limit ?? Infinity);
    for (let i = 0; i < length; i++) {
      // A chip takes the value before it shifts it out: what changes meanwhile is not in it.
      into[i] = chips[0].transmit() ^ spoilt;
      this.#clockByte();
    }
    return true;
  }

  #record(address: number, done: boolean, out?: Uint8Array, into?: Uint8Array): TransactionRecord {
    return {
      us: this.#start,
      bus: this.index,
      address,
      ...(out && { write: Array.from(out) }),
      ...(done ? into && { read: Array.from(into) } : { nack: true }),
    };
  }
}

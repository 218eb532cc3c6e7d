import { Block } from "./block.js";
import type { Registers } from "./registers.js";

/** A new transaction costs two bytes, so a gap of up to two is cheaper to send than to skip. */
const BRIDGED_GAP = 2;

/** A block that notes each changed register, and sends changes that lie apart in separate writes. */
export class SparseBlock extends Block {
  /** While true, no unchanged register is ever written. */
  exact = false;
  readonly #changed: Uint8Array;
  #first: number;
  #last = -1;

  constructor(registers: Registers, register: number, length: number) {
    super(registers, register, length);
    this.#changed = new Uint8Array(length);
    this.#first = length;
  }

  override get pending(): boolean {
    return this.#last >= 0;
  }

  /** The bytes on the wire that `flush` would take unless `exact`, without a change of page. */
  get cost(): number {
    return Math.min(this.costOfRuns(), this.costOf(this.bytes.length));
  }

  /** Whether one register has a change to be sent. */
  isPending(index: number): boolean {
    return this.#changed[index] === 1;
  }

  override touch(first: number, last: number): void {
    this.#changed.fill(1, first, last + 1);
    if (first < this.#first) this.#first = first;
    if (last > this.#last) this.#last = last;
  }

  override settle(): void {
    this.#changed.fill(0, this.#first, this.#last + 1);
    this.#first = this.bytes.length;
    this.#last = -1;
  }

  override flush(): void {
    if (this.#last < 0) return;
    const length = this.bytes.length;
    if (!this.exact && this.costOfRuns() >= this.costOf(length)) this.send(0, length);
    else this.sendRuns();
    this.settle();
  }

  private sendRuns(): void {
    const changed = this.#changed;
    for (let start = changed.indexOf(1, this.#first); start >= 0;) {
      const end = this.endOfRun(start);
      if (this.exact) this.sendExactly(start, end);
      else this.send(start, end);
      changed.fill(0, start, end);
      start = changed.indexOf(1, end);
    }
  }

  private costOfRuns(): number {
    const changed = this.#changed;
    let cost = 0;
    for (let start = changed.indexOf(1, this.#first); start >= 0;) {
      const end = this.endOfRun(start);
      cost += this.costOf(end - start);
      start = changed.indexOf(1, end);
    }
    return cost;
  }

  private endOfRun(start: number): number {
    const changed = this.#changed;
    for (;;) {
      const end = changed.indexOf(0, start);
      if (end < 0) return changed.length;
      start = changed.indexOf(1, end);
      if (start < 0 || this.exact || start - end > BRIDGED_GAP) return end;
    }
  }
}

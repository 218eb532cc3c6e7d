import { freeze } from "../base/freeze.js";
import type { Registers } from "./registers.js";

/**
 * I2C sends whole views, and making a view allocates. So a block makes views of these data lengths
 * once, and a span goes out through the shortest that holds it, filled up with its neighbours.
 */
const LADDER = freeze([1, 2, 3, 6, 8, 12, 24, 48, 96]);
const LONGEST_BLOCK = 256;

/** For each length of a span, its rung on the ladder. */
const RUNG = Uint8Array.from(
  { length: LONGEST_BLOCK + 1 },
  (_, count) => LADDER.filter((size) => size < count).length,
);

/**
 * The shadow of a run of registers, with one span of changes. The whole block is sent in place; a
 * part is copied to a scratch area first. Nothing is ever sent past the block's end.
 */
export class Block {
  /** The shadow, all 0 at first. It starts at an even offset, so a Uint16Array can lie over it. */
  readonly bytes: Uint8Array;
  readonly #registers: Registers;
  readonly #register: number;
  /** The scratch area, the first register's address, then `bytes`. */
  readonly #memory: Uint8Array;
  /** What can be sent, shortest first. The last is the whole block, or the longest burst. */
  readonly #views: Uint8Array[] = [];
  #first = LONGEST_BLOCK;
  #last = -1;

  /** With `whole`, any change sends all of the block, which saves the memory of the ladder. */
  constructor(registers: Registers, register: number, length: number, whole = false) {
    const longest = Math.min(length, registers.burst);
    const sizes: number[] = [];
    for (const size of whole ? [] : LADDER) {
      // A long rung that saves little against the longest is not worth its four slots.
      if (size < longest && (size <= 8 || size <= longest * 0.75)) sizes.push(size);
    }
    if (longest < length) sizes.push(longest);
    const offset = ((sizes.at(-1) ?? -1) + 3) & ~1;
    const memory = new Uint8Array(offset + length);
    memory[offset - 1] = register;
    for (const size of sizes) this.#views.push(memory.subarray(0, size + 1));
    if (longest === length) this.#views.push(memory.subarray(offset - 1));
    this.bytes = memory.subarray(offset);
    this.#registers = registers;
    this.#register = register;
    this.#memory = memory;
  }

  /** Whether `flush` has anything to send. */
  get pending(): boolean {
    return this.#last >= 0;
  }

  /** Stores a byte, and notes it if that changed it. */
  set(index: number, value: number): void {
    if (this.bytes[index] === value) return;
    this.bytes[index] = value;
    this.touch(index, index);
  }

  /** Notes that `bytes` has changed from `first` to `last`, both included. */
  touch(first: number, last: number): void {
    if (first < this.#first) this.#first = first;
    if (last > this.#last) this.#last = last;
  }

  /** Notes that the chip may hold anything. */
  touchAll(): void {
    this.touch(0, this.bytes.length - 1);
  }

  /** Notes that the chip holds `bytes`, because they got there in another way. */
  settle(): void {
    this.#first = LONGEST_BLOCK;
    this.#last = -1;
  }

  /** Sends the changes. After a bus error it throws, and they stay pending. */
  flush(): void {
    const last = this.#last;
    if (last < 0) return;
    this.send(this.#first, last + 1);
    this.#first = LONGEST_BLOCK;
    this.#last = -1;
  }

  /** Sends from `start` to just before `end` now, changed or not, and maybe some neighbours. */
  send(start: number, end: number): void {
    const views = this.#views;
    const length = this.bytes.length;
    do {
      const view = views[RUNG[end - start]] ?? views[views.length - 1];
      const size = view.length - 1;
      if (size === length) return this.#registers.send(this.#register >> 8, view);
      if (start + size > length) start = length - size;
      this.sendCopy(view, start, size);
      start += size;
    } while (start < end);
  }

  /** As `send`, for registers whose neighbours must be left alone. It may take more writes. */
  sendExactly(start: number, end: number): void {
    const views = this.#views;
    let rung = views.length - 1;
    while (start < end) {
      while (views[rung].length - 1 > end - start) rung--;
      const size = views[rung].length - 1;
      this.send(start, start + size);
      start += size;
    }
  }

  /** The bytes on the wire that `send` takes for `count` registers, without a change of page. */
  protected costOf(count: number): number {
    const views = this.#views;
    let cost = 0;
    while (count > 0) {
      const { length } = views[RUNG[count]] ?? views[views.length - 1];
      cost += length + 1;
      count -= length - 1;
    }
    return cost;
  }

  private sendCopy(view: Uint8Array, start: number, size: number): void {
    const register = this.#register;
    const from = this.bytes.byteOffset + start;
    view[0] = register + start;
    this.#memory.copyWithin(1, from, from + size);
    this.#registers.send(register >> 8, view);
  }
}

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
  private readonly registers: Registers;
  private readonly register: number;
  /** The scratch area, the first register's address, then `bytes`. */
  private readonly memory: Uint8Array;
  /** For each rung of the ladder, the shortest view of the scratch area that holds it. */
  private readonly rungs: readonly Uint8Array[];
  /** The whole block in place or, if that is too long, the scratch area for the longest burst. */
  private readonly longest: Uint8Array;
  private first = LONGEST_BLOCK;
  private last = -1;

  /**
   * `rungs` leaves some of the ladder out, to save memory: with none, any change sends the whole
   * block. `sendExactly` needs them all.
   */
  constructor(
    registers: Registers,
    register: number,
    length: number,
    rungs: readonly number[] = LADDER,
  ) {
    const longest = Math.min(length, registers.burst);
    const sizes: number[] = [];
    for (const size of rungs) {
      // A long rung that saves little against the longest is not worth its four slots.
      if (size < longest && (size <= 8 || size <= longest * 0.75)) sizes.push(size);
    }
    const scratch = longest < length ? longest : (sizes.at(-1) ?? 0);
    const offset = (scratch + 3) & ~1;
    const memory = new Uint8Array(offset + length);
    memory[offset - 1] = register;
    const views = sizes.map((size) => memory.subarray(0, size + 1));
    this.rungs = LADDER.flatMap((size) => views.find((view) => view.length > size) ?? []);
    this.longest = longest < length ? memory.subarray(0, scratch + 1) : memory.subarray(offset - 1);
    this.bytes = memory.subarray(offset);
    this.registers = registers;
    this.register = register;
    this.memory = scratch > 0 ? memory : this.bytes;
  }

  /** Whether `flush` has anything to send. */
  get pending(): boolean {
    return this.last >= 0;
  }

  /** Stores a byte, and notes it if that changed it. */
  set(index: number, value: number): void {
    if (this.bytes[index] === value) return;
    this.bytes[index] = value;
    this.touch(index, index);
  }

  /** Notes that `bytes` has changed from `first` to `last`, both included. */
  touch(first: number, last: number): void {
    if (first < this.first) this.first = first;
    if (last > this.last) this.last = last;
  }

  /** Notes that the chip may hold anything. */
  touchAll(): void {
    this.touch(0, this.bytes.length - 1);
  }

  /** Notes that the chip holds `bytes`, because they got there in another way. */
  settle(): void {
    this.first = LONGEST_BLOCK;
    this.last = -1;
  }

  /** Sends the changes. After a bus error it throws, and they stay pending. */
  flush(): void {
    const last = this.last;
    if (last < 0) return;
    this.send(this.first, last + 1);
    this.first = LONGEST_BLOCK;
    this.last = -1;
  }

  /** Sends from `start` to just before `end` now, changed or not, and maybe some neighbours. */
  send(start: number, end: number): void {
    // Dense: on XS each local, argument and call costs as much as a whole statement.
    const view = this.rungs[RUNG[end - start]];
    if (!view) return this.sendLong(start, end);
    const size = view.length - 1;
    if (start + size > this.bytes.length) start = this.bytes.length - size;
    view[0] = this.register + start;
    this.memory.copyWithin(1, (start += this.bytes.byteOffset), start + size);
    this.registers.send(this.register >> 8, view);
  }

  /** Sends the whole block now, changed or not. */
  sendAll(): void {
    if (this.longest.byteOffset) this.registers.send(this.register >> 8, this.longest);
    else this.sendLong(0, this.bytes.length);
  }

  /** As `send`, for registers whose neighbours must be left alone. It may take more writes. */
  sendExactly(start: number, end: number): void {
    let size = this.longest.length - 1;
    for (let rung = this.rungs.length; start < end; start += size) {
      while (size > end - start) size = this.rungs[--rung].length - 1;
      this.send(start, start + size);
    }
  }

  /** The bytes on the wire that `send` takes for `count` registers, without a change of page. */
  protected costOf(count: number): number {
    let cost = 0;
    while (count > 0) {
      const { length } = this.rungs[RUNG[count]] ?? this.longest;
      cost += length + 1;
      count -= length - 1;
    }
    return cost;
  }

  /** Sends a span that no rung holds: as the whole block, or in bursts. */
  private sendLong(start: number, end: number): void {
    const view = this.longest;
    const { length, byteOffset } = this.bytes;
    const size = view.length - 1;
    if (size === length) return this.sendAll();
    if (start + size > length) start = length - size;
    for (; ; start += size) {
      view[0] = this.register + start;
      this.memory.copyWithin(1, byteOffset + start, byteOffset + start + size);
      this.registers.send(this.register >> 8, view);
      if (end - start <= 2 * size) break;
    }
    if (start + size < end) this.send(start + size, end);
  }
}

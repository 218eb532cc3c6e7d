import { Block } from "../../bus/block.js";
import type { Registers } from "../../bus/registers.js";
import { CHANNELS, PATG } from "./registers.js";

/** Page 3. A source is 0 for a channel that shows its own PWM, or else its controller's number plus 1. */
export class Sources extends Block {
  constructor(registers: Registers) {
    super(registers, PATG, CHANNELS / 3);
  }

  of(channel: number): number {
    return (this.bytes[(channel / 3) | 0] >> ((channel % 3) * 2)) & 3;
  }

  /** Gives a channel a source, and returns the one that it had. */
  swap(channel: number, source: number): number {
    const index = (channel / 3) | 0;
    const shift = (channel % 3) * 2;
    const bits = this.bytes[index];
    const old = (bits >> shift) & 3;
    if (old !== source) this.set(index, bits ^ ((old ^ source) << shift));
    return old;
  }

  /** Gives a source's channels their own PWM back, but for those in `kept`. */
  release(source: number, kept: readonly number[]): void {
    const { bytes } = this;
    for (let index = 0; index < CHANNELS / 3; index++) {
      for (let bits = bytes[index], channel = 3 * index; bits !== 0; bits >>= 2, channel++) {
        if ((bits & 3) === source && !kept.includes(channel)) this.swap(channel, 0);
      }
    }
  }
}

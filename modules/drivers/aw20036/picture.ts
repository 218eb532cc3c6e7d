import type { Registers } from "../../bus/registers.js";
import { SparseBlock } from "../../bus/sparse-block.js";
import {
  CHANNELS,
  DIM_PAGE,
  FADE_PAGE,
  FULL_DIM,
  LEDON,
  LEDS_PER_LEDON,
  PAIR_PAGE,
  PAT_SHIFT,
} from "./map.js";

/** The bytes on the wire of a change of page. */
const PAGE_COST = 3;

/**
 * The standalone driver's shadow of all that belongs to an LED: DIM, FADE, PAT and LEDON. Page 5
 * reaches the same cells as pages 1 and 2, so a change is noted on both and sent the cheaper way.
 */
export class Picture {
  readonly #registers: Registers;
  readonly #dims: SparseBlock;
  readonly #fades: SparseBlock;
  readonly #pairs: SparseBlock;
  readonly #gates: SparseBlock;
  /** Whether a PAT is pending, which neither page 1 nor page 2 can carry. */
  #assigned = false;

  /** Every LED starts enabled, at full DIM and dark. */
  constructor(registers: Registers) {
    this.#registers = registers;
    this.#dims = new SparseBlock(registers, DIM_PAGE, CHANNELS);
    this.#fades = new SparseBlock(registers, FADE_PAGE, CHANNELS);
    this.#pairs = new SparseBlock(registers, PAIR_PAGE, 2 * CHANNELS);
    this.#gates = new SparseBlock(registers, LEDON, CHANNELS / LEDS_PER_LEDON);
    for (let channel = 0; channel < CHANNELS; channel++) {
      this.setDim(channel, FULL_DIM);
      this.setEnabled(channel, true);
    }
  }

  get fades(): Uint8Array {
    return this.#fades.bytes;
  }

  get dims(): Uint8Array {
    return this.#dims.bytes;
  }

  setFade(channel: number, fade: number): void {
    this.#fades.set(channel, fade);
    this.#pairs.set(2 * channel + 1, fade);
  }

  setDim(channel: number, dim: number): void {
    const pairs = this.#pairs;
    this.#dims.set(channel, dim);
    pairs.set(2 * channel, (pairs.bytes[2 * channel] & ~FULL_DIM) | dim);
  }

  setEnabled(channel: number, enabled: boolean): void {
    const index = Math.floor(channel / LEDS_PER_LEDON);
    const bit = 1 << (channel % LEDS_PER_LEDON);
    const bits = this.#gates.bytes[index];
    this.#gates.set(index, enabled ? bits | bit : bits & ~bit);
  }

  /** Makes `channels` the only ones that follow a controller. */
  assign(controller: number, channels: readonly number[]): void {
    const pairs = this.#pairs;
    for (let channel = 0; channel < CHANNELS; channel++) {
      const old = pairs.bytes[2 * channel] >> PAT_SHIFT;
      const pat = channels.includes(channel) ? controller + 1 : old === controller + 1 ? 0 : old;
      if (pat === old) continue;
      pairs.set(2 * channel, (pat << PAT_SHIFT) | this.dims[channel]);
      this.#assigned = true;
    }
  }

  /** Sends all of it to a chip whose LEDs have just been cleared, and leaves it on their page. */
  load(): void {
    this.#gates.touchAll();
    this.#pairs.touchAll();
    this.#assigned = true;
    this.#gates.flush();
    this.flushLevels();
  }

  flush(): void {
    // Levels first, so that an LED that is being enabled never shows its old one.
    this.flushLevels();
    this.#gates.flush();
  }

  private flushLevels(): void {
    const pairs = this.#pairs;
    if (!pairs.pending) return;
    this.cheapest().flush();
    pairs.settle();
    this.#dims.settle();
    this.#fades.settle();
    this.#assigned = false;
  }

  private cheapest(): SparseBlock {
    const pairs = this.#pairs;
    const onlyFades = !this.#dims.pending;
    if (this.#assigned || (!onlyFades && this.#fades.pending)) return pairs;
    const single = onlyFades ? this.#fades : this.#dims;
    const cost = single.cost + this.pageCost(onlyFades ? FADE_PAGE : DIM_PAGE);
    return cost <= pairs.cost + this.pageCost(PAIR_PAGE) ? single : pairs;
  }

  private pageCost(register: number): number {
    return this.#registers.page === register >> 8 ? 0 : PAGE_COST;
  }
}

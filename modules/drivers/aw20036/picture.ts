import { SparseBlock } from "../../bus/sparse-block.js";
import { Routes } from "../shared/routes.js";
import { Controllers } from "./controllers.js";
import type { Core } from "./core.js";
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

const GATES = CHANNELS / LEDS_PER_LEDON;
/** The bytes on the wire of a change from one of the LEDs' pages to another, with the guard's read. */
const PAGE_COST = 10;

/**
 * The standalone driver's shadow of all that decides an LED's light: DIM, FADE, PAT, LEDON and the
 * controllers. Page 5 reaches the same cells as pages 1 and 2, so a change is noted on both and sent
 * the cheaper way. DIM and LEDON are limits: they are lowered first, and raised last.
 */
export class Picture {
  /** DIM as it was asked for. The blocks hold what is to be sent next. */
  readonly dims = new Uint8Array(CHANNELS).fill(FULL_DIM);
  readonly routes = new Routes(CHANNELS);
  readonly controllers: Controllers;
  readonly #enabled = new Uint8Array(GATES).fill(2 ** LEDS_PER_LEDON - 1);
  readonly #core: Core;
  readonly #dims: SparseBlock;
  readonly #fades: SparseBlock;
  readonly #pairs: SparseBlock;
  readonly #gates: SparseBlock;
  /** The least DIM and LEDON that the chip may hold. A value in a block may never have reached it. */
  readonly #leastDims = new Uint8Array(CHANNELS);
  readonly #leastGates = new Uint8Array(GATES);
  /** Whether the blocks may lag behind the limits that were asked for. */
  #lagging = true;
  /** Whether a PAT is pending, which neither page 1 nor page 2 can carry. */
  #assigned = false;

  /** Every LED starts enabled, at full DIM and dark. */
  constructor(core: Core) {
    const { registers } = core;
    this.controllers = new Controllers(registers);
    this.#core = core;
    this.#dims = new SparseBlock(registers, DIM_PAGE, CHANNELS);
    this.#fades = new SparseBlock(registers, FADE_PAGE, CHANNELS);
    this.#pairs = new SparseBlock(registers, PAIR_PAGE, 2 * CHANNELS);
    this.#gates = new SparseBlock(registers, LEDON, GATES);
  }

  get fades(): Uint8Array {
    return this.#fades.bytes;
  }

  setFade(channel: number, fade: number): void {
    this.#fades.set(channel, fade);
    this.#pairs.set(2 * channel + 1, fade);
  }

  setDim(channel: number, dim: number): void {
    this.dims[channel] = dim;
    this.#lagging = true;
  }

  setEnabled(channel: number, enabled: boolean): void {
    const index = Math.floor(channel / LEDS_PER_LEDON);
    const bit = 1 << (channel % LEDS_PER_LEDON);
    const bits = this.#enabled[index];
    this.#enabled[index] = enabled ? bits | bit : bits & ~bit;
    this.#lagging = true;
  }

  /** Sends all of it to a chip whose LEDs have just been cleared, and leaves it on their page. */
  load(): void {
    this.#leastDims.fill(0);
    this.#lagging = true;
    this.controllers.flush();
    this.route();
    this.raise();
    this.#gates.touchAll();
    this.#pairs.touchAll();
    this.#assigned = true;
    this.#gates.flush();
    this.sendLevels();
    this.caughtUp();
  }

  flush(): void {
    const patterned = this.routes.changed || this.controllers.pending;
    if (this.routes.changed) this.#lagging = true;
    if (this.#lagging) {
      this.lower(patterned);
      this.#gates.flush();
    }
    if (patterned) {
      this.send(this.#dims, DIM_PAGE);
      this.controllers.flush();
      if (this.routes.changed) this.route();
    }
    this.sendLevels();
    if (!this.#lagging) return;
    this.raise();
    this.sendLevels();
    this.#gates.flush();
    this.caughtUp();
  }

  /**
   * Gives the blocks the limits that hold while the rest changes. Unless patterns change too, a DIM
   * may rise along with its FADE, one byte ahead of it: but not for an LED that is going dark.
   */
  private lower(patterned: boolean): void {
    const fades = this.#fades;
    for (let i = 0; i < GATES; i++) {
      this.#leastGates[i] &= this.#enabled[i];
      this.#gates.set(i, this.#leastGates[i]);
    }
    for (let channel = 0; channel < CHANNELS; channel++) {
      const dim = this.dims[channel];
      const source = this.#pairs.bytes[2 * channel] >> PAT_SHIFT;
      const moving = patterned && this.routes.isMoving(channel, source);
      const least = moving ? 0 : Math.min(this.#leastDims[channel], dim);
      const waits = patterned || (fades.bytes[channel] === 0 && fades.isPending(channel));
      this.#leastDims[channel] = least;
      this.stageDim(channel, waits ? least : dim);
    }
  }

  private caughtUp(): void {
    this.#leastDims.set(this.dims);
    this.#leastGates.set(this.#enabled);
    this.#lagging = false;
  }

  private raise(): void {
    for (let i = 0; i < GATES; i++) this.#gates.set(i, this.#enabled[i]);
    for (let channel = 0; channel < CHANNELS; channel++) this.stageDim(channel, this.dims[channel]);
  }

  private stageDim(channel: number, dim: number): void {
    const pairs = this.#pairs;
    if (this.#dims.bytes[channel] === dim) return;
    this.#dims.set(channel, dim);
    pairs.set(2 * channel, (pairs.bytes[2 * channel] & ~FULL_DIM) | dim);
  }

  private route(): void {
    const pairs = this.#pairs;
    for (let channel = 0; channel < CHANNELS; channel++) {
      const source = this.routes.sourceOf(channel);
      if (source === pairs.bytes[2 * channel] >> PAT_SHIFT) continue;
      pairs.set(2 * channel, (source << PAT_SHIFT) | this.#dims.bytes[channel]);
      this.#assigned = true;
    }
    this.routes.settle();
  }

  private sendLevels(): void {
    const pairs = this.#pairs;
    if (!pairs.pending) return;
    const onlyFades = !this.#dims.pending;
    const single = onlyFades ? this.#fades : this.#dims;
    const page = onlyFades ? FADE_PAGE : DIM_PAGE;
    const mixed = this.#assigned || (!onlyFades && this.#fades.pending);
    if (mixed || this.costOf(pairs, PAIR_PAGE) < this.costOf(single, page)) {
      this.send(pairs, PAIR_PAGE);
    } else this.send(single, page);
    pairs.settle();
    this.#dims.settle();
    this.#fades.settle();
    this.#assigned = false;
  }

  /** What the guard turns away is not missed: the chip is rebuilt, and gets all of it. */
  private send(block: SparseBlock, page: number): void {
    if (block.pending && this.#core.admit(page)) block.flush();
  }

  private costOf(block: SparseBlock, page: number): number {
    const present = this.#core.registers.page;
    return block.cost + (block.pending && present > 0 && present !== page >> 8 ? PAGE_COST : 0);
  }
}

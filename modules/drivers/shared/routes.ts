/**
 * Which pattern controller each LED follows. A source is 0 for the LED's own level, or else its
 * controller's number plus 1. The chip is never told of a controller that is off, since the
 * AW20144's document leaves open what an LED shows under one.
 */
export class Routes {
  /** Whether some LED's source may differ on the chip, or a controller is changing its mode. */
  changed = false;
  readonly #assigned: Uint8Array;
  /** A bit for each source that is on, and for each that is changing its mode. */
  #live = 0;
  #changing = 0;

  constructor(channels: number) {
    this.#assigned = new Uint8Array(channels);
  }

  /** Makes `channels` the only ones that follow a controller. */
  assign(controller: number, channels: readonly number[]): void {
    const assigned = this.#assigned;
    const source = controller + 1;
    for (let i = 0; i < assigned.length; i++) if (assigned[i] === source) assigned[i] = 0;
    for (let i = 0; i < channels.length; i++) assigned[channels[i]] = source;
    this.changed = true;
  }

  /** Notes that a controller is given another mode, or is turned off. */
  changeMode(controller: number, live: boolean): void {
    const bit = 2 << controller;
    this.#live = live ? this.#live | bit : this.#live & ~bit;
    this.#changing |= bit;
    this.changed = true;
  }

  sourceOf(channel: number): number {
    const source = this.#assigned[channel];
    return this.#live & (1 << source) ? source : 0;
  }

  /**
   * Whether an LED that has the source `old` on the chip must be dark during the next flush. Its
   * change takes several writes, and between them it would show a mixture that nobody asked for.
   */
  isMoving(channel: number, old: number): boolean {
    return old !== this.sourceOf(channel) || (this.#changing & (1 << old)) !== 0;
  }

  /** Notes that the chip has it all. */
  settle(): void {
    this.#changing = 0;
    this.changed = false;
  }
}

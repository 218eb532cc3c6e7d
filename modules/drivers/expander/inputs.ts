/**
 * What is known of the levels on an expander's pins. The chip has no flags, so an edge is a
 * difference between two readings. Sets of pins are masks.
 */
export class Inputs {
  /** The inputs whose changes pull INTN low. */
  watched = 0;
  /** The levels of the pins when they were last read. */
  seen = 0;
  /** The edges of watched pins that any read has found. Whoever reports them clears them. */
  rose = 0;
  fell = 0;
  /** The pins whose port must be read, since INTN cannot be relied on to ask for that. */
  unread = 0;
  /** The watched pins that have been read since, so that `seen` can tell an edge. */
  private compared = 0;

  /** The pins with an edge that has not been reported. */
  get edges(): number {
    return this.rose | this.fell;
  }

  /** Starts afresh with `pins`, of which those in `watched` report edges. */
  watch(pins: number, watched: number): void {
    // A request outlasts its mask, so a pin that is no longer watched needs a read too.
    this.unread |= (this.watched & pins) | watched;
    this.watched = (this.watched & ~pins) | watched;
    this.compared &= ~pins;
    this.clearEdges(pins);
  }

  /** The watched pins of which `levels` says something new. */
  news(levels: number): number {
    return ((levels ^ this.seen) | ~this.compared) & this.watched;
  }

  /** Takes a reading of the ports that consist of `pins`. */
  take(pins: number, levels: number): void {
    const changed = (levels ^ this.seen) & pins & this.compared;
    this.seen = (this.seen & ~pins) | levels;
    this.compared |= this.watched & pins;
    this.rose |= changed & levels;
    this.fell |= changed & ~levels;
    this.unread &= ~pins;
  }

  clearEdges(pins: number): void {
    this.rose &= ~pins;
    this.fell &= ~pins;
  }
}

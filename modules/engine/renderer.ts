import type { Board } from "../base/board.js";
import { breathe } from "../effects/pulses.js";
import { Breathing } from "./breathing.js";
import { Dimmer } from "./dimmer.js";
import type { Layer } from "./layer.js";
import type { Look } from "./look.js";
import type { Port } from "./port.js";
import type { Segment } from "./segment.js";
import { pairTwins, restack } from "./visibility.js";
import { cutSegments } from "./wiring.js";

/** Turns the layers into the chips' levels, within the power budget. It does not touch the bus. */
export class Renderer {
  readonly segments: readonly Segment[];
  readonly dimmer: Dimmer;
  readonly breathing: Breathing;
  /** Whether a breath has become too dim for the chips, or bright enough: `arrange` is due. */
  outdated = false;
  private readonly attend: () => void;
  private arranged = false;
  private peaksChanged = false;

  constructor(board: Board, ports: readonly Port[], attend: () => void) {
    this.attend = attend;
    this.segments = cutSegments(board, ports, attend);
    this.dimmer = new Dimmer(board, this.segments);
    this.breathing = new Breathing(this.segments, this.dimmer);
  }

  /** The picture's average current in mA, with a breath on the chips counted at its peak. */
  get current(): number {
    return this.segments.reduce((sum, { demand, scale }) => sum + demand * scale, 0);
  }

  /** Follows a change of the layers. Returns when it must be called again even without one. */
  arrange(layers: readonly Layer[], now: number): number {
    restack(this.segments, layers);
    this.attend();
    const next = this.breathing.plan(layers, now);
    this.dimmer.review();
    this.rescale();
    this.arranged = this.peaksChanged = true;
    this.outdated = false;
    return next;
  }

  /** Has the segments that show this look drawn again. */
  redraw(look: Look): void {
    for (let segment: Segment | undefined = this.segments[0]; segment; segment = segment.next) {
      const layers = segment.layers;
      for (let i = layers.length; i-- > 0;) {
        if (layers[i].picture?.look === look) segment.due = 0;
      }
    }
    if (look.effect !== breathe) return;
    this.dimmer.review();
    if (!look.breath) return;
    this.breathing.refresh();
    this.peaksChanged = true;
  }

  /** Notes what the online chips draw. Their levels must have been sent. */
  noteSent(): void {
    for (let segment: Segment | undefined = this.segments[0]; segment; segment = segment.next) {
      if (segment.port.online) segment.held = segment.demand * segment.scale;
    }
  }

  /** Notes that a write has failed: the chip shows the frame before, or this one. */
  noteUnsent(port: Port): void {
    for (const segment of this.segments) {
      if (segment.port !== port) continue;
      segment.held = Math.max(segment.held, segment.demand * segment.scale);
    }
  }

  /** Has all levels made again, because someone else has written to them. */
  forget(): void {
    for (const segment of this.segments) segment.invalidate();
  }

  /** Brings the levels up to `now`. Returns when they next change. */
  draw(now: number): number {
    const dimmer = this.dimmer;
    if (now >= dimmer.due) {
      dimmer.follow(now);
      this.rescale();
    }
    let due = Infinity;
    let demand = 0;
    let segment: Segment | undefined = this.segments[0];
    do {
      if (segment.due <= now) segment.draw(now);
      if (segment.due < due) due = segment.due;
      demand += segment.demand * segment.weight;
    } while ((segment = segment.next));

    // The demand is known only after encoding, so a frame is encoded with the last one's cap, and
    // once more if that turns out wrong. Nothing has been sent yet.
    if (demand > dimmer.unchecked && dimmer.limit(demand, now) && this.rescale()) {
      for (segment = this.segments[0]; segment; segment = segment.next) {
        this.attend();
        if (segment.due <= now) segment.draw(now);
      }
    }
    if (this.peaksChanged) this.finishChange();
    return due < dimmer.due ? due : dimmer.due;
  }

  /** Gives each segment its factor. Returns whether any has changed. */
  private rescale(): boolean {
    let changed = false;
    for (let segment: Segment | undefined = this.segments[0]; segment; segment = segment.next) {
      const scale = this.dimmer.scaleOf(segment);
      if (scale === segment.scale) continue;
      segment.scale = scale;
      changed = true;
      // Dark stays dark at any factor.
      if (segment.demand > 0) segment.invalidate();
    }
    if (!changed) return false;
    this.breathing.refresh();
    return (this.peaksChanged = true);
  }

  private finishChange(): void {
    this.breathing.assign();
    this.outdated = this.breathing.isOutdated();
    if (this.arranged) pairTwins(this.segments);
    this.arranged = this.peaksChanged = false;
  }
}

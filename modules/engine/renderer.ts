import type { Board } from "../base/board.js";
import { Breathing } from "./breathing.js";
import type { Layer } from "./layer.js";
import type { Play } from "./play.js";
import type { Port } from "./port.js";
import { allowance, carefulLimit, isUncertain, limit } from "./power.js";
import type { Segment } from "./segment.js";
import { pairTwins, restack } from "./visibility.js";
import { cutSegments } from "./wiring.js";

/** Turns the layers into the chips' levels, within the power budget. It does not touch the bus. */
export class Renderer {
  readonly segments: readonly Segment[];
  readonly breathing: Breathing;
  brightness: number;
  private readonly board: Board;
  /** In mA: what the picture asks for at full brightness, and what it may have. */
  private demand = 0;
  private allowed = 0;
  /** Up to this demand, no limit need be worked out: `allowed`, or 0 while any is uncertain. */
  private safe = 0;
  /** The factor that the levels were made with. */
  private scale = 0;
  private arranged = false;
  private peaksChanged = false;

  constructor(board: Board, ports: readonly Port[]) {
    this.board = board;
    this.brightness = board.brightness;
    this.segments = cutSegments(board, ports);
    this.breathing = new Breathing(this.segments);
  }

  /** The picture's average current in mA, with a breath on the chips counted at its peak. */
  get current(): number {
    return this.demand * this.scale;
  }

  /** Whether the budget holds the picture below the brightness that was asked for. */
  get limited(): boolean {
    return this.demand > 0 && this.scale < this.brightness;
  }

  /** Follows a change of the layers. Returns when it must be called again even without one. */
  arrange(layers: readonly Layer[], now: number): number {
    for (const segment of this.segments) restack(segment, layers);
    const next = this.breathing.plan(now, (play, port) =>
      this.portsOf(play, layers).includes(port),
    );
    this.allowed = allowance(this.board, this.segments);
    this.safe = this.segments.some(isUncertain) ? 0 : this.allowed;
    this.arranged = this.peaksChanged = true;
    return next;
  }

  /** The chips that have an LED in a layer of this play. */
  portsOf(play: Play, layers: readonly Layer[]): Port[] {
    const own = layers.filter(({ picture }) => picture?.play === play);
    return this.segments
      .filter(({ spots }) => own.some(({ zone }) => zone in spots))
      .map(({ port }) => port)
      .filter((port, i, ports) => ports.indexOf(port) === i);
  }

  /** Has the segments that show this play drawn again: all of them, or just one pixel. */
  redraw(play: Play, pixel = -1): void {
    for (let segment: Segment | undefined = this.segments[0]; segment; segment = segment.next) {
      const { layers, picture } = segment;
      for (let i = 0; i < layers.length; i++) {
        if (layers[i].picture?.play !== play) continue;
        segment.only = picture && pixel < picture.count && segment.due > 0 ? pixel : -1;
        segment.due = 0;
      }
    }
    if (!play.hardware) return;
    this.breathing.refresh();
    this.peaksChanged = true;
  }

  /** Notes what the online chips draw. Their levels must have been sent. */
  noteSent(): void {
    for (const segment of this.segments) {
      if (segment.port.online) segment.held = segment.demand * this.scale;
    }
  }

  /** Notes that a write has failed: the chip shows the frame before, or this one. */
  noteUnsent(port: Port): void {
    for (const segment of this.segments) {
      if (segment.port === port) segment.held = Math.max(segment.held, segment.demand * this.scale);
    }
  }

  /** Has all levels made again, because someone else has written to them. */
  forget(): void {
    for (const segment of this.segments) segment.stale = true;
  }

  /** Brings the levels up to `now`. Returns when they next change. */
  draw(now: number): number {
    let due = Infinity;
    let demand = 0;
    let segment: Segment | undefined = this.segments[0];
    do {
      if (segment.due <= now) segment.draw(now);
      if (segment.due < due) due = segment.due;
      demand += segment.demand;
    } while ((segment = segment.next));
    this.demand = demand;

    // The demand is known only after encoding, so a frame is encoded with the last one's factor,
    // and once more if that turns out wrong. Nothing has been sent yet.
    let scale = this.brightness;
    if (demand * scale > this.safe) {
      if (this.safe) scale = limit(scale, demand, this.safe);
      else scale = carefulLimit(this.segments, scale, this.allowed, now);
    }
    if (scale !== this.scale) this.rescale(scale, now);
    if (this.peaksChanged) this.finishChange();
    return due;
  }

  private rescale(scale: number, now: number): void {
    const segments = this.segments;
    this.scale = scale;
    this.peaksChanged = true;
    this.breathing.refresh();
    for (let i = 0; i < segments.length; i++) {
      const segment = segments[i];
      if (!segment.twin) segment.encoder.scale(scale);
      // Dark stays dark at any factor.
      if (segment.demand === 0 && !segment.breathing) continue;
      segment.stale = true;
      segment.draw(now);
    }
  }

  private finishChange(): void {
    this.breathing.assign();
    if (this.arranged) pairTwins(this.segments);
    this.arranged = this.peaksChanged = false;
  }
}

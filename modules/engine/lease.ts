import type { Breather } from "../base/output.js";
import type { Breath } from "./breath.js";
import type { Port } from "./port.js";
import type { Segment } from "./segment.js";

const NONE: readonly never[] = Object.freeze([]);

/** One chip's pattern controller, held for one breath. */
export class Lease {
  readonly breath: Breath;
  readonly port: Port;
  readonly controller: number;
  /** "waiting" for a turning point, while software stands in; "ready" to start after the flush. */
  phase: "waiting" | "ready" | "running" = "waiting";
  private segments: readonly Segment[] = NONE;
  /** The channels of those, and room for a peak for each. */
  private channels: readonly number[] = NONE;
  private peaks: number[] | undefined;

  constructor(breath: Breath, port: Port, controller: number) {
    this.breath = breath;
    this.port = port;
    this.controller = controller;
  }

  private get breather(): Breather {
    return this.port.output.breather as Breather;
  }

  prepare(from: "rise" | "fall"): void {
    const { rise, on, fall, off } = this.breath;
    this.breather.prepare(this.controller, { rise, on, fall, off }, from);
    this.phase = "ready";
    this.port.dirty = true;
  }

  /** Throws for a bus error. */
  start(): void {
    if (this.phase !== "ready") return;
    this.phase = "running";
    this.breather.start(this.controller);
  }

  halt(): void {
    if (this.phase === "waiting") return;
    this.phase = "waiting";
    this.segments = this.channels = NONE;
    this.breather.stop(this.controller);
    this.port.dirty = true;
  }

  /** Makes these segments the ones that it runs. `assign` tells the chip. */
  run(segments: readonly Segment[]): void {
    const before = this.segments;
    if (segments.length === before.length && segments.every((it, i) => it === before[i])) return;
    const channels: number[] = [];
    for (const { encoder, base } of segments) {
      for (const row of encoder.channels) {
        for (let led = 0; led < row.length; led++) channels.push(base + row[led]);
      }
    }
    this.segments = segments;
    this.channels = channels;
    this.peaks = channels.slice();
    // Now, because the LEDs that leave are about to get their levels.
    if (segments.length === 0) this.breather.assign(this.controller, NONE, NONE);
    this.port.dirty = true;
  }

  /** Hands over the peaks, which its segments have just encoded as a still picture. */
  assign(): void {
    const { segments, channels, peaks, port } = this;
    if (segments.length === 0 || !peaks) return;
    const { output } = port;
    const { levels } = output;
    let at = 0;
    for (let i = 0; i < segments.length; i++) {
      const { count, breathCeilings } = segments[i].encoder;
      for (let die = 0; die < breathCeilings.length; die++) {
        // All LEDs of a segment have one colour.
        const peak = Math.min(breathCeilings[die], output.share(levels[channels[at]]));
        peaks.fill(peak, at, (at += count));
      }
    }
    this.breather.assign(this.controller, channels, peaks);
    port.dirty = true;
  }
}

import type { Breather, BreathTimes } from "../base/output.js";
import { breathe } from "../effects/pulses.js";
import { ceiling } from "./encoder.js";
import type { Play } from "./play.js";
import type { Port } from "./port.js";
import { BREATH_ROUNDING } from "./power.js";
import type { Segment } from "./segment.js";

/** How long after a turning point of the breath a controller may still start from it, in ms. */
const GRACE = 25;

/** One chip's controller, held for one play. */
interface Lease {
  readonly play: Play;
  readonly port: Port;
  readonly controller: number;
  /** "waiting" for a turning point, while software stands in; "ready" to start after the flush. */
  phase: "waiting" | "ready" | "running";
  segments: readonly Segment[];
  channels: readonly number[];
}

function breatherOf({ port }: Lease): Breather {
  return port.output.breather as Breather;
}

/** Why the chips cannot show this play as it was asked for, if so. */
function obstacle({ effect, opaque }: Play): string | undefined {
  if (effect !== breathe) return "only breathe runs on the chips";
  return opaque ? undefined : "the chips cannot mix layers";
}

/**
 * Runs `breathe` on the chips' pattern controllers. A controller keeps running under a layer that
 * covers it, so that it is in phase when its LEDs come back.
 */
export class Breathing {
  private leases: Lease[] = [];
  /** Room for `assign`, as long as the longest list of channels. */
  private peaks: number[] = [];
  private readonly segments: readonly Segment[];

  constructor(segments: readonly Segment[]) {
    this.segments = segments;
  }

  /** Takes a controller on each of `ports` for the play, or tells the play why not. */
  request(play: Play, ports: readonly Port[]): void {
    this.release((lease) => lease.play === play || lease.play.ending !== undefined);
    play.times = undefined;
    play.reason = obstacle(play);
    const leases: Lease[] = [];
    for (const port of ports) {
      const count = port.output.breather?.controllers ?? 0;
      const taken = this.leases.filter((it) => it.port === port).map((it) => it.controller);
      let controller = 0;
      while (taken.includes(controller)) controller++;
      if (count === 0) play.reason ??= "a chip of this zone has no pattern controller";
      if (controller >= count) play.reason ??= "no pattern controller is free";
      leases.push({
        play,
        port,
        controller,
        phase: "waiting",
        segments: [],
        channels: [],
      });
    }
    if (play.reason === undefined) {
      play.times = breatherOf(leases[0]).times(play.values.period as number);
      this.leases.push(...leases);
    }
    play.countRepeats();
  }

  /** Plans a running play again, after one of its options has changed. */
  renew(play: Play): void {
    const ports = this.leases.filter((it) => it.play === play).map((it) => it.port);
    if (ports.length > 0) this.request(play, ports);
  }

  /** A chip's controllers have stopped, or must: software stands in until they can start again. */
  interrupt(port: Port): void {
    for (const lease of this.leases) {
      if (lease.port === port) this.halt(lease);
    }
  }

  /**
   * Decides, after the layers have changed, which segments the controllers run. Returns when it
   * must decide again.
   */
  plan(now: number, holds: (play: Play, port: Port) => boolean): number {
    this.release(({ play, port }) => play.ending !== undefined || !holds(play, port));
    let next = Infinity;
    for (const { play, port, phase } of this.leases) {
      if (phase === "waiting" && port.online) next = Math.min(next, this.restart(play, now));
    }
    for (const segment of this.segments) {
      if (segment.breathing) segment.stale = true;
      segment.breathing = false;
    }
    for (const lease of this.leases) {
      lease.segments = this.segments.filter(
        ({ port, picture }) =>
          lease.phase !== "waiting" && port === lease.port && picture?.play === lease.play,
      );
      for (const segment of lease.segments) segment.breathing = true;
      const channels = lease.segments.flatMap(({ encoder, base }) =>
        encoder.channels.flat().map((channel) => base + channel),
      );
      // Chips that are wired alike share one list.
      const known = this.leases.find((other) => String(other.channels) === String(channels));
      lease.channels = known?.channels ?? channels;
      if (channels.length > this.peaks.length) this.peaks = channels.map(() => 0);
      if (lease.segments.length === 0) breatherOf(lease).assign(lease.controller, [], []);
      lease.port.dirty = true;
    }
    this.refresh();
    return next;
  }

  /** Has every breathing segment encode its peak again, since the drivers reuse those levels. */
  refresh(): void {
    const segments = this.segments;
    for (let i = 0; i < segments.length; i++) {
      if (!segments[i].breathing) continue;
      segments[i].stale = true;
      segments[i].due = 0;
    }
  }

  /** Hands the peaks, which the segments have just encoded as a still picture, to the chips. */
  assign(): void {
    for (let i = 0; i < this.leases.length; i++) {
      const lease = this.leases[i];
      const { segments, channels } = lease;
      const peaks = this.peaks;
      const output = lease.port.output;
      let at = 0;
      for (let j = 0; j < segments.length; j++) {
        const { strip, loads } = segments[j];
        for (let die = 0; die < strip.channels.length; die++) {
          const most = ceiling(strip, die, output, BREATH_ROUNDING);
          for (const end = at + loads.length; at < end; at++) {
            peaks[at] = Math.min(most, output.share(output.levels[channels[at]]));
          }
        }
      }
      if (at > 0) breatherOf(lease).assign(lease.controller, channels, peaks);
    }
  }

  /** Starts the controllers that the flush has set up, in one quick run to keep them in phase. */
  start(onError: (port: Port, error: unknown) => void): void {
    for (const lease of this.leases) {
      if (lease.phase !== "ready") continue;
      lease.phase = "running";
      try {
        breatherOf(lease).start(lease.controller);
      } catch (error) {
        onError(lease.port, error);
      }
    }
  }

  /**
   * Controllers start only at the bottom or the top of a breath. If that is now, sets the play's
   * up on all chips together; if not, returns when it is.
   */
  private restart(play: Play, now: number): number {
    const { rise, on, fall, off } = play.times as BreathTimes;
    const period = rise + on + fall + off;
    const phase = (now - play.start) % period;
    const falling = phase >= rise + on;
    if (phase - (falling ? rise + on : 0) > GRACE) {
      // Rounding must not make it `now`, or the frame would never settle.
      return Math.max(now + 1, now - phase + (falling ? period : rise + on));
    }
    for (const lease of this.leases) {
      if (lease.play !== play || !lease.port.online) continue;
      breatherOf(lease).prepare(
        lease.controller,
        play.times as BreathTimes,
        falling ? "fall" : "rise",
      );
      lease.phase = "ready";
    }
    return Infinity;
  }

  private halt(lease: Lease): void {
    if (lease.phase === "waiting") return;
    lease.phase = "waiting";
    breatherOf(lease).stop(lease.controller);
    lease.port.dirty = true;
  }

  private release(isOver: (lease: Lease) => boolean): void {
    for (const lease of this.leases.filter(isOver)) this.halt(lease);
    this.leases = this.leases.filter((lease) => !isOver(lease));
  }
}

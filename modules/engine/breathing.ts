import type { Breather } from "../base/output.js";
import type { Color } from "../effects/color.js";
import { breathe } from "../effects/pulses.js";
import { type Breath, breathOf, retimed } from "./breath.js";
import type { Dimmer } from "./dimmer.js";
import type { Layer } from "./layer.js";
import { Lease } from "./lease.js";
import type { Look } from "./look.js";
import type { Port } from "./port.js";
import type { Segment } from "./segment.js";

/** How long after a turning point of the breath a controller may still start from it, in ms. */
const GRACE = 25;
/** With fewer currents between dark and the peak, the eye sees the steps. */
const FEWEST_STEPS = 32;

const NOT_BREATHE = "only breathe runs on the chips";
const NOT_OPAQUE = "the chips cannot mix layers";
const NO_CONTROLLER = "a chip of this zone has no pattern controller";
const NONE_FREE = "no pattern controller is free";
const TOO_DIM = "the chips' steps are too coarse at this brightness";

/**
 * Runs `breathe` on the chips' pattern controllers, zone by zone. Software draws the same ramps
 * wherever they cannot. A controller keeps running while its LEDs are covered or too dim for it, so
 * that it is in phase when they come back.
 */
export class Breathing {
  private leases: Lease[] = [];
  private readonly segments: readonly Segment[];
  private readonly dimmer: Dimmer;

  constructor(segments: readonly Segment[], dimmer: Dimmer) {
    this.segments = segments;
    this.dimmer = dimmer;
  }

  /** Gives a new look the chips' rhythm, if they can run it on one of its zones at least. */
  request(look: Look, layers: readonly Layer[], now: number): void {
    if (look.effect !== breathe || !look.opaque) return;
    this.release(layers, now);
    for (let i = 0; i < layers.length; i++) {
      const { picture, zone } = layers[i];
      if (picture?.look !== look) continue;
      const ports = this.portsOf(zone);
      if (!look.breath && ports.every((port) => this.freeOn(port) >= 0)) {
        const times = (ports[0].output.breather as Breather).times(look.values.period as number);
        look.breath = breathOf(times, look.start);
      }
      if (look.breath) this.take(look.breath, ports);
    }
  }

  /** The rhythm that goes on from `breath` with another period. */
  retime(breath: Breath, period: number, now: number): Breath {
    const { port } = this.segments.find((it) => it.port.output.breather) as Segment;
    return retimed(breath, (port.output.breather as Breather).times(period), now);
  }

  /** Why the chips do not run this look on this zone, if so. */
  obstacle(look: Look, zone: number): string | undefined {
    if (look.effect !== breathe) return NOT_BREATHE;
    if (!look.opaque) return NOT_OPAQUE;
    let found: string | undefined;
    for (let segment: Segment | undefined = this.segments[0]; segment; segment = segment.next) {
      if (segment.spots[zone] === undefined) continue;
      const { breather } = segment.port.output;
      if (!breather) return NO_CONTROLLER;
      if (!this.leaseOf(look.breath, segment.port)) found = NONE_FREE;
      else if (found === undefined && breather.steps) {
        const share = segment.encoder.shareOf(look.values.color as Color);
        if (breather.steps(share * this.dimmer.scaleOf(segment)) < FEWEST_STEPS) found = TOO_DIM;
      }
    }
    return found;
  }

  /** A chip's controllers have stopped, or must: software stands in until they can start again. */
  interrupt(port: Port): void {
    for (const lease of this.leases) {
      if (lease.port === port) lease.halt();
    }
  }

  /**
   * Decides, after the layers have changed, which segments the controllers run. Returns when it
   * must decide again.
   */
  plan(layers: readonly Layer[], now: number): number {
    this.lease(layers, now);
    const leases = this.leases;
    let next = Infinity;
    for (let i = 0; i < leases.length; i++) {
      const { breath, port, phase } = leases[i];
      if (phase === "waiting" && port.online) next = Math.min(next, this.restart(breath, now));
    }
    for (let segment: Segment | undefined = this.segments[0]; segment; segment = segment.next) {
      const breathing = this.canRun(segment);
      if (segment.breathing !== breathing) segment.invalidate();
      segment.breathing = breathing;
    }
    for (let i = 0; i < leases.length; i++) {
      const lease = leases[i];
      lease.run(
        this.segments.filter(
          ({ breathing, port, picture }) =>
            breathing && port === lease.port && picture?.look.breath === lease.breath,
        ),
      );
    }
    this.refresh();
    return next;
  }

  /** Takes and frees controllers, so that each breath among the layers has those it can get. */
  lease(layers: readonly Layer[], now: number): void {
    this.release(layers, now);
    for (let i = 0; i < layers.length; i++) {
      const look = layers[i].picture?.look;
      if (look?.breath && now < look.end) this.take(look.breath, this.portsOf(layers[i].zone));
    }
  }

  /** Whether `plan` would now decide otherwise, because of a breath's colour or brightness. */
  isOutdated(): boolean {
    if (this.leases.length === 0) return false;
    for (let segment: Segment | undefined = this.segments[0]; segment; segment = segment.next) {
      if (segment.breathing !== this.canRun(segment)) return true;
    }
    return false;
  }

  /** Has every breathing segment encode its peak again, since the drivers reuse those levels. */
  refresh(): void {
    for (let segment: Segment | undefined = this.segments[0]; segment; segment = segment.next) {
      if (segment.breathing) segment.invalidate();
    }
  }

  /** Hands the peaks, which the segments have just encoded as a still picture, to the chips. */
  assign(): void {
    for (let i = 0; i < this.leases.length; i++) this.leases[i].assign();
  }

  /** Starts the controllers that the flush has set up, in one quick run to keep them in phase. */
  start(listener: { lose(port: Port, error: unknown): void }): void {
    const leases = this.leases;
    for (let i = 0; i < leases.length; i++) {
      try {
        leases[i].start();
      } catch (error) {
        listener.lose(leases[i].port, error);
      }
    }
  }

  private canRun({ picture, port, layers }: Segment): boolean {
    const lease = picture && this.leaseOf(picture.look.breath, port);
    if (!picture || !lease || lease.phase === "waiting") return false;
    return this.obstacle(picture.look, layers[0].zone) === undefined;
  }

  private leaseOf(breath: Breath | undefined, port: Port): Lease | undefined {
    const leases = this.leases;
    for (let i = 0; i < leases.length; i++) {
      if (leases[i].breath === breath && leases[i].port === port) return leases[i];
    }
    return undefined;
  }

  private portsOf(zone: number): Port[] {
    const ports: Port[] = [];
    for (let segment: Segment | undefined = this.segments[0]; segment; segment = segment.next) {
      if (segment.spots[zone] !== undefined && !ports.includes(segment.port))
        ports.push(segment.port);
    }
    return ports;
  }

  /** A controller of this chip that is free, or -1. */
  private freeOn(port: Port): number {
    const leases = this.leases;
    let taken = 0;
    for (let i = 0; i < leases.length; i++) {
      if (leases[i].port === port) taken |= 1 << leases[i].controller;
    }
    let controller = 0;
    while (taken & (1 << controller)) controller++;
    return controller < (port.output.breather?.controllers ?? 0) ? controller : -1;
  }

  /** A controller on each of a zone's chips, or none: a chip's clock drifts against software's. */
  private take(breath: Breath, ports: readonly Port[]): void {
    const lacking = ports.filter((port) => !this.leaseOf(breath, port));
    const free = lacking.map((port) => this.freeOn(port));
    if (free.includes(-1)) return;
    lacking.forEach((port, i) => this.leases.push(new Lease(breath, port, free[i])));
  }

  private release(layers: readonly Layer[], now: number): void {
    if (this.leases.length === 0) return;
    const isWanted = ({ breath, port }: Lease): boolean =>
      layers.some(
        ({ picture, zone }) =>
          picture?.look.breath === breath &&
          now < picture.look.end &&
          this.portsOf(zone).includes(port),
      );
    const wanted = this.leases.filter(isWanted);
    for (const lease of this.leases) if (!wanted.includes(lease)) lease.halt();
    this.leases = wanted;
  }

  /**
   * Controllers start only at the bottom or the top of a breath. If that is now, sets the breath's
   * up on all chips together; if not, returns when it is.
   */
  private restart(breath: Breath, now: number): number {
    const top = breath.rise + breath.on;
    const phase = (now - breath.start) % breath.period;
    const falling = phase >= top;
    if (phase - (falling ? top : 0) > GRACE) {
      // Rounding must not make it `now`, or the frame would never settle.
      return Math.max(now + 1, now - phase + (falling ? breath.period : top));
    }
    for (const lease of this.leases) {
      if (lease.breath === breath && lease.port.online) lease.prepare(falling ? "fall" : "rise");
    }
    return Infinity;
  }
}

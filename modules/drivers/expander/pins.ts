import type { Device } from "../shared/device.js";
import type { Core } from "./core.js";
import { lowestPin } from "./layout.js";

/** The pins of one open `Digital` or `DigitalBank`. Edges are those of the wire. */
export interface Claim {
  readonly pins: number;
  readonly rises: number;
  readonly falls: number;
  readonly notify?: (triggered: number) => void;
}

/** The least time to the next poll after one has failed, in ms: each may cost a time-out. */
const BACK_OFF = 250;

/** Who holds which pin, and the way from an edge to their `onReadable`. */
export class Pins {
  readonly device: Device;
  readonly core: Core;
  /** Replaced and never changed, since a callback may open or close pins. */
  #claims: readonly Claim[] = [];
  /** The time between polls in ms, or undefined if INTN tells of changes. */
  readonly #interval: number | undefined;
  #timer: object | undefined;

  constructor(device: Device, core: Core, interval: number | undefined) {
    this.device = device;
    this.core = core;
    this.#interval = interval;
  }

  /** Refuses pins that are open, or are among `leds`. */
  checkFree(pins: number, leds: number): void {
    const open = this.#claims.reduce((all, claim) => all | claim.pins, 0);
    const used = pins & (open | leds);
    if (used === 0) return;
    const pin = lowestPin(used);
    const as = (leds >> pin) & 1 ? " as an LED" : "";
    throw new Error(`pin ${pin} of the ${this.core.registers.name} is in use${as}`);
  }

  openInput(claim: Claim): void {
    const { owned } = this.core;
    this.core.makeInputs(claim.pins, claim.rises | claim.falls);
    this.open(claim, owned);
  }

  openOutput(claim: Claim, values: number, openDrain: boolean): void {
    const { core } = this;
    const { owned } = core;
    const drains = claim.pins & core.layout.ports[0].pins;
    if (drains && !openDrain && core.pushPull === false) {
      const cure = "use the mode OutputOpenDrain, or leave the option out";
      throw new RangeError(`pin ${lowestPin(drains)} cannot drive high with pushPull off; ${cure}`);
    }
    core.makeOutputs(claim.pins, values, openDrain);
    this.open(claim, owned);
  }

  /** As on the host, a closed pin is an input. After a bus error, the next write sees to that. */
  release(claim: Claim): void {
    if (this.device.closed) return;
    this.#claims = this.#claims.filter((other) => other !== claim);
    this.core.makeInputs(claim.pins, 0);
    try {
      if (!this.core.shutDown) this.core.apply();
    } catch (error) {
      this.device.report(error);
    }
    this.schedule();
  }

  /** The levels of the ports that hold `pins`. */
  read(pins: number): number {
    const { core } = this;
    this.device.checkOpen();
    try {
      if (core.pending) core.apply();
      core.sense(pins);
    } finally {
      this.deliverSoon();
    }
    return core.seen;
  }

  write(pins: number, values: number, openDrain: boolean): void {
    this.device.checkOpen();
    try {
      this.core.drive(pins, values, openDrain);
    } finally {
      this.deliverSoon();
    }
  }

  /** Reads the watched ports and calls back. Returns whether a pin had changed. */
  service(): boolean {
    const { core } = this;
    if (core.shutDown) return false;
    try {
      if (core.pending) core.apply();
      return core.sense(core.watched) !== 0;
    } finally {
      this.deliver();
    }
  }

  /** As `service`, after building the chip up again if it was reset. Returns whether it was. */
  poll(): boolean {
    const { core } = this;
    if (core.shutDown) return false;
    const lost = !core.pending && !core.ports.intact();
    if (lost) core.forget();
    this.service();
    return lost;
  }

  /**
   * Call this after whatever may have read a port, and so taken an edge that INTN will not tell
   * of. The host never calls `onReadable` from inside another call, so a timer does it.
   */
  deliverSoon(): void {
    if (this.core.rose | this.core.fell) this.schedule();
  }

  close(): void {
    if (this.#timer !== undefined) this.device.timer.clear(this.#timer);
    this.#timer = undefined;
    this.#claims = [];
  }

  private open(claim: Claim, owned: number): void {
    const { core } = this;
    try {
      core.apply();
      this.#claims = [...this.#claims, claim];
    } catch (error) {
      // A pin that was not ours may hold a power rail: it stays as far as it got.
      core.makeInputs(claim.pins, 0);
      core.owned = owned;
      throw error;
    } finally {
      this.schedule();
    }
  }

  private deliver(): void {
    const { core } = this;
    const claims = this.#claims;
    for (let i = 0; i < claims.length; i++) {
      const claim = claims[i];
      if (claims !== this.#claims && !this.#claims.includes(claim)) continue;
      const triggered = (core.rose & claim.rises) | (core.fell & claim.falls);
      core.rose &= ~claim.pins;
      core.fell &= ~claim.pins;
      if (triggered) this.device.notify(claim.notify, triggered);
    }
  }

  /** Aims the timer at the edges that wait, or else at the next poll. */
  private schedule(least = 0): void {
    const { core, device } = this;
    if (device.closed || (this.#timer === undefined && core.watched === 0)) return;
    const timer = (this.#timer ??= this.makeTimer());
    const interval = core.watched ? this.#interval : undefined;
    // It always repeats, because the host deletes a one-shot timer once it has fired.
    if (core.rose | core.fell) device.timer.schedule(timer, 0, interval ?? 1);
    else if (interval === undefined) device.timer.schedule(timer);
    else device.timer.schedule(timer, Math.max(interval, least), interval);
  }

  private makeTimer(): object {
    return this.device.timer.set(() => this.tick(), 1, 1);
  }

  private tick(): void {
    const { core } = this;
    try {
      if (core.rose | core.fell) this.deliver();
      else if (this.#interval !== undefined) this.poll();
      this.schedule();
    } catch (error) {
      this.device.report(error);
      this.schedule(BACK_OFF);
    }
  }
}

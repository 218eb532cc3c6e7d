import type { Device } from "../shared/device.js";
import type { Core } from "./core.js";
import { lowestPin } from "./layout.js";
import { Listener } from "./listener.js";

/** The pins of one open `Digital` or `DigitalBank`. Edges are those of the wire. */
export interface Claim {
  readonly pins: number;
  readonly rises: number;
  readonly falls: number;
  readonly onReadable?: (triggered: number) => void;
  /** `this` in `onReadable`. */
  readonly owner?: object;
}

/** Who holds which pin, and the way from an edge to their `onReadable`. */
export class Pins {
  readonly device: Device;
  readonly core: Core;
  readonly listener: Listener;
  /** Replaced and never changed, since a callback may open or close pins. */
  #claims: readonly Claim[] = [];

  /** `interval` is the time between polls in ms, or undefined if INTN tells of changes. */
  constructor(device: Device, core: Core, interval: number | undefined) {
    this.device = device;
    this.core = core;
    this.listener = new Listener(device, core, interval, () => this.deliver());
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
    this.listener.update();
  }

  /** The levels of the ports that hold `pins`. */
  read(pins: number): number {
    const { core } = this;
    this.device.checkOpen();
    try {
      core.read(pins, pins);
    } finally {
      this.listener.update();
    }
    return core.inputs.seen;
  }

  write(pins: number, values: number, openDrain: boolean): void {
    this.device.checkOpen();
    try {
      this.core.drive(pins, values, openDrain);
    } finally {
      this.listener.update();
    }
  }

  close(): void {
    this.listener.close();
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
      this.listener.update();
    }
  }

  private deliver(): void {
    const { inputs } = this.core;
    const claims = this.#claims;
    for (let i = 0; i < claims.length; i++) {
      const claim = claims[i];
      if (claims !== this.#claims && !this.#claims.includes(claim)) continue;
      const triggered = (inputs.rose & claim.rises) | (inputs.fell & claim.falls);
      inputs.clearEdges(claim.pins);
      if (triggered) this.device.notify(claim.onReadable, triggered, claim.owner);
    }
  }
}

import type { InterruptLine } from "../../bus/interrupt-line.js";
import type { Device } from "../shared/device.js";
import type { Core } from "./core.js";

/** In ms, the first wait after a failed read with INTN, and the longest after many failures. */
const FIRST_RETRY = 5;
const LONGEST_RETRY = 250;

/**
 * When the watched pins are read and their edges delivered: on INTN, at each poll, and after a read
 * that failed. Polls have a timer to themselves, so that no other call can put one off.
 */
export class Listener {
  readonly #device: Device;
  readonly #core: Core;
  /** The time between polls in ms, or undefined if INTN tells of changes. */
  readonly #interval: number | undefined;
  readonly #deliver: () => void;
  /** Both repeat and are paused, because the host deletes a one-shot timer once it has fired. */
  #timers: { readonly poll: object; readonly delivery: object } | undefined;
  #polling = false;
  #delivering = false;
  /** The wait in ms after the next poll, should it fail. */
  #retry: number;

  /** `deliver` reports the edges that wait, and clears them. It must not throw. */
  constructor(device: Device, core: Core, interval: number | undefined, deliver: () => void) {
    this.#device = device;
    this.#core = core;
    this.#interval = interval;
    this.#deliver = deliver;
    this.#retry = this.period;
  }

  /** Reads the watched ports and calls back. Returns whether a pin had changed. `line` is low. */
  service(line?: InterruptLine): boolean {
    const core = this.#core;
    if (core.shutDown) return false;
    try {
      core.read(core.inputs.watched, 0, line);
      return core.inputs.edges !== 0;
    } finally {
      this.#deliver();
      this.update();
    }
  }

  /** As `service`, after making up for a reset or a failed write. */
  poll(): void {
    const core = this.#core;
    if (core.shutDown) return;
    try {
      core.mend();
    } finally {
      this.update();
    }
    this.service();
  }

  /**
   * Call this after whatever has used the bus. It may have taken an edge that INTN will not tell
   * of, or cleared a request and then failed. The host never calls `onReadable` from inside another
   * call, so timers see to both.
   */
  update(): void {
    const { inputs, shutDown } = this.#core;
    if (this.#timers === undefined && inputs.watched === 0) return;
    const { timer, closed } = this.#device;
    if (closed) return;
    const { poll, delivery } = (this.#timers ??= this.makeTimers());
    const due = this.#interval === undefined ? inputs.watched & inputs.unread : inputs.watched;
    const polling = due !== 0 && !shutDown;
    if (polling !== this.#polling) {
      this.#polling = polling;
      this.#retry = this.period;
      if (polling) timer.schedule(poll, this.period, this.period);
      else timer.schedule(poll);
    }
    if (inputs.edges === 0 || this.#delivering) return;
    this.#delivering = true;
    timer.schedule(delivery, 0, 1);
  }

  close(): void {
    if (this.#timers === undefined) return;
    this.#device.timer.clear(this.#timers.poll);
    this.#device.timer.clear(this.#timers.delivery);
    this.#timers = undefined;
  }

  private get period(): number {
    return this.#interval ?? FIRST_RETRY;
  }

  private makeTimers(): { poll: object; delivery: object } {
    const { timer } = this.#device;
    const poll = timer.set(() => this.onPoll(poll), 1, 1);
    const delivery = timer.set(() => this.onDelivery(delivery), 1, 1);
    timer.schedule(poll);
    timer.schedule(delivery);
    return { poll, delivery };
  }

  private onPoll(poll: object): void {
    const { timer, line } = this.#device;
    const { period } = this;
    // Left to repeat, the timer would make up for each poll that a long call has held back.
    timer.schedule(poll, period, period);
    // While INTN is low, its line makes the retries.
    if (line?.low) return;
    try {
      this.poll();
      this.#retry = period;
    } catch (error) {
      // One failure delays nothing. Many slow the polls down, as each may cost a time-out.
      if (this.#timers !== undefined && this.#polling) timer.schedule(poll, this.#retry, period);
      this.#retry = Math.max(period, Math.min(this.#retry * 2, LONGEST_RETRY));
      this.#device.report(error);
    }
  }

  private onDelivery(delivery: object): void {
    this.#device.timer.schedule(delivery);
    this.#delivering = false;
    this.#deliver();
  }
}

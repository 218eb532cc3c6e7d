import type { Digital, Timer } from "../base/io.js";
import { openPin, type PinSpec } from "./power.js";

/** Who an interrupt line calls. */
export interface InterruptClient {
  /** Reads and clears the requests of every chip on the line. Returns whether any had asked. */
  service(): boolean;
  /** The line stays low though no chip asks, and is now polled; or it is free again. */
  onStuck?(stuck: boolean): void;
  /** Takes what `service` or `onStuck` threw. */
  onError?(error: unknown): void;
}

/** Rounds of service at a stretch, before the rest of the program gets a turn. */
const ROUNDS = 4;
/** The time to the next look at a line that is still low, in ms. */
const RETRY = 5;
/** Looks in a row that found no request, after which the line counts as stuck. */
const PATIENCE = 4;

/**
 * An active-low INTN that several chips may share. The host reports edges only, and a request that
 * comes while the line is low makes none. So the line is read again after each service, and a timer
 * takes over for as long as it stays low. No exception escapes to the host.
 */
export class InterruptLine {
  readonly #Timer: Timer;
  readonly #client: InterruptClient;
  readonly #period: number;
  readonly #timer: object;
  #pin: Digital | undefined;
  #fruitless = 0;

  /**
   * A line that is low already is served from a timer, never from here. `period` is the time in ms
   * between polls while it is stuck.
   */
  constructor(spec: PinSpec, timer: Timer, client: InterruptClient, period = 100) {
    const { InputPullUp, Falling } = spec.io;
    const look = (): void => this.look();
    this.#Timer = timer;
    this.#client = client;
    this.#period = period;
    this.#pin = openPin(spec, { mode: InputPullUp, edge: Falling, onReadable: look });
    // A repeating timer, because the host deletes a one-shot timer once it has fired.
    this.#timer = timer.set(look, 0, period);
    if (!this.low) timer.schedule(this.#timer);
  }

  get low(): boolean {
    return this.#pin?.read() === 0;
  }

  get stuck(): boolean {
    return this.#fruitless >= PATIENCE;
  }

  /** Frees the pin and the timer. It may be called twice, and from a callback. */
  close(): void {
    if (this.#pin === undefined) return;
    this.#pin.close();
    this.#pin = undefined;
    this.#Timer.clear(this.#timer);
  }

  private look(): void {
    const wasStuck = this.stuck;
    let served = false;
    try {
      for (let round = 0; round < ROUNDS && this.low && this.#client.service(); round++) {
        served = true;
      }
    } catch (error) {
      this.report(error);
    }
    if (this.#pin === undefined) return;
    if (this.low) {
      if (!wasStuck) this.#fruitless = served ? 0 : this.#fruitless + 1;
      this.#Timer.schedule(this.#timer, this.stuck ? this.#period : RETRY, this.#period);
    } else {
      this.#fruitless = 0;
      this.#Timer.schedule(this.#timer);
    }
    try {
      if (this.stuck !== wasStuck) this.#client.onStuck?.(!wasStuck);
    } catch (error) {
      this.report(error);
    }
  }

  private report(error: unknown): void {
    try {
      if (this.#pin !== undefined) this.#client.onError?.(error);
    } catch {
      // Nobody is left to tell, and an exception from a callback would abort the machine.
    }
  }
}

import type { Device } from "../shared/device.js";
import { TICK } from "./fades.js";

/** The ticks between looks at the chip. With INTN they only catch a reset, or an edge gone astray. */
const POLLED = 2;
const WITH_INTERRUPT = 10;

/** The timer that runs while LEDs are fading. No exception escapes to the host. */
export class Ticker {
  readonly #device: Device;
  readonly #onTick: (look: boolean) => boolean;
  #timer: object | undefined;
  #running = false;
  #count = 0;

  /** `onTick` is told whether to look at the chip, and returns whether to go on. */
  constructor(device: Device, onTick: (look: boolean) => boolean) {
    this.#device = device;
    this.#onTick = onTick;
  }

  start(): void {
    if (this.#running) return;
    this.#running = true;
    // The timer is made once and then paused, so that starting a fade allocates nothing.
    if (this.#timer) this.#device.timer.schedule(this.#timer, TICK, TICK);
    else this.create();
  }

  close(): void {
    if (this.#timer) this.#device.timer.clear(this.#timer);
    this.#timer = undefined;
    this.#running = false;
  }

  private create(): void {
    this.#timer = this.#device.timer.set(() => this.tick(), TICK, TICK);
  }

  private tick(): void {
    const device = this.#device;
    this.#count = (this.#count + 1) % (device.line ? WITH_INTERRUPT : POLLED);
    try {
      this.#running = this.#onTick(this.#count === 0);
    } catch (error) {
      device.report(error);
    }
    if (!this.#running && this.#timer) device.timer.schedule(this.#timer);
  }
}

import type { Mcu } from "../../base/board.js";
import type { Bus } from "./bus.js";

export const ANY_PORT = -1;

/** One of the microcontroller's I2C controllers, while instances use it. */
export interface Controller {
  readonly bus: Bus;
  /** As the instances asked for them. */
  readonly port: number;
  readonly pullup: boolean;
  users: number;
  /** Whether the pins still carry its signals. */
  connected: boolean;
}

/**
 * Instances share a controller only if they agree on pins, `port` and `pullup`. Any other takes a
 * free one. ESP-IDF then gives it the pins with only a warning, which cuts off the earlier one.
 */
export class Controllers {
  readonly count: number;
  readonly #slots: (Controller | undefined)[];

  constructor(mcu: Mcu | undefined) {
    this.count = mcu === "esp32c3" || mcu === "esp32c6" ? 1 : 2;
    this.#slots = new Array<undefined>(this.count).fill(undefined);
  }

  take(bus: Bus, port: number, pullup: boolean): Controller {
    const shared = this.#slots.find(
      (it) => it?.bus === bus && it.port === port && it.pullup === pullup,
    );
    const controller = shared ?? this.#create(bus, port, pullup);
    controller.users++;
    return controller;
  }

  release(controller: Controller): void {
    if (--controller.users === 0) this.#slots[this.#slots.indexOf(controller)] = undefined;
  }

  #create(bus: Bus, port: number, pullup: boolean): Controller {
    const slot = port === ANY_PORT ? this.#slots.indexOf(undefined) : port;
    if (slot < 0 || this.#slots[slot]) throw new Error("can't create bus");
    for (const other of this.#slots) if (other?.bus === bus) other.connected = false;
    return (this.#slots[slot] = { bus, port, pullup, users: 0, connected: true });
  }
}

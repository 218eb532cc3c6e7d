import { Finding } from "../../base/chip.js";
import type { Device } from "./device.js";

export interface Fault<Kind extends string> {
  readonly kind: Kind;
  readonly address: number;
}

export interface FaultCallbacks<Kind extends string> {
  readonly onFault?: (fault: Fault<Kind>) => void;
  /** Called once the fault has passed and the picture is back. */
  readonly onRecover?: (fault: Fault<Kind>) => void;
}

/** The name of each of a chip's faults, by its bit. `Finding.lost` is always one. */
export type FaultKinds<Kind extends string> = readonly {
  readonly kind: Kind;
  readonly flag: number;
}[];

/** Tells the user once of each fault's beginning, and once of its end. */
export class Faults<Kind extends string> {
  /** The faults that last, as bits. */
  present = 0;
  readonly #device: Device;
  readonly #kinds: FaultKinds<Kind>;
  readonly #callbacks: FaultCallbacks<Kind>;
  /** Those that await their `onRecover`. */
  #reported = 0;

  constructor(device: Device, kinds: FaultKinds<Kind>, callbacks: FaultCallbacks<Kind>) {
    this.#device = device;
    this.#kinds = kinds;
    this.#callbacks = callbacks;
  }

  /** No fault is over until the chip is `mended`, and a reset is over as soon as it is. */
  announce(mended: boolean): void {
    const begun = this.present & ~this.#reported;
    if (mended) this.present &= ~Finding.lost;
    const over = mended ? (this.#reported | begun) & ~this.present : 0;
    this.#reported = (this.#reported | begun) & ~over;
    if (begun) this.report(this.#callbacks.onFault, begun);
    if (over) this.report(this.#callbacks.onRecover, over);
  }

  private report(callback: FaultCallbacks<Kind>["onFault"], faults: number): void {
    const { address } = this.#device.registers;
    for (const { kind, flag } of this.#kinds) {
      if (faults & flag) this.#device.notify(callback, { kind, address });
    }
  }
}

import { Finding } from "../../base/chip.js";
import { freeze } from "../../base/freeze.js";
import type { Core } from "./core.js";
import {
  OTCR,
  OTDIS,
  OTFLG,
  OTPD,
  PUST,
  REXT_OPEN,
  REXT_SHORT,
  TRFLG,
  UVCR,
  UVDIS,
  UVFLG,
  UVPD,
} from "./registers.js";

/** Beside the bits of `Finding`: two more faults, and two flags that are no fault. */
const NO_REXT = 0x10;
const OVERCURRENT = 0x20;
const ROLL_OFF = 0x40;
const POWER_UP = 0x80;

/** "lost": the chip was found reset, or stopped though nobody had asked it to. */
export const FAULT_KINDS = freeze([
  { kind: "undervoltage", flag: Finding.undervoltage },
  { kind: "overheat", flag: Finding.overheat },
  { kind: "lost", flag: Finding.lost },
  { kind: "rext-open", flag: NO_REXT },
  { kind: "overcurrent", flag: OVERCURRENT },
]);

export type FaultKind = (typeof FAULT_KINDS)[number]["kind"];

/** The chip's flags. Each is true if any read since the last `status` has seen it. */
export interface AW20144Status {
  readonly undervoltage: boolean;
  readonly overheat: boolean;
  /** Heat has made the chip lower its current. */
  readonly rollOff: boolean;
  readonly rextOpen: boolean;
  /** REXT is shorted, or asks for more than the over-current threshold. */
  readonly overcurrent: boolean;
  /** The chip has been through a power-on reset. */
  readonly powerUp: boolean;
}

/**
 * Polls the chip. Whether a flag clears when it is read, with its cause, or only at a reset is not
 * documented. So flags are gathered here, and a chip that a fault has stopped is reset and asked
 * again, which is the only sure way to learn that the fault has passed.
 */
export class Health {
  readonly #core: Core;
  #seen = 0;
  #halted = false;

  constructor(core: Core) {
    this.#core = core;
  }

  /** The faults that the chip has, as bits of `FAULT_KINDS`. */
  inspect(): number {
    const core = this.#core;
    if (core.lost && this.#halted) core.rearm();
    else core.verify();
    const intact = !core.lost && core.holdsMode();
    // After GCR: a fault that stops the chip between the two reads is then still found as a fault.
    const flags = this.read() & ~(ROLL_OFF | POWER_UP);
    this.#halted = this.halts(flags);
    if (this.#halted || !intact) core.lost = true;
    return core.lost ? flags | Finding.lost : flags;
  }

  /** Whether the chip's protection acts on one of `faults`. */
  halts(faults: number): boolean {
    const { bytes } = this.#core.setup;
    const low = faults & Finding.undervoltage && !(bytes[UVCR] & (UVPD | UVDIS));
    const hot = faults & Finding.overheat && !(bytes[OTCR] & (OTPD | OTDIS));
    return Boolean(low || hot);
  }

  /** What `inspect` has seen since the last call. */
  status(): AW20144Status {
    const seen = this.#seen;
    this.#seen = 0;
    return {
      undervoltage: (seen & Finding.undervoltage) !== 0,
      overheat: (seen & Finding.overheat) !== 0,
      rollOff: (seen & ROLL_OFF) !== 0,
      rextOpen: (seen & NO_REXT) !== 0,
      overcurrent: (seen & OVERCURRENT) !== 0,
      powerUp: (seen & POWER_UP) !== 0,
    };
  }

  private read(): number {
    const { registers } = this.#core;
    const otcr = registers.read(OTCR);
    const uvcr = registers.read(UVCR);
    const flags =
      (otcr & OTFLG && Finding.overheat) |
      (otcr & TRFLG && ROLL_OFF) |
      (uvcr & UVFLG && Finding.undervoltage) |
      (uvcr & PUST && POWER_UP) |
      (uvcr & REXT_OPEN && NO_REXT) |
      (uvcr & REXT_SHORT && OVERCURRENT);
    this.#seen |= flags;
    return flags;
  }
}

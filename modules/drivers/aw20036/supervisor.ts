import { freeze } from "../../base/freeze.js";
import type { Device } from "../shared/device.js";
import { LOST, type Core } from "./core.js";
import * as Reg from "./map.js";

export interface Fault {
  /** "lost": the chip was found reset, or asleep though nobody had asked it to be. */
  readonly kind: "undervoltage" | "overheat" | "lost";
  readonly address: number;
}

export interface FaultCallbacks {
  readonly onFault?: (fault: Fault) => void;
  /** Called once the fault has passed and the picture is back. */
  readonly onRecover?: (fault: Fault) => void;
}

/** What the supervisor asks of the rest of the driver. */
export interface Supervised {
  /** The chip has been reset. */
  forget(): void;
  /** The chip has woken with its LEDs cleared: send the picture, and start the patterns. */
  load(): void;
  /** Takes the bits of ISRFLT. */
  note(flags: number): void;
  /** Users' callbacks may run now. */
  announce(): void;
}

const KINDS = freeze([
  { kind: "undervoltage", flag: Reg.UVLOIS },
  { kind: "overheat", flag: Reg.OTIS },
  { kind: "lost", flag: LOST },
]);

/** The ms between looks at a chip that is in trouble. Nothing signals the end of a fault. */
const RETRY = 250;

/**
 * Keeps a standalone chip in the mode that was asked for. Callbacks run only at the end of a call,
 * so that they may use or close the driver.
 */
export class Supervisor {
  /** The mode that was asked for. */
  awake = true;
  /** Whether the chip may differ from the shadows, so that only a reset can put it right. */
  broken = true;
  /** Told when the chip stops, and each time it has started with its picture. */
  watcher: ((running: boolean) => void) | undefined;
  readonly #device: Device;
  readonly #core: Core;
  readonly #driver: Supervised;
  readonly #callbacks: FaultCallbacks;
  /** Faults found since the last `announce`, and those reported that await their `onRecover`. */
  #found = 0;
  #reported = 0;
  #wasActive = false;
  #loaded = false;
  #timer: object | undefined;

  constructor(device: Device, core: Core, driver: Supervised, callbacks: FaultCallbacks) {
    this.#device = device;
    this.#core = core;
    this.#driver = driver;
    this.#callbacks = callbacks;
  }

  /** Sets the chip up. A fault that is there already is reported from the timer, not from here. */
  start(): void {
    const core = this.#core;
    this.mend();
    this.#wasActive = core.active;
    this.#loaded = false;
    this.#found = core.faults;
    if (core.faults || !core.active) this.retry();
  }

  /** Runs `write`, if given, and brings the chip to its mode. After a failure it is `broken`. */
  apply(write?: () => void): void {
    try {
      this.mend(write);
    } finally {
      this.announce();
    }
  }

  /** Tells the watcher before the chip is stopped on purpose, while it still gives its clock. */
  warn(): void {
    if (this.#wasActive) this.#device.notify(this.watcher, false);
    this.#wasActive = false;
  }

  /** Answers INTN. Returns whether the chip had asked. */
  service(): boolean {
    try {
      const masked = this.#core.faults;
      const flags = this.#core.readFlags();
      this.note(flags);
      return (flags & ~masked) !== 0;
    } finally {
      this.announce();
    }
  }

  /** Checks the chip, and mends it if it can. */
  poll(): void {
    const core = this.#core;
    try {
      const known = core.faults;
      let flags = this.inspect();
      // A fault that was latched some time ago may be over already.
      if (core.faults & ~known) flags = this.inspect();
      if (core.faults & ~flags && !this.broken) {
        core.faults &= flags;
        this.broken = true;
        core.writeProtection();
        this.broken = this.awake && !core.active && !core.halted;
      }
      this.mend();
    } finally {
      this.announce();
    }
  }

  close(): void {
    if (this.#timer) this.#device.timer.clear(this.#timer);
    this.#timer = undefined;
  }

  private inspect(): number {
    const flags = this.#core.inspect();
    // Protection sets SLEEP as well, and is no second fault.
    const lost = flags & LOST && !(flags & Reg.FAULTS);
    if (lost && !this.broken) this.#found |= LOST;
    if (lost) this.broken = true;
    this.note(flags);
    return flags;
  }

  private note(flags: number): void {
    this.#found |= flags & Reg.FAULTS;
    this.#driver.note(flags);
  }

  private mend(write?: () => void): void {
    const core = this.#core;
    const rebuild = this.broken;
    if (rebuild || !this.awake) this.warn();
    // It stays broken if anything below throws.
    this.broken = true;
    if (rebuild) {
      core.rebuild();
      this.#driver.forget();
    } else write?.();
    if (this.awake && !core.active && !core.halted) {
      if (!rebuild) this.note(core.readFlags());
      core.wake();
      if (core.active) this.#driver.load();
      this.#loaded = core.active;
    } else if (!this.awake && core.active) core.sleep();
    this.broken = false;
  }

  private announce(): void {
    const core = this.#core;
    const device = this.#device;
    const stopped = this.#wasActive && !core.active;
    const started = this.#loaded;
    const settled = !this.broken && core.active === this.awake;
    const begun = (this.#found | core.faults) & ~this.#reported;
    const over = settled ? (this.#reported | begun) & ~core.faults : 0;
    this.#wasActive = core.active;
    this.#loaded = false;
    this.#found = 0;
    this.#reported = (this.#reported | begun) & ~over;
    if (settled && !core.faults) this.close();
    else if (!this.#timer && !device.closed) this.retry();
    if (stopped || started) device.notify(this.watcher, started);
    if (begun) this.report(this.#callbacks.onFault, begun);
    if (over) this.report(this.#callbacks.onRecover, over);
    this.#driver.announce();
  }

  private report(callback: FaultCallbacks["onFault"], faults: number): void {
    const { address } = this.#core.registers;
    for (const { kind, flag } of KINDS) {
      if (faults & flag) this.#device.notify(callback, { kind, address });
    }
  }

  private retry(): void {
    const poll = (): void => {
      try {
        this.poll();
      } catch (error) {
        this.#device.report(error);
      }
    };
    this.#timer = this.#device.timer.set(poll, RETRY, RETRY);
  }
}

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

/** What a keeper asks of its driver. Faults are bits, of which `Finding.lost` is always one. */
export interface Kept<Kind extends string> {
  readonly kinds: readonly { readonly kind: Kind; readonly flag: number }[];
  /** Reads the chip, and returns the faults that it has now. */
  inspect(): number;
  /** Whether the chip stops itself under these faults. */
  halts(faults: number): boolean;
  /** Resets the chip and sets it up from the shadows, asleep. */
  load(): void;
  /** Wakes the chip and sends what is pending. Returns whether it stayed awake. */
  start(): boolean;
  stop(): void;
  /** Users' callbacks may run now. Returns whether the chip should be polled from a timer. */
  announce(): boolean;
}

/** The ms between looks at a chip that is in trouble. Nothing signals the end of a fault. */
const RETRY = 250;

/**
 * Keeps a standalone chip that holds its picture while asleep in the mode that was asked for.
 * Callbacks run only at the end of a call, so that they may use or close the driver.
 */
export class Keeper<Kind extends string> {
  /** The mode that was asked for. */
  awake = true;
  /** Whether the chip is awake, as far as is known. */
  running = false;
  /** Whether the chip may differ from the shadows, so that only a reset can put it right. */
  broken = true;
  /** Told when the chip stops, and each time it has started with its picture. */
  watcher: ((running: boolean) => void) | undefined;
  readonly #device: Device;
  readonly #driver: Kept<Kind>;
  readonly #callbacks: FaultCallbacks<Kind>;
  /** The faults that last, and those reported that await their `onRecover`. */
  #faults = 0;
  #reported = 0;
  #wasRunning = false;
  #started = false;
  #timer: object | undefined;

  constructor(device: Device, driver: Kept<Kind>, callbacks: FaultCallbacks<Kind>) {
    this.#device = device;
    this.#driver = driver;
    this.#callbacks = callbacks;
  }

  /** Sets the chip up. A fault that is there already is reported from the timer, not from here. */
  start(): void {
    this.mend();
    this.#wasRunning = this.running;
    this.#started = false;
    if (this.broken) this.watchOver();
  }

  /** Runs `write`, if given, and brings the chip to its mode. After a failure it is `broken`. */
  apply(write?: () => void): void {
    try {
      this.mend(write);
    } finally {
      this.announce();
    }
  }

  /** Asks for a mode, and brings the chip to it. */
  keepAwake(awake: boolean): void {
    this.#device.checkOpen();
    this.awake = awake;
    this.apply();
  }

  /** Checks the chip, and mends it if it can. */
  poll(): void {
    try {
      const found = this.#driver.inspect();
      const halted = this.#driver.halts(found);
      // A chip that protects itself, or was known to be broken, has no second fault in being lost.
      const news = halted || this.broken ? found & ~Finding.lost : found;
      this.#faults = (this.#faults & Finding.lost) | news;
      if (halted || found & Finding.lost) {
        this.broken = true;
        this.running = false;
      }
      this.mend();
    } finally {
      this.announce();
    }
  }

  /** Tells the watcher before the chip is stopped on purpose, while it still gives its clock. */
  warn(): void {
    if (this.#wasRunning) this.tell(false);
    this.#wasRunning = false;
  }

  /** Takes the chip through sleep, as a new clock role needs. Call it from `write`. */
  pause(): void {
    if (!this.running) return;
    this.running = false;
    this.#driver.stop();
  }

  /** Polls from a timer, until the chip is well and the driver waits for nothing. */
  watchOver(): void {
    if (!this.#timer && !this.#device.closed) this.retry();
  }

  /** Stops the timer. */
  close(): void {
    if (this.#timer) this.#device.timer.clear(this.#timer);
    this.#timer = undefined;
  }

  private mend(write?: () => void): void {
    const driver = this.#driver;
    if (this.broken && driver.halts(this.#faults)) return;
    const rebuild = this.broken;
    if (rebuild || !this.awake) this.warn();
    // It stays broken if anything below throws.
    this.broken = true;
    if (rebuild) {
      this.running = false;
      driver.load();
    } else write?.();
    if (!this.awake) this.pause();
    else if (!this.running) this.#started = this.running = driver.start();
    this.broken = this.running !== this.awake;
  }

  private announce(): void {
    const stopped = this.#wasRunning && !this.running;
    const started = this.#started;
    const begun = this.#faults & ~this.#reported;
    if (!this.broken) this.#faults &= ~Finding.lost;
    const over = this.broken ? 0 : (this.#reported | begun) & ~this.#faults;
    this.#wasRunning = this.running;
    this.#started = false;
    this.#reported = (this.#reported | begun) & ~over;
    if (stopped || started) this.tell(started);
    if (begun) this.report(this.#callbacks.onFault, begun);
    if (over) this.report(this.#callbacks.onRecover, over);
    const waiting = this.#driver.announce();
    if (!waiting && !this.broken && !this.#faults) this.close();
    else this.watchOver();
  }

  /** A watcher talks to other chips, and their failures are no reason to stop the machine. */
  private tell(running: boolean): void {
    try {
      if (!this.#device.closed) this.watcher?.(running);
    } catch (error) {
      this.#device.report(error);
    }
  }

  private report(callback: FaultCallbacks<Kind>["onFault"], faults: number): void {
    const { address } = this.#device.registers;
    for (const { kind, flag } of this.#driver.kinds) {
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

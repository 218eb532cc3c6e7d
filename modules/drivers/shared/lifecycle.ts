import { Finding } from "../../base/chip.js";
import type { EnablePin } from "../../bus/power.js";
import type { Device } from "./device.js";
import { Faults, type FaultCallbacks, type FaultKinds } from "./faults.js";
import type { Guard } from "./guard.js";

/** What a lifecycle asks of its driver. Faults are bits of `kinds`. */
export interface Steps<Kind extends string> {
  readonly kinds: FaultKinds<Kind>;
  readonly guard: Guard;
  /** In us: how long the enable pin must be low, and the wait after it rises. */
  readonly pulse: readonly [low: number, settle: number];
  /** Reads the chip, and returns the faults that it has now. */
  inspect(): number;
  /** Whether the chip stops itself under these faults. */
  halts(faults: number): boolean;
  /** Resets the chip and sets it up from the shadows, asleep. */
  load(): void;
  /** Wakes the chip and sends what is pending. Returns whether it stayed awake. */
  start(): boolean;
  stop(): void;
  /** Sends what is pending, as far as the chip takes it in its mode. */
  send(): void;
  /** Users' callbacks may run now. Returns whether the chip should be polled from a timer. */
  announce(): boolean;
}

/** Told when a chip stops, and each time it has started with its picture. */
export type Watcher = (running: boolean) => void;

/** The ms between looks at a chip that is in trouble. Nothing signals the end of a fault. */
const RETRY = 250;
/** How often a chip is told to stop before its pin falls. There is no later chance. */
const TRIES = 2;

/**
 * Takes a standalone chip between running, standby and shut-down, and back after any fault.
 * Callbacks run only at the end of a call, so that they may use or close the driver.
 */
export class Lifecycle<Kind extends string> {
  /** Whether the chip is awake, as far as is known. */
  running = false;
  /** Whether the chip may differ from the shadows, so that only a reset can put it right. */
  broken = true;
  /** Whether the enable pin is held low, and the bus must be left alone. */
  off = false;
  /** Whether a flush has failed, so that a poll must finish it. */
  unsent = false;
  watcher: Watcher | undefined;
  /** Called before the chip is started. It may put it to sleep or start it, or throw to put it off. */
  beforeStart: (() => void) | undefined;
  readonly #device: Device;
  readonly #steps: Steps<Kind>;
  readonly #faults: Faults<Kind>;
  /** The mode that was asked for. */
  #awake = true;
  /** Whether it is `off` by a pin that someone else owns. */
  #held = false;
  /** Whether the last look since the chip was built found it stopped by a fault. */
  #halted = false;
  #wasRunning = false;
  #started = false;
  #timer: object | undefined;

  constructor(device: Device, steps: Steps<Kind>, callbacks: FaultCallbacks<Kind>) {
    this.#device = device;
    this.#steps = steps;
    this.#faults = new Faults(device, steps.kinds, callbacks);
  }

  /** Whether the chip has all that was flushed. Until then, a single write could meet an old limit. */
  get inStep(): boolean {
    return !this.broken && !this.unsent;
  }

  /** Sets the chip up. A fault that is there already is reported from the timer, not from here. */
  start(): void {
    this.mend();
    this.#wasRunning = this.running;
    this.#started = false;
    if (this.broken) this.watchOver();
  }

  /**
   * Brings the chip to its mode, after `write` has brought it in line with the shadows. One that is
   * `broken`, as after a failure here, or that the guard finds reset, is rebuilt instead.
   */
  apply(write?: () => void): void {
    try {
      this.mend(write);
    } finally {
      this.announce();
    }
  }

  flush(): void {
    this.#device.checkOpen();
    if (this.broken) return this.apply();
    this.send();
    // The guard has found a reset. The chip's flags may tell why.
    if (this.broken) this.poll();
  }

  sleep(): void {
    this.#device.checkOpen();
    this.#awake = false;
    this.apply();
  }

  wake(): void {
    this.#device.checkOpen();
    this.#awake = true;
    if (this.off) this.reset(true);
    else this.apply();
  }

  /** Rebuilds the chip. `byPin` pulses the enable pin first, if there is one. */
  reset(byPin: boolean): void {
    const device = this.#device;
    device.checkOpen();
    if (this.#held) return;
    if (byPin || this.off) {
      this.letGo();
      device.pin?.pulse(device.timer, ...this.#steps.pulse);
    }
    this.off = false;
    this.broken = true;
    // A fault that held the chip back may have passed.
    if (this.#steps.halts(this.#faults.present)) this.poll();
    else this.apply();
  }

  shutDown(): void {
    this.#device.checkOpen();
    this.turnOff(this.#device.needPin("shutDown"));
  }

  /** Follows a pin that someone else owns: it is about to fall, or has risen. `wake` does the rest. */
  hold(held: boolean): void {
    this.#device.checkOpen();
    this.#held = held;
    if (held) this.turnOff();
  }

  /** Checks the chip, and mends it if it can. */
  poll(): void {
    this.#device.checkOpen();
    // A flag outlasts its cause, so a new fault may be over already.
    if (this.look() && !this.#device.closed) this.look();
  }

  /** Takes the chip through sleep, as a new clock role needs. Call it from `write`. */
  pause(): void {
    if (!this.running) return;
    this.running = false;
    this.#steps.stop();
  }

  /** Polls from a timer, until the chip is well and the driver waits for nothing. */
  watchOver(): void {
    if (this.#timer || this.off || this.#device.closed) return;
    const poll = (): void => {
      try {
        this.poll();
      } catch (error) {
        this.#device.report(error);
      }
    };
    this.#timer = this.#device.timer.set(poll, RETRY, RETRY);
  }

  /** Stops the timer. */
  close(): void {
    if (this.#timer) this.#device.timer.clear(this.#timer);
    this.#timer = undefined;
  }

  /** Returns whether it has found a new fault other than a reset, or one that has newly stopped the chip. */
  private look(): boolean {
    if (this.off) return false;
    const faults = this.#faults;
    const known = faults.present | Finding.lost;
    try {
      const found = this.#steps.inspect();
      const halted = this.#steps.halts(found);
      // A chip that protects itself, or was known to be broken, has no second fault in being lost.
      const news = halted || this.broken ? found & ~Finding.lost : found;
      faults.present = (faults.present & Finding.lost) | news;
      const fresh = (found & ~known) !== 0 || (halted && !this.#halted);
      this.#halted = halted;
      if (halted || found & Finding.lost) {
        this.broken = true;
        this.running = false;
      }
      if (this.unsent && !this.broken) this.send();
      this.mend();
      return fresh;
    } finally {
      this.announce();
    }
  }

  private send(): void {
    this.unsent = true;
    this.#steps.send();
    this.unsent = false;
    this.noteReset();
  }

  private mend(write?: () => void): void {
    if (this.off) return;
    if (!this.noteReset() && !this.broken) {
      if (!this.#awake) this.warn();
      // It stays broken if anything below throws.
      this.broken = true;
      if (!write || this.#steps.guard.verify()) {
        write?.();
        this.reachMode();
      }
      if (!this.noteReset()) return;
    }
    if (!this.#steps.halts(this.#faults.present)) this.rebuild();
  }

  private rebuild(): void {
    this.warn();
    this.running = false;
    this.#halted = false;
    // Our own reset would hide one that nobody has been told of.
    this.#steps.guard.verify();
    this.noteReset();
    this.#steps.load();
    this.reachMode();
  }

  private reachMode(): void {
    if (this.#awake && !this.running) this.beforeStart?.();
    if (this.off || this.#device.closed) return;
    if (!this.#awake) this.pause();
    else if (!this.running) {
      this.running = this.#steps.start();
      this.#started = this.running;
      this.unsent = false;
    }
    this.broken = this.running !== this.#awake;
  }

  /** Takes in a reset that the guard has found. Returns whether there was one. */
  private noteReset(): boolean {
    if (!this.#steps.guard.takeReset()) return false;
    this.#faults.present |= Finding.lost;
    this.broken = true;
    this.running = false;
    return true;
  }

  private turnOff(pin?: EnablePin): void {
    this.letGo();
    this.off = true;
    pin?.write(0);
    this.announce();
  }

  /** Stops the chip before its enable pin falls, since the pin may only put it in standby. */
  private letGo(): void {
    const { guard } = this.#steps;
    this.warn();
    for (let tries = this.off ? 0 : TRIES; tries > 0; tries--) {
      try {
        if (tries === TRIES) guard.verify();
        this.#steps.stop();
        break;
      } catch {
        // The pin stops a chip that does not answer, and may be what cures it.
      }
    }
    this.noteReset();
    guard.forget();
    this.broken = true;
    this.running = false;
  }

  /** Tells the watcher before the chip is stopped on purpose, while it still gives its clock. */
  private warn(): void {
    if (this.#wasRunning) this.tell(false);
    this.#wasRunning = false;
  }

  private announce(): void {
    this.noteReset();
    const started = this.#started && this.running;
    const stopped = this.#wasRunning && !this.running;
    this.#wasRunning = this.running;
    this.#started = false;
    if (stopped || started) this.tell(started);
    this.#faults.announce(!this.broken);
    const waiting = this.#steps.announce();
    if (!this.off && (waiting || this.broken || this.#faults.present)) this.watchOver();
    else this.close();
  }

  /** A watcher talks to other chips, and their failures are no reason to stop the machine. */
  private tell(running: boolean): void {
    try {
      if (!this.#device.closed) this.watcher?.(running);
    } catch (error) {
      this.#device.report(error);
    }
  }
}

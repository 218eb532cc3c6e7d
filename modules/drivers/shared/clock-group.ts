import { checkObject, refuse } from "../../base/check.js";
import type { ClockRole } from "../../base/chip.js";
import type { Timer } from "../../base/io.js";
import { Callbacks, checkListener } from "../../bus/callbacks.js";
import { InterruptLine } from "../../bus/interrupt-line.js";
import { checkOptions } from "../../bus/options.js";
import { checkPin, EnablePin, type PinSpec, wait } from "../../bus/power.js";
import { BusError } from "../../bus/registers.js";
import { checkTimer, type AnyTimer } from "./device.js";

/** A standalone driver that can share its clock. */
export interface GroupMember {
  configure(settings: { clock: ClockRole }): unknown;
  sleep(): void;
  wake(): void;
  flush(): void;
  poll(): void;
  close(): void;
  /** Answers INTN, where the chip has one. Returns whether the chip had asked. */
  service?(): boolean;
  /** Holds its own enable pin low until `wake`. */
  shutDown?(): void;
  /** Stops the chip and leaves the bus alone, for as long as the group holds its pin low. */
  hold?(held: boolean): void;
  /** False while the chip is in standby, as it may be after `wake` under a fault. */
  readonly running?: boolean;
  /** For a chip that stops and recovers by itself: `watcher` is to be told of both. */
  watch?(watcher: ((running: boolean) => void) | undefined, beforeStart?: () => void): void;
  /** Readies the playing patterns, and returns the one write that restarts them. */
  rewind?(): () => void;
}

export interface ClockGroupOptions<Chip extends GroupMember> {
  /** Each makes one driver, which the group then owns. The first is the master. */
  readonly chips: readonly (() => Chip)[];
  readonly timer: AnyTimer;
  /** One enable pin for all. For one each, give the pins to the drivers instead. */
  readonly enable?: PinSpec;
  /** One wired-OR INTN for all. For one each, give the pins to the drivers instead. */
  readonly interrupt?: PinSpec;
  /** Becomes the group's `target`. In `onError`, `this` is the group. */
  readonly target?: unknown;
  /** Takes errors that have no caller, from serving `interrupt`. */
  readonly onError?: (error: unknown) => void;
}

/** How long the enable pin is held low, and the wait after it, in us: enough for each chip. */
const DISABLE_TIME = 2000;
const ENABLE_TIME = 3000;

/**
 * Chips that run on one oscillator, so that their scans and patterns never drift apart. No follower
 * is left awake without the master's clock, and only one chip ever drives the line.
 */
export class ClockGroup<Chip extends GroupMember> {
  /** The `target` of the options, if they had one. */
  declare target?: unknown;
  readonly #chips: Chip[] = [];
  readonly #callbacks: Callbacks;
  readonly #timer: Timer;
  #pin: EnablePin | undefined;
  #line: InterruptLine | undefined;
  #closed = false;
  #pinLow = false;
  /** While the group itself stops and starts chips, it restarts their patterns only at the end. */
  #busy = false;

  /** Leaves every chip awake and dark. If it fails, it closes all that it had made. */
  constructor(options: ClockGroupOptions<Chip>) {
    const keys = ["chips", "timer", "enable", "interrupt", "target", "onError"];
    checkOptions("group option", checkObject("group options", options), keys);
    const { chips, enable, interrupt } = options;
    if (!Array.isArray(chips) || !chips.length || chips.some((it) => typeof it !== "function")) {
      refuse("chips", "a list of functions that each make a driver", chips);
    }
    const timer = checkTimer(options.timer);
    checkListener("onError", options.onError);
    if (enable !== undefined) checkPin("enable", enable);
    if (interrupt !== undefined) checkPin("interrupt", interrupt);
    this.#callbacks = new Callbacks(this, timer, options);
    this.#timer = timer;
    try {
      if (enable) this.#pin = new EnablePin(enable);
      this.#pin?.pulse(timer, DISABLE_TIME, ENABLE_TIME);
      // The master is reset last: after a restart of the host, followers may still run on its clock.
      for (let i = chips.length - 1; i >= 0; i--) this.#chips.unshift(chips[i]());
      this.assignRoles();
      const onError = (error: unknown): void => this.#callbacks.report(error);
      const client = { service: () => this.service(), onError };
      if (interrupt) this.#line = new InterruptLine(interrupt, timer, client);
    } catch (error) {
      this.close();
      if (!enable || !(error instanceof BusError)) throw error;
      throw new BusError(`${error.message} (the group drives pin ${enable.pin})`, { cause: error });
    }
  }

  /** The drivers, the master first. */
  get chips(): readonly Chip[] {
    return this.#chips;
  }

  /** Flushes every chip. If one fails, the others are still served before the error is thrown. */
  flush(): void {
    this.checkOpen();
    each(this.#chips, flush);
  }

  /** Polls every chip, the master first. */
  poll(): void {
    this.checkOpen();
    each(this.#chips, poll);
  }

  /** Puts the followers in standby, and then the master. */
  sleep(): void {
    this.checkOpen();
    this.quietly(() => each([...this.#chips].reverse(), sleep));
  }

  /** Holds every chip's enable pin low until `wake`: the group's, or else each driver's own. */
  shutDown(): void {
    this.checkOpen();
    const pin = this.#pin;
    this.quietly(() => {
      for (const chip of [...this.#chips].reverse()) {
        if (pin) chip.hold?.(true);
        else chip.shutDown?.();
        // This sends nothing, but keeps a `reset` from waking a follower that has no clock.
        chip.sleep();
      }
    });
    pin?.write(0);
    this.#pinLow = pin !== undefined;
  }

  /** Wakes the master, and then the followers. Playing patterns start again, in phase. */
  wake(): void {
    this.checkOpen();
    if (this.#pinLow) this.raisePin();
    this.quietly(() => {
      const [master, ...followers] = this.#chips;
      master.wake();
      // Under a fault it has no clock to give. Its watcher wakes the followers later.
      if (master.running === false) return;
      each(followers, wake);
      this.restartPatterns();
    });
  }

  /**
   * Starts a pattern on every chip together. `prepare` sets it up on one chip and returns what
   * starts it. All are prepared and flushed first, so that the starts are one short write apart.
   */
  startInPhase(prepare: (chip: Chip, index: number) => { start(): unknown }): void {
    this.checkOpen();
    const patterns = this.#chips.map((chip, index) => prepare(chip, index));
    for (const pattern of patterns) {
      if (typeof pattern?.start !== "function") {
        refuse("what prepare returns", "an object with a start method", pattern);
      }
    }
    this.flush();
    each(patterns, (pattern) => pattern.start());
  }

  /** Closes the drivers, the master last, and frees the pins. It may be called twice. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#line?.close();
    try {
      each([...this.#chips].reverse(), (chip) => chip.close());
    } finally {
      // The host lets a closed pin float up, which must not cut the reset short.
      this.#pin?.write(0);
      if (this.#pin) wait(this.#timer, DISABLE_TIME);
      this.#pin?.close();
    }
  }

  private raisePin(): void {
    this.#pin?.pulse(this.#timer, DISABLE_TIME, ENABLE_TIME);
    this.#pinLow = false;
    for (const chip of this.#chips) chip.hold?.(false);
  }

  private assignRoles(): void {
    const [master, ...followers] = this.#chips;
    this.sleep();
    for (const chip of followers) chip.configure({ clock: "follower" });
    master.configure({ clock: "master" });
    this.wake();
    // A master that has stopped unseen would leave a follower that recovers without a clock.
    const checkMaster = (): void => {
      if (!this.#busy && !this.#closed) master.poll();
    };
    for (const chip of this.#chips) {
      chip.watch?.(
        (running) => this.changed(chip, running),
        chip === master ? undefined : checkMaster,
      );
    }
  }

  private changed(chip: Chip, running: boolean): void {
    if (this.#closed) return;
    const busy = this.#busy;
    this.quietly(() => {
      const [master, ...followers] = this.#chips;
      try {
        // Also when the master is back: a follower may have woken, in vain, while it had no clock.
        if (chip === master) each(followers, sleep);
      } finally {
        if (running && chip === master) each(followers, wake);
      }
      if (running && !busy) this.restartPatterns();
    });
  }

  private restartPatterns(): void {
    const starts: (() => void)[] = [];
    try {
      each(this.#chips, (chip) => chip.rewind && starts.push(chip.rewind()));
    } finally {
      each(starts, (start) => start());
    }
  }

  private service(): boolean {
    const chips = this.#chips;
    let asked = false;
    for (let i = 0; i < chips.length && !this.#closed; i++) {
      try {
        if (chips[i].service?.()) asked = true;
      } catch (error) {
        // One chip that does not answer must not hide another that holds the line.
        this.#callbacks.report(error);
      }
    }
    return asked;
  }

  private quietly(action: () => void): void {
    const busy = this.#busy;
    this.#busy = true;
    try {
      action();
    } finally {
      this.#busy = busy;
    }
  }

  private checkOpen(): void {
    if (this.#closed) throw new Error("the clock group is closed");
  }
}

/** Does `action` for all of `items`, and only then throws the first error. */
function each<T>(items: readonly T[], action: (item: T) => unknown): void {
  let errors: unknown[] | undefined;
  for (let i = 0; i < items.length; i++) {
    try {
      action(items[i]);
    } catch (error) {
      errors ??= [error];
    }
  }
  if (errors) throw errors[0];
}

// Named, because a closure would be allocated on every call.
function flush(chip: GroupMember): void {
  chip.flush();
}

function poll(chip: GroupMember): void {
  chip.poll();
}

function sleep(chip: GroupMember): void {
  chip.sleep();
}

function wake(chip: GroupMember): void {
  chip.wake();
}

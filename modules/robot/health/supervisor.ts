import { messageOf } from "../../base/check.js";
import { Finding } from "../../base/chip.js";
import { Alarm, type Clock, LONGEST_SLEEP } from "../../base/clock.js";
import type { Emit, FaultKind } from "../events.js";
import { isExpander, type Setup, type Unit } from "./unit.js";

/**
 * Every chip is checked this often, in ms, and has its levels sent again at every fourth check.
 * That mends a scrambled picture within 2 s, and takes under 1 % of the default board's bus.
 */
const CHECK_PERIOD = 400;
const CHECKS_A_REFRESH = 4;

/** The first and the longest wait between attempts on a chip, in ms. */
const FIRST_RETRY = 20;
const LONGEST_RETRY = 320;

const TROUBLE = Finding.undervoltage | Finding.overheat | Finding.lost;

/** Where frames come from. It sends them only to chips that are attached. */
export interface FrameSource {
  attach(index: number): void;
  detach(index: number): void;
}

function kindOf(findings: number): FaultKind {
  if (findings & Finding.undervoltage) return "undervoltage";
  return findings & Finding.overheat ? "overheat" : "reset";
}

/**
 * Keeps each chip in the state that it should be in. Whatever goes wrong only marks a chip; `mend`
 * then closes the gap between what is wanted of it and what it is known to hold. Start-up, sleep,
 * wake and every recovery are that one step. No method throws.
 */
export class Supervisor {
  /** In the board's order. */
  readonly units: readonly Unit[];
  readonly emit: Emit;
  readonly #frames: FrameSource;
  readonly #clock: Clock;
  readonly #alarm: Alarm;
  #checkAt: number;
  #checks = 0;
  #asleep = false;
  #starting = true;

  constructor(units: readonly Unit[], frames: FrameSource, clock: Clock, emit: Emit) {
    this.units = units;
    this.emit = emit;
    this.#frames = frames;
    this.#clock = clock;
    this.#checkAt = clock.now() + CHECK_PERIOD;
    this.#alarm = new Alarm(clock, this.ring.bind(this));
  }

  /** Brings the chips up. One that fails gets a second chance, from a timer, before it is reported. */
  start(): void {
    this.mend();
    this.#starting = false;
  }

  get asleep(): boolean {
    return this.#asleep;
  }

  set asleep(asleep: boolean) {
    // No chip sits out its back-off: after `close` there is no later try.
    if (asleep !== this.#asleep) for (const unit of this.units) unit.retryAt = 0;
    this.#asleep = asleep;
    this.mend();
  }

  /** Answers INTN for one chip. Returns whether it had asked. */
  serve(unit: Unit): boolean {
    // A chip that is not well is seen to by `mend`, at the pace of its back-off.
    if (!unit.well) return false;
    try {
      const findings = unit.chip.service();
      if (!this.#asleep) this.note(unit, findings);
      return (findings & Finding.served) !== 0;
    } catch (error) {
      this.failed(unit, error);
      return false;
    }
  }

  /** Checks a chip that is well. Returns whether it still is. */
  examine(unit: Unit): boolean {
    if (!unit.well) return false;
    try {
      return this.note(unit, unit.chip.check());
    } catch (error) {
      this.failed(unit, error);
      return false;
    }
  }

  /** A transaction with this chip has thrown. */
  failed(unit: Unit, error: unknown): void {
    unit.errors++;
    this.suspend(unit, unit.seen ? "nack" : "missing", messageOf(error));
  }

  close(): void {
    this.#alarm.close();
  }

  /** Takes in what a chip has said of itself. Returns whether all is well. */
  private note(unit: Unit, findings: number): boolean {
    if (!(findings & TROUBLE)) return true;
    unit.setup = undefined;
    for (const other of this.units) {
      // Without their master's clock, followers take no frames.
      if (other.spec.master !== unit.index || other.setup !== "follower") continue;
      other.setup = undefined;
      this.#frames.detach(other.index);
    }
    this.suspend(unit, kindOf(findings));
    return false;
  }

  private suspend(unit: Unit, kind: FaultKind, error?: string): void {
    const now = this.#clock.now();
    // A chip that its protection has put to sleep looks reset, too.
    const known = kind === unit.fault || (kind === "reset" && isPhysical(unit.fault));
    // A reset is over by the time that it is found, unless it keeps coming.
    const wait = kind === "reset" && !known ? 0 : FIRST_RETRY * 2 ** unit.failures;
    unit.retryAt = now + Math.min(wait, LONGEST_RETRY);
    unit.failures++;
    this.#frames.detach(unit.index);
    // At once, because its followers may have lost their clock.
    this.#alarm.by(now);
    if (!known && !this.#starting) this.report(unit, kind, error);
  }

  private report(unit: Unit, kind: FaultKind, error?: string): void {
    unit.fault = kind;
    unit.faults++;
    this.emit({ event: "fault", kind, ...unit.about, ...(error !== undefined && { error }) });
  }

  private ring(now: number): void {
    const units = this.units;
    if (now >= this.#checkAt) {
      this.#checkAt = now + CHECK_PERIOD;
      const turn = (this.#checks = (this.#checks + 1) % CHECKS_A_REFRESH);
      for (let i = 0; i < units.length; i++) {
        if (this.isChecked(units[i])) this.examine(units[i]);
      }
      for (let i = turn; i < units.length; i += CHECKS_A_REFRESH) this.refresh(units[i]);
    }
    this.mend();
  }

  /** Asleep, only expanders are: a reset may light their LEDs, and cuts their buttons off. */
  private isChecked(unit: Unit): boolean {
    return !this.#asleep || isExpander(unit.spec);
  }

  private refresh(unit: Unit): void {
    if (!unit.well || this.#asleep || unit.setup !== this.wanted(unit)) return;
    try {
      unit.chip.refresh();
    } catch (error) {
      this.failed(unit, error);
    }
  }

  /** What a chip should be set up as, now. */
  private wanted(unit: Unit): Setup {
    const { clock, master } = unit.spec;
    if (this.#asleep) return "asleep";
    if (master === undefined) return clock;
    const { setup, failures } = this.units[master];
    // After one failed write the master most likely still runs; its followers wait for the retry.
    const patience = unit.setup === "follower" ? 1 : 0;
    return setup === "master" && failures <= patience ? "follower" : "own";
  }

  /** Masters go first on the way up. On the way down, they take their followers down before them. */
  private mend(): void {
    const units = this.units;
    // With nothing to check, the clock must still be read now and then.
    let next = this.#clock.now() + LONGEST_SLEEP;
    for (let i = 0; i < units.length; i++) {
      if (units[i].spec.master === undefined) this.mendOne(units[i]);
    }
    for (let i = 0; i < units.length; i++) {
      if (units[i].spec.master !== undefined) this.mendOne(units[i]);
      if (this.isChecked(units[i])) next = Math.min(next, this.#checkAt);
      if (units[i].failures > 0) next = Math.min(next, units[i].retryAt);
    }
    this.#alarm.by(next);
  }

  private mendOne(unit: Unit): void {
    if (unit.failures > 0 ? this.#clock.now() < unit.retryAt : unit.setup === this.wanted(unit)) {
      return;
    }
    const { master } = unit.spec;
    // A master that was reset unseen would leave the chip without a clock.
    if (master !== undefined && this.wanted(unit) === "follower") this.examine(this.units[master]);
    try {
      // A chip that only failed to answer may still hold everything, and is spared the reset.
      const intact = unit.setup === this.wanted(unit) && !this.#asleep;
      if (intact ? !this.note(unit, unit.chip.check()) : !this.rebuild(unit)) return;
      if (intact) unit.chip.refresh();
    } catch (error) {
      return this.failed(unit, error);
    }
    unit.failures = 0;
    if (unit.setup !== "asleep") this.#frames.attach(unit.index);
    // Only a chip that is awake shows whether its heat or low voltage has passed.
    if (unit.fault === undefined || (this.#asleep && isPhysical(unit.fault))) return;
    unit.fault = undefined;
    this.emit({ event: "recovered", ...unit.about });
  }

  /** Sets a chip up from nothing. Returns whether it is well then. */
  private rebuild(unit: Unit): boolean {
    const setup = this.wanted(unit);
    this.#frames.detach(unit.index);
    if (unit.spec.clock === "master") this.releaseFollowers(unit);
    // Setting a chip up hides a reset that no check has found, as one during its sleep.
    const trusted = unit.seen && unit.failures === 0 && unit.fault === undefined;
    const hidden = trusted && setup !== "asleep" ? unit.chip.check() & TROUBLE : 0;
    if (hidden) this.report(unit, kindOf(hidden));
    unit.setup = undefined;
    if (setup === "asleep") unit.chip.sleep();
    else unit.chip.restore(setup);
    unit.setup = setup;
    unit.seen = true;
    if (setup === "asleep") return true;
    if (!this.note(unit, unit.chip.check())) return false;
    // A master that was reset just now has left the chip half awake, and unfit for frames.
    if (setup === "follower") this.examine(this.units[unit.spec.master as number]);
    return unit.setup !== undefined;
  }

  /** Stops those that run, or may run, on a master's clock, before that clock stops. */
  private releaseFollowers(master: Unit): void {
    for (const unit of this.units) {
      const { setup } = unit;
      if (unit.spec.master !== master.index || setup === "own" || setup === "asleep") continue;
      unit.setup = undefined;
      if (unit.failures > 0 && this.#clock.now() < unit.retryAt) continue;
      this.#frames.detach(unit.index);
      try {
        unit.chip.sleep();
        unit.setup = "asleep";
      } catch (error) {
        this.failed(unit, error);
      }
    }
  }
}

function isPhysical(fault: FaultKind | undefined): boolean {
  return fault === "undervoltage" || fault === "overheat";
}

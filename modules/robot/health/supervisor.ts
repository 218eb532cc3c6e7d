import { messageOf } from "../../base/check.js";
import { Finding } from "../../base/chip.js";
import { Alarm, type Clock, LONGEST_SLEEP } from "../../base/clock.js";
import type { Emit, FaultKind } from "../events.js";
import { isExpander, type Setup, type SupervisedChip } from "./supervised-chip.js";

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
  readonly chips: readonly SupervisedChip[];
  readonly emit: Emit;
  readonly #frames: FrameSource;
  readonly #clock: Clock;
  readonly #alarm: Alarm;
  #checkAt: number;
  #checks = 0;
  #asleep = false;
  #starting = true;

  constructor(chips: readonly SupervisedChip[], frames: FrameSource, clock: Clock, emit: Emit) {
    this.chips = chips;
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
    if (asleep !== this.#asleep) for (const chip of this.chips) chip.retryAt = 0;
    this.#asleep = asleep;
    this.mend();
  }

  /** Answers INTN for one chip. Returns whether it had asked. */
  serve(chip: SupervisedChip): boolean {
    // A chip that is not well is seen to by `mend`, at the pace of its back-off.
    if (!chip.well) return false;
    try {
      const findings = chip.driver.service();
      if (!this.#asleep) this.note(chip, findings);
      return (findings & Finding.served) !== 0;
    } catch (error) {
      this.failed(chip, error);
      return false;
    }
  }

  /** Checks a chip that is well. Returns whether it still is. */
  examine(chip: SupervisedChip): boolean {
    if (!chip.well) return false;
    try {
      return this.note(chip, chip.driver.check());
    } catch (error) {
      this.failed(chip, error);
      return false;
    }
  }

  /** A transaction with this chip has thrown. */
  failed(chip: SupervisedChip, error: unknown): void {
    chip.errors++;
    this.suspend(chip, chip.seen ? "nack" : "missing", messageOf(error));
  }

  close(): void {
    this.#alarm.close();
  }

  /** Takes in what a chip has said of itself. Returns whether all is well. */
  private note(chip: SupervisedChip, findings: number): boolean {
    if (!(findings & TROUBLE)) return true;
    chip.setup = undefined;
    for (const other of this.chips) {
      // Without their master's clock, followers take no frames.
      if (other.spec.master !== chip.index || other.setup !== "follower") continue;
      other.setup = undefined;
      this.#frames.detach(other.index);
    }
    this.suspend(chip, kindOf(findings));
    return false;
  }

  private suspend(chip: SupervisedChip, kind: FaultKind, error?: string): void {
    const now = this.#clock.now();
    // A chip that its protection has put to sleep looks reset, too.
    const known = kind === chip.fault || (kind === "reset" && isPhysical(chip.fault));
    // A reset is over by the time that it is found, unless it keeps coming.
    const wait = kind === "reset" && !known ? 0 : FIRST_RETRY * 2 ** chip.failures;
    chip.retryAt = now + Math.min(wait, LONGEST_RETRY);
    chip.failures++;
    this.#frames.detach(chip.index);
    // At once, because its followers may have lost their clock.
    this.#alarm.by(now);
    if (!known && !this.#starting) this.report(chip, kind, error);
  }

  private report(chip: SupervisedChip, kind: FaultKind, error?: string): void {
    chip.fault = kind;
    chip.faults++;
    this.emit({ event: "fault", kind, ...chip.about, ...(error !== undefined && { error }) });
  }

  private ring(now: number): void {
    const chips = this.chips;
    if (now >= this.#checkAt) {
      this.#checkAt = now + CHECK_PERIOD;
      const turn = (this.#checks = (this.#checks + 1) % CHECKS_A_REFRESH);
      for (let i = 0; i < chips.length; i++) {
        if (this.isChecked(chips[i])) this.examine(chips[i]);
      }
      for (let i = turn; i < chips.length; i += CHECKS_A_REFRESH) this.refresh(chips[i]);
    }
    this.mend();
  }

  /** Asleep, only expanders are: a reset may light their LEDs, and cuts their buttons off. */
  private isChecked(chip: SupervisedChip): boolean {
    return !this.#asleep || isExpander(chip.spec);
  }

  private refresh(chip: SupervisedChip): void {
    if (!chip.well || this.#asleep || chip.setup !== this.wanted(chip)) return;
    try {
      chip.driver.refresh();
    } catch (error) {
      this.failed(chip, error);
    }
  }

  /** What a chip should be set up as, now. */
  private wanted(chip: SupervisedChip): Setup {
    const { clock, master } = chip.spec;
    if (this.#asleep) return "asleep";
    if (master === undefined) return clock;
    const { setup, failures } = this.chips[master];
    // After one failed write the master most likely still runs; its followers wait for the retry.
    const patience = chip.setup === "follower" ? 1 : 0;
    return setup === "master" && failures <= patience ? "follower" : "own";
  }

  /** Masters go first on the way up. On the way down, they take their followers down before them. */
  private mend(): void {
    const chips = this.chips;
    // With nothing to check, the clock must still be read now and then.
    let next = this.#clock.now() + LONGEST_SLEEP;
    for (let i = 0; i < chips.length; i++) {
      if (chips[i].spec.master === undefined) this.mendOne(chips[i]);
    }
    for (let i = 0; i < chips.length; i++) {
      if (chips[i].spec.master !== undefined) this.mendOne(chips[i]);
      if (this.isChecked(chips[i])) next = Math.min(next, this.#checkAt);
      if (chips[i].failures > 0) next = Math.min(next, chips[i].retryAt);
    }
    this.#alarm.by(next);
  }

  private mendOne(chip: SupervisedChip): void {
    if (chip.failures > 0 ? this.#clock.now() < chip.retryAt : chip.setup === this.wanted(chip)) {
      return;
    }
    const { master } = chip.spec;
    // A master that was reset unseen would leave the chip without a clock.
    if (master !== undefined && this.wanted(chip) === "follower") this.examine(this.chips[master]);
    try {
      // A chip that only failed to answer may still hold everything, and is spared the reset.
      const intact = chip.setup === this.wanted(chip) && !this.#asleep;
      if (intact ? !this.note(chip, chip.driver.check()) : !this.rebuild(chip)) return;
      if (intact) chip.driver.refresh();
    } catch (error) {
      return this.failed(chip, error);
    }
    chip.failures = 0;
    if (chip.setup !== "asleep") this.#frames.attach(chip.index);
    // Only a chip that is awake shows whether its heat or low voltage has passed.
    if (chip.fault === undefined || (this.#asleep && isPhysical(chip.fault))) return;
    chip.fault = undefined;
    this.emit({ event: "recovered", ...chip.about });
  }

  /** Sets a chip up from nothing. Returns whether it is well then. */
  private rebuild(chip: SupervisedChip): boolean {
    const setup = this.wanted(chip);
    this.#frames.detach(chip.index);
    if (chip.spec.clock === "master") this.releaseFollowers(chip);
    // Setting a chip up hides a reset that no check has found, as one during its sleep.
    const trusted = chip.seen && chip.failures === 0 && chip.fault === undefined;
    const hidden = trusted && setup !== "asleep" ? chip.driver.check() & TROUBLE : 0;
    if (hidden) this.report(chip, kindOf(hidden));
    chip.setup = undefined;
    if (setup === "asleep") chip.driver.sleep();
    else chip.driver.restore(setup);
    chip.setup = setup;
    chip.seen = true;
    if (setup === "asleep") return true;
    if (!this.note(chip, chip.driver.check())) return false;
    // A master that was reset just now has left the chip half awake, and unfit for frames.
    if (setup === "follower") this.examine(this.chips[chip.spec.master as number]);
    return chip.setup !== undefined;
  }

  /** Stops those that run, or may run, on a master's clock, before that clock stops. */
  private releaseFollowers(master: SupervisedChip): void {
    for (const chip of this.chips) {
      const { setup } = chip;
      if (chip.spec.master !== master.index || setup === "own" || setup === "asleep") continue;
      chip.setup = undefined;
      if (chip.failures > 0 && this.#clock.now() < chip.retryAt) continue;
      this.#frames.detach(chip.index);
      try {
        chip.driver.sleep();
        chip.setup = "asleep";
      } catch (error) {
        this.failed(chip, error);
      }
    }
  }
}

function isPhysical(fault: FaultKind | undefined): boolean {
  return fault === "undervoltage" || fault === "overheat";
}

import { checkChoice, checkName, checkNumber } from "../../base/check.js";
import type { ChipKind } from "../../base/chip.js";
import { hex } from "../../base/names.js";
import type { Line } from "../machine/pins.js";
import type { Timeline } from "../machine/timeline.js";
import type { ViolationLog } from "../violations.js";
import { Awareness } from "./awareness.js";
import type { ClockLine, ClockPin } from "./clock-line.js";
import { type FaultKind, FAULTS, noise } from "./faults.js";
import { findOvercurrent, type PeakLimit } from "./peak-limit.js";

const POWER_ON = "power-on";

/** What is the same for every chip of a kind. */
export interface ChipFacts {
  readonly kind: ChipKind;
  readonly addresses: readonly number[];
  readonly channels: number;
  readonly maxHz: number;
  readonly faults: readonly FaultKind[];
  /** How long it does not answer after power comes, and after its enable pin rises. */
  readonly powerOnUs: number;
  readonly enableUs: number;
}

export interface ModelOptions {
  readonly address: number;
  /** Off, every byte of a burst goes to the same register. On by default. */
  readonly autoIncrement?: boolean;
  /** What a transaction costs under the `nack` fault: one byte (default), or the whole time-out. */
  readonly nack?: "immediate" | "timeout";
}

/** Where a machine has put a chip. */
export interface Socket {
  readonly timeline: Timeline;
  readonly log: ViolationLog;
  readonly bus: number;
  readonly enable: Line | undefined;
  readonly interrupt: Line | undefined;
  readonly clockLine: ClockLine;
}

/**
 * What all five chips share: the I2C slave, the enable, interrupt and clock pins, and the faults.
 * A register is `page << 8 | address`. Nothing ticks: a model works its state out from `ticks`
 * when it is asked, and names in `nextChange` the one moment at which it must act by itself.
 */
export abstract class ChipModel {
  readonly facts: ChipFacts;
  readonly address: number;
  /** A second address, which takes writes while `hearsBroadcast`. */
  readonly broadcast: number | undefined;
  /** Called after each data byte has taken effect, to watch the LEDs between two bytes. */
  onWrite: ((register: number, value: number) => void) | undefined;
  onRead: ((register: number, value: number) => void) | undefined;
  /** To raise a peak above this, by a byte or the enable pin, is an `overcurrent`. It is slow. */
  peakLimit: PeakLimit | undefined;
  /** The selected page; always 0 on a chip without pages. */
  page = 0;
  /** It has power, and its enable pin is high. */
  protected enabled = true;
  /** How many data bytes of this burst came before the present one. */
  protected position = 0;
  readonly #autoIncrement: boolean;
  readonly #hangs: boolean;
  readonly #noise: () => number;
  /** For each fault that lasts, when it ends. */
  readonly #ends = { undervoltage: 0, overheat: 0, nack: 0, "intn-stuck": 0 };
  /** The kinds of violation in this transaction: a bad burst is one mistake, not many. */
  readonly #reported: string[] = [];
  readonly #awareness = new Awareness();
  #socket!: Socket;
  #powered = true;
  #pointer = 0;
  #phase: "idle" | "pointer" | "data" = "idle";
  #readyAt = 0;
  #busyWith = "";
  #sinking = false;
  #clockState = 0;
  #ticks = 0;
  #tickingSince: number | undefined;
  #alarm = Infinity;

  constructor(facts: ChipFacts, options: ModelOptions, broadcast?: number) {
    const { address, autoIncrement = true, nack = "immediate" } = options;
    if (!facts.addresses.includes(address)) {
      const allowed = facts.addresses.map(hex).join(", ");
      throw new RangeError(`the address of an ${facts.kind} must be one of ${allowed}`);
    }
    this.facts = facts;
    this.address = address;
    this.broadcast = broadcast;
    this.#autoIncrement = autoIncrement;
    this.#hangs = checkChoice("nack", nack, ["immediate", "timeout"]) === 1;
    this.#noise = noise(address);
  }

  /** Each channel's average current now, in mA. */
  abstract currents(): number[];
  /** Each channel's current while it conducts, in mA. */
  abstract peaks(): number[];
  /** The datasheet's name for a register, if it has one. */
  abstract registerName(register: number): string | undefined;

  /** Whether the chip is out of shutdown and standby. */
  abstract get awake(): boolean;

  /** Average over peak current for a channel at its highest level. It may be 1 while all is dark. */
  get duty(): number {
    const peaks = this.peaks();
    const lit = peaks.findIndex((peak) => peak > 0);
    return lit < 0 ? 1 : this.currents()[lit] / peaks[lit];
  }

  /** Whether it pulls INTN low. */
  get interrupting(): boolean {
    return this.#powered && (this.suffers("intn-stuck") || (this.enabled && this.requesting));
  }

  /** Without power it is as if it were not there. Power comes back with the power-on values. */
  get powered(): boolean {
    return this.#powered;
  }

  set powered(on: boolean) {
    if (on === this.#powered) return;
    this.#powered = on;
    this.enabled = on && this.#socket.enable?.level !== 0;
    this.fault("power-cycle");
  }

  /** Starts a fault. One that lasts ends after `ms`, or with `endFault`. */
  fault(name: FaultKind, ms = Infinity): void {
    const fault = checkName("fault", name, FAULTS);
    const { kind, faults, powerOnUs } = this.facts;
    if (!faults.includes(fault)) {
      throw new RangeError(`an ${kind} cannot have "${fault}"; use one of: ${faults.join(", ")}`);
    }
    const us = Math.round(checkNumber("for", ms, 0, Infinity, "ms") * 1000);
    this.update();
    if (fault === "corrupt") this.scramble(this.#noise);
    else if (fault === "power-cycle") {
      this.#awareness.lostPower();
      this.#restart("power-cycle");
      this.busy(powerOnUs, POWER_ON);
    } else {
      this.#ends[fault] = Math.max(this.#ends[fault], this.now + us);
      this.after(us, () => {});
      if (this.suffers("nack")) this.#phase = "idle";
    }
    this.settle();
  }

  endFault(fault: Exclude<FaultKind, "corrupt" | "power-cycle">): void {
    this.update();
    this.#ends[fault] = 0;
    this.settle();
  }

  // What each kind of chip supplies.

  /** Gives every register its power-on value. First called by `Machine.attach`. */
  protected abstract reset(cause: "attach" | "power-cycle" | "pin" | "command"): void;
  protected abstract writeRegister(address: number, value: number): void;
  protected abstract readRegister(address: number): number;
  /** The `corrupt` fault: fills the LED levels from `random`, which gives bytes. */
  protected abstract scramble(random: () => number): void;

  /** Catches up with `ticks` and the faults. Called before and after all that reaches the chip. */
  protected update(): void {}

  /** The value of `ticks` at which `update` must be called, since INTN may then change. */
  protected nextChange(): number {
    return Infinity;
  }

  /** Whether a flag asks for INTN. */
  protected get requesting(): boolean {
    return false;
  }

  protected get drivesClock(): boolean {
    return false;
  }

  protected get followsClock(): boolean {
    return false;
  }

  protected get hearsBroadcast(): boolean {
    return false;
  }

  /** Whether its I2C interface is off. */
  protected get shutDown(): boolean {
    return !this.enabled;
  }

  /** Whether it leaves a data byte for `address` unacknowledged. */
  protected refuses?(address: number): boolean;

  /** Whether a byte that was read shows a silent reset or sleep. Without this, any byte does. */
  protected reveals?(address: number, value: number): boolean;

  /** Where the register pointer goes after a byte. */
  protected nextAddress(address: number): number {
    return this.#autoIncrement ? (address + 1) & 0xff : address;
  }

  /** `enabled` has changed. Most chips are held in reset while it is low. */
  protected enableChanged(): void {
    if (this.enabled) this.busy(this.facts.enableUs, "its enable pin rose");
    else this.pinReset();
  }

  // What each kind of chip can use.

  /** Virtual microseconds since power-on. */
  protected get now(): number {
    return this.#socket.timeline.us;
  }

  /** The microseconds that the chip's clock has run. They stand still while it sleeps or stalls. */
  protected get ticks(): number {
    return this.#ticks + (this.#tickingSince === undefined ? 0 : this.now - this.#tickingSince);
  }

  /** Whether it is set to an external clock that is not there. */
  protected get stalled(): boolean {
    return this.followsClock && !this.#socket.clockLine.running;
  }

  protected suffers(fault: Exclude<FaultKind, "corrupt" | "power-cycle">): boolean {
    return this.now < this.#ends[fault];
  }

  /** Records a breach of the datasheet. `message` goes on from the chip's kind and address. */
  protected violate(kind: string, message: string): void {
    if (!this.#isNew(kind)) return;
    // Of a stalled follower's mistakes, only a start-up that never ends is its master's doing.
    const starved = kind === "too-early" && this.stalled && this.#socket.clockLine.excused;
    this.#record(kind, message, this.#awareness.unnoticed || starved);
  }

  /**
   * Records that an LED is overdriven. That the firmware does not know of a reset is no excuse,
   * since it could have asked. Only a reset that comes between its question and its write is.
   */
  protected overdrive(kind: "overcurrent" | "unregulated", message: string): void {
    if (this.#isNew(kind)) this.#record(kind, message, this.#awareness.overtaken);
  }

  /** Does not answer for `us`. `after` names the cause in the violation of whoever comes early. */
  protected busy(us: number, after: string): void {
    if (us === 0 || this.now + us < this.#readyAt) return;
    this.#readyAt = this.now + us;
    this.#busyWith = after;
    this.#phase = "idle";
  }

  /** The reset command. One that stray bytes gave tells the firmware nothing. */
  protected softReset(busyUs: number, stray = false): void {
    if (!stray) this.#awareness.wasReset();
    this.page = 0;
    this.reset("command");
    this.busy(busyUs, "a reset");
  }

  protected pinReset(): void {
    this.#awareness.wasReset();
    this.#restart("pin");
  }

  /** A fault has reset the chip or put it to sleep: violations are excused until a read or reset. */
  protected changedSilently(): void {
    this.#awareness.changedSilently();
  }

  /** Runs `action` in `us` of real time, and then `settle`. */
  protected after(us: number, action: () => void): void {
    this.#socket.timeline.at(this.now + us, () => {
      action();
      this.settle();
    });
  }

  // The machine's side.

  connect(socket: Socket): void {
    if (this.#socket) throw new Error("this chip is already attached");
    this.#socket = socket;
    this.enabled = socket.enable === undefined || socket.enable.level === 1;
    this.reset("attach");
    socket.clockLine.add(this.#clockPin());
    this.settle();
  }

  setEnable(high: boolean): void {
    if (!this.#powered) return;
    this.update();
    const limit = high ? this.peakLimit : undefined;
    const before = limit === undefined ? [] : this.peaks();
    this.enabled = high;
    this.enableChanged();
    const rise = limit === undefined ? undefined : findOvercurrent(limit, before, this.peaks());
    if (rise) this.overdrive("overcurrent", `had its enable pin raised, which takes ${rise}`);
  }

  /** Whether a transaction that has just failed holds the bus until the time-out. */
  get hangsBus(): boolean {
    return this.#hangs && this.suffers("nack");
  }

  /** A START. `backToBack` if the bus has not rested since the transaction before. */
  start(backToBack: boolean): void {
    this.#awareness.start(backToBack);
  }

  /** An address byte. Like `receive`, it returns whether the chip acknowledges. */
  select(address: number, hz: number, reading: boolean): boolean {
    this.#phase = "idle";
    if (!this.#powered) return false;
    if (address !== this.address && (reading || !this.hearsBroadcast)) return false;
    if (this.suffers("nack")) return false;
    if (this.shutDown) {
      const own = this.#socket.enable?.output === 0;
      if (own) this.violate("disabled", "was addressed while its enable pin is driven low");
      return false;
    }
    if (this.now < this.#readyAt) {
      const early = Math.ceil(this.#readyAt - this.now);
      // Not even a pulse on its enable pin tells the firmware that the supply has just come.
      if (this.#busyWith === POWER_ON) this.changedSilently();
      this.violate("too-early", `was addressed ${early} us too soon after ${this.#busyWith}`);
      return false;
    }
    this.#phase = reading ? "data" : "pointer";
    this.position = 0;
    const { maxHz } = this.facts;
    if (hz > maxHz) this.violate("speed", `was clocked at ${hz} Hz, above its ${maxHz} Hz`);
    this.update();
    return true;
  }

  receive(value: number): boolean {
    if (this.#phase === "idle") return false;
    if (this.#phase === "pointer") {
      this.#pointer = value;
      this.#phase = "data";
      return true;
    }
    const address = this.#pointer;
    if (this.refuses?.(address)) return false;
    const register = (this.page << 8) | address;
    if (this.peakLimit === undefined) this.writeRegister(address, value);
    else this.#writeWithin(this.peakLimit, address, value);
    this.#pointer = this.nextAddress(address);
    this.position++;
    this.onWrite?.(register, value);
    return true;
  }

  /** A chip that has dropped out leaves the data line high. */
  transmit(): number {
    if (this.#phase === "idle") return 0xff;
    const address = this.#pointer;
    const value = this.readRegister(address);
    if (this.reveals?.(address, value) ?? true) this.#awareness.tell();
    this.#pointer = this.nextAddress(address);
    this.position++;
    // INTN is let go at once, so that a request during the same read gives a new edge.
    if (this.#sinking) this.settle();
    this.onRead?.((this.page << 8) | address, value);
    return value;
  }

  /** A STOP. `done` if the transaction has succeeded. */
  stop(done: boolean): void {
    this.#phase = "idle";
    if (this.#reported.length > 0) this.#reported.length = 0;
    this.settle();
    this.#awareness.stop(done);
  }

  /** Brings the clock and interrupt pins in line with the registers. */
  settle(): void {
    this.update();
    const { clockLine, interrupt } = this.#socket;
    const state = (this.awake ? 1 : 0) | (this.drivesClock ? 2 : 0) | (this.followsClock ? 4 : 0);
    if (state !== this.#clockState) {
      this.#clockState = state;
      clockLine.settle();
    }
    if (interrupt && this.interrupting !== this.#sinking) {
      this.#sinking = !this.#sinking;
      interrupt.sinks += this.#sinking ? 1 : -1;
      interrupt.settle();
    }
    this.#setAlarm();
  }

  #isNew(kind: string): boolean {
    if (this.#reported.includes(kind)) return false;
    if (this.#phase !== "idle") this.#reported.push(kind);
    return true;
  }

  #writeWithin(limit: PeakLimit, address: number, value: number): void {
    const register = (this.page << 8) | address;
    const before = this.peaks();
    this.writeRegister(address, value);
    const rise = findOvercurrent(limit, before, this.peaks());
    if (rise === undefined) return;
    const name = this.registerName(register) ?? hex(address);
    this.overdrive("overcurrent", `was given ${name} = ${hex(value)}, which takes ${rise}`);
  }

  #setAlarm(): void {
    if (this.#tickingSince === undefined) return;
    const wait = Math.max(this.nextChange() - this.ticks, 1);
    const us = Math.ceil(this.now + wait);
    if (us >= this.#alarm) return;
    this.#alarm = us;
    this.#socket.timeline.at(us, () => {
      if (this.#alarm === us) this.#alarm = Infinity;
      this.settle();
    });
  }

  #restart(cause: "power-cycle" | "pin"): void {
    this.reset(cause);
    this.page = this.#pointer = 0;
    this.#phase = "idle";
  }

  #record(kind: string, what: string, excused: boolean): void {
    const { address } = this;
    const { log, bus } = this.#socket;
    const message = `${this.facts.kind} at ${hex(address)} ${what}`;
    log.add({ us: Math.floor(this.now), bus, address, kind, message }, excused);
  }

  #clockPin(): ClockPin {
    return {
      address: this.address,
      state: () => ({
        drives: this.drivesClock,
        supplies: this.drivesClock && this.awake && !this.followsClock,
        needs: this.followsClock && this.awake,
        unnoticed: this.#awareness.unnoticed,
        unreachable: this.#awareness.unreachable,
      }),
      violate: (kind, message, excused) => this.#record(kind, message, excused),
      feed: (running) => {
        this.#ticks = this.ticks;
        this.#tickingSince = this.awake && (running || !this.followsClock) ? this.now : undefined;
        this.#setAlarm();
      },
    };
  }
}

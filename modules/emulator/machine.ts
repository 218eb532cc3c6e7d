import type { Mcu } from "../base/board.js";
import { checkChoice, checkInteger, checkNumber } from "../base/check.js";
import type { Host, I2CClass, KeyValue, SerialClass } from "../base/io.js";
import { ClockLine } from "./chips/clock-line.js";
import type { ChipModel } from "./chips/model.js";
import { Bus, type Meter } from "./machine/bus.js";
import { Flash } from "./machine/flash.js";
import { i2cClass, Tripwire } from "./machine/i2c.js";
import { type MachineDigital, Pins } from "./machine/pins.js";
import { Timeline } from "./machine/timeline.js";
import { type MachineTimer, Timers } from "./machine/timers.js";
import { serialClass, Uart, type UartModel, type UartPeer } from "./machine/uart.js";
import { gpioName, type TraceListener } from "./trace.js";
import { type Violation, ViolationLog } from "./violations.js";

export interface MachineOptions {
  /** `Time.ticks` at power-on. Start near 2 ** 31 or 2 ** 32 to cross a wrap. */
  readonly ticks?: number;
  /** Whether `Timer.delay` returns as early as it ever can, 999 us short. On by default. */
  readonly earlyDelay?: boolean;
  /** "real" has the ESP32's receive FIFO, at the baud rate. "ideal" by default. */
  readonly uart?: UartModel;
  /** The family whose pins it has. Without one, any pin number will do. */
  readonly mcu?: Mcu;
  /** That of an earlier machine, which makes this one its restart. Empty by default. */
  readonly flash?: Flash;
  readonly onTrace?: TraceListener;
  /** The names of output pins in the trace. Any other is "gpio" and its number. */
  readonly pinNames?: Readonly<Record<number, string>>;
}

/** The GPIOs that a chip is wired to. */
export interface Wiring {
  readonly data: number;
  readonly clock: number;
  /** Low until something drives it. Without it, the chip's enable pin is tied high. */
  readonly enable?: number;
  /** Has a pull-up. Chips may share it. */
  readonly interrupt?: number;
  /** Chips with the same name here have their clock pins joined. */
  readonly clockLine?: string | number;
}

/** Callbacks take no virtual time, so after this many rounds in one instant, time is moved on. */
const ROUNDS_AN_INSTANT = 100;
const SPIN_US = 1000;

/** An ESP32 as the firmware sees it, on virtual time. Nothing calls back outside `run`. */
export class Machine implements Host {
  readonly I2C: I2CClass;
  readonly Digital: MachineDigital;
  readonly Serial: SerialClass;
  readonly Timer: MachineTimer;
  readonly Time: { readonly ticks: number };
  readonly storage: KeyValue;
  /** What `storage` holds. */
  readonly flash: Flash;
  readonly #timeline = new Timeline();
  readonly #log = new ViolationLog();
  readonly #meter: Meter = { transactions: 0, bytes: 0, us: 0 };
  readonly #buses: Bus[] = [];
  readonly #clockLines = new Map<string | number, ClockLine>();
  readonly #writes = new Tripwire();
  readonly #reads = new Tripwire();
  readonly #uart: Uart;
  readonly #timers: Timers;
  readonly #pins: Pins;
  readonly #onTrace: TraceListener | undefined;
  #running = false;

  constructor(options: MachineOptions = {}) {
    const { ticks = 0, earlyDelay = true, uart = "ideal", mcu, onTrace, pinNames = {} } = options;
    checkChoice("uart", uart, ["ideal", "real"]);
    const timeline = this.#timeline;
    this.#uart = new Uart(timeline, uart);
    this.#onTrace = onTrace;
    this.#timers = new Timers(timeline, earlyDelay);
    const pins = (this.#pins = new Pins((pin, level) => {
      onTrace?.({ us: timeline.us, pin: pinNames[pin] ?? gpioName(pin), level });
    }, mcu));
    const bus = this.bus.bind(this);
    this.I2C = i2cClass({ pins, bus, writes: this.#writes, reads: this.#reads });
    this.Digital = pins.Digital;
    this.Serial = serialClass(this.#uart, pins);
    this.Timer = this.#timers.Timer;
    this.flash = options.flash ?? new Flash();
    this.storage = this.flash.mount(timeline);
    this.Time = {
      get ticks() {
        return (ticks + Math.floor(timeline.us / 1000)) | 0;
      },
    };
  }

  /** Virtual microseconds since power-on. */
  get us(): number {
    return this.#timeline.us;
  }

  get uart(): UartPeer {
    return this.#uart;
  }

  /** The first 100 breaches of a datasheet. */
  get violations(): Violation[] {
    return this.#log.violations;
  }

  /** The first 100 breaches that came of a fault before the firmware could know of it. */
  get unavoidable(): Violation[] {
    return this.#log.unavoidable;
  }

  /** How many more each of the two lists would have held. */
  get omitted(): { violations: number; unavoidable: number } {
    return { ...this.#log.omitted };
  }

  /** What the buses have carried since `resetTraffic`. Bytes include the address bytes. */
  get traffic(): { transactions: number; bytes: number } {
    return { transactions: this.#meter.transactions, bytes: this.#meter.bytes };
  }

  /** How long the buses were busy since `resetTraffic`, time-outs included. */
  get busyUs(): number {
    return this.#meter.us;
  }

  /** What the firmware has not closed. */
  get open(): { i2c: number; pins: number; serial: number; timers: number } {
    return {
      i2c: this.#buses.reduce((sum, bus) => sum + bus.opened.size, 0),
      pins: this.#pins.count,
      serial: this.#uart.connection ? 1 : 0,
      timers: this.#timers.count,
    };
  }

  resetTraffic(): void {
    Object.assign(this.#meter, { transactions: 0, bytes: 0, us: 0 });
  }

  /** The bus on two pins. Buses are numbered in the order in which they are first named. */
  bus(data: number, clock: number): Bus {
    let bus = this.#buses.find((known) => known.data === data && known.clock === clock);
    if (bus === undefined) {
      const place = { index: this.#buses.length, data, clock };
      this.#buses.push((bus = new Bus(place, this.#timeline, this.#meter, this.#onTrace)));
    }
    return bus;
  }

  /** Wires a chip in. It has had power for long, and holds its power-on values. */
  attach<Model extends ChipModel>(model: Model, wiring: Wiring): Model {
    const bus = this.bus(wiring.data, wiring.clock);
    bus.add(model);
    const clockLine = this.#clockLines.get(wiring.clockLine ?? NaN) ?? new ClockLine();
    if (wiring.clockLine !== undefined) this.#clockLines.set(wiring.clockLine, clockLine);
    const enable = wiring.enable === undefined ? undefined : this.#pins.line(wiring.enable);
    enable?.enables.push(model);
    const interrupt =
      wiring.interrupt === undefined ? undefined : this.#pins.line(wiring.interrupt);
    if (interrupt) interrupt.resistor = true;
    interrupt?.settle();
    const timeline = this.#timeline;
    model.connect({ timeline, log: this.#log, bus: bus.index, enable, interrupt, clockLine });
    return model;
  }

  /** Drives a pin from outside; `undefined` lets go of it. Whoever pulls a wire low wins. */
  drive(pin: number, level: 0 | 1 | undefined): void {
    const line = this.#pins.line(pin);
    line.outside = level;
    line.settle();
  }

  level(pin: number): number {
    return this.#pins.line(pin).level;
  }

  /** Fails the `nth` next write, after `accepted` of its bytes have reached the chip. 0 cancels. */
  failWrite(nth = 1, accepted = 0): void {
    this.#writes.arm(checkInteger("nth", nth, 0, 2 ** 31), accepted);
  }

  /** Fails the `nth` next `read` or `writeRead`, after the chip has given `delivered` bytes. 0 cancels. */
  failRead(nth = 1, delivered = 0): void {
    this.#reads.arm(checkInteger("nth", nth, 0, 2 ** 31), delivered);
  }

  /**
   * Acts on the world at `ms` since power-on, even in the middle of a transaction or a delay:
   * a fault, a pin, bytes for the UART. To call the firmware, use a timer instead.
   */
  at(ms: number, action: () => void): void {
    this.#timeline.at(Math.round(checkNumber("ms", ms, 0, Infinity) * 1000), action);
  }

  /** Runs the main loop for `ms`. `run(0)` makes the callbacks that are waiting. */
  run(ms: number): void {
    this.#loop(this.us + microseconds(ms));
  }

  /** Runs the main loop until `ms` since power-on. A callback that is on the bus then finishes. */
  runUntil(ms: number): void {
    this.#loop(microseconds(ms));
  }

  /** An exception from a callback comes out here, where the device would abort. */
  #loop(end: number): void {
    if (this.#running) throw new Error("the machine cannot be run from one of its own callbacks");
    this.#running = true;
    try {
      const timeline = this.#timeline;
      const last = Math.max(end, timeline.us);
      let rounds = 0;
      while (timeline.us <= last) {
        const before = timeline.us;
        timeline.advanceTo(before);
        const edge = this.#pins.deliver();
        const serial = this.#uart.deliver();
        const timer = this.#timers.next <= timeline.us;
        if (timer) this.#timers.fire();
        if (timeline.us > before) rounds = 0;
        else if (edge || timer) {
          if (++rounds % ROUNDS_AN_INSTANT === 0) timeline.advanceTo(before + SPIN_US);
        } else if (!serial) {
          if (before >= last) break;
          rounds = 0;
          timeline.advanceTo(Math.min(last, timeline.next, this.#timers.next, this.#uart.next));
        }
      }
    } finally {
      this.#running = false;
    }
  }
}

function microseconds(ms: number): number {
  return Math.round(checkNumber("ms", ms, 0, Number.MAX_SAFE_INTEGER / 1000) * 1000);
}

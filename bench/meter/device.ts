/** A robot whose processor takes time: the firmware on the emulated core, on the emulated board. */
import host from "../../hosts/esp32/manifest-host.json" with { type: "json" };
import memory from "../../hosts/esp32/manifest-memory.json" with { type: "json" };
import { EmulatedBoard } from "../../modules/emulator/board.js";
import type { Machine } from "../../modules/emulator/machine.js";
import { type Core, type Count, GLOBAL, type Heap, type Live } from "../../tools/rv32/core.js";
import type { Handle, Value } from "../../tools/rv32/messages.js";
import { BOARDS } from "../boards.js";
import { Bridge, type Cause } from "./bridge.js";
import type { Profile } from "./profile.js";
import type { Turn } from "./turn.js";
import type { Line, Uart } from "./uart.js";

/** An assumption: 240 MHz, and two cycles for each instruction. */
export const INSTRUCTIONS_A_US = 120;

/** The firmware's own sizes at its start. Here the heap cannot grow beyond them. */
export const HEAP: Heap = Object.freeze({
  slots: memory.creation.heap.initial,
  chunkBytes: memory.creation.chunk.initial,
});
const STACK = host.creation.stack;

/** Until the chips have been set up. */
const START_MS = 200;

export interface Tally {
  readonly frames: number;
  readonly lateFrames: number;
}

export interface Reply {
  readonly ok: boolean;
  readonly [field: string]: unknown;
}

/** What the scenes are run with. */
export interface Meter {
  readonly core: Core;
  /** If there is one, the core is sampled. */
  readonly profile?: Profile;
}

export interface DeviceOptions {
  readonly board?: keyof typeof BOARDS;
  /** Whether the robot also has the effect `wasteful`. */
  readonly ownEffects?: boolean;
}

function newTurn(cause: Cause, us: number): Turn {
  const count = { instructions: 0, collecting: 0, slots: 0, bytes: 0 };
  const traffic = { transactions: 0, busBytes: 0, read: 0, written: 0 };
  return { cause, startUs: us, endUs: us, ...count, ...traffic, samples: [] };
}

/** A core runs one device at a time: a new one takes the place of the last. */
export class Device {
  readonly machine: Machine;
  /** The memory that XS takes for itself. */
  readonly empty: Live;
  readonly #core: Core;
  readonly #bridge: Bridge;
  #turns: Turn[] = [];
  #turn = newTurn("timer", 0);
  /** False while the meter itself looks at the robot, which takes no time. */
  #timed = false;
  #owedUs = 0;

  constructor({ core, profile }: Meter, { board = "a2", ownEffects }: DeviceOptions = {}) {
    this.machine = new EmulatedBoard(BOARDS[board], { earlyDelay: true }).machine;
    this.#core = core;
    this.#bridge = new Bridge(this.machine, (...call) => this.#callback(...call));
    core.boot(HEAP, STACK, {
      onCount: (count, samples) => this.#count(count, samples),
      onNative: (name, self, args) => this.#bridge.call(name, self, args),
    });
    core.sample(profile !== undefined);
    this.empty = this.collect();
    this.#callback("timer", GLOBAL, "start", board, Number(ownEffects ?? false));
    this.run(START_MS);
  }

  get us(): number {
    return this.machine.us;
  }

  get uart(): Uart {
    return this.#bridge.uart as Uart;
  }

  /** Calls a function of app.ts, as the robot's own code. */
  callApp(name: string): void {
    this.#callback("timer", GLOBAL, name);
  }

  /** Runs the SDK's main loop, timers and a message in turn, and returns the callbacks made. */
  run(ms: number, until = (): boolean => false): Turn[] {
    const turns: Turn[] = (this.#turns = []);
    const end = this.us + 1000 * ms;
    while (this.us < end && !until()) {
      // A tick at most, since a timer may write to the UART.
      const tick = 1000 * Math.floor(this.us / 1000 + 1);
      this.machine.runUntil(Math.ceil(Math.min(end, tick, Math.max(this.uart.next, 0))) / 1000);
      this.uart.deliver();
    }
    return turns;
  }

  /** The first line from this one on that is a reply, and not an event. */
  replyFrom(first: number): Line | undefined {
    return this.uart.lines.slice(first).find(({ text }) => "ok" in JSON.parse(text));
  }

  /** Sends a line, and runs until the firmware has written the last byte of its reply. */
  ask(command: object): { reply: Reply; turns: Turn[]; replyMs: number } {
    const { uart, us } = this;
    const first = uart.lines.length;
    uart.send(`${JSON.stringify(command)}\n`, us);
    const turns = this.run(5000, () => this.replyFrom(first) !== undefined);
    const line = this.replyFrom(first);
    if (!line) throw new Error(`no reply to ${JSON.stringify(command)}`);
    return { reply: JSON.parse(line.text), turns, replyMs: (line.us - us) / 1000 };
  }

  /** As `ask`, for a command that must succeed. */
  order(command: object): Turn[] {
    const { reply, turns } = this.ask(command);
    if (!reply.ok) throw new Error(`${JSON.stringify(command)} was refused: ${reply.error}`);
    return turns;
  }

  /** Throws if a chip is not running, which would make frames look cheaper than they are. */
  tally(): Tally {
    this.#turn = newTurn("timer", this.us);
    const { unwell, ...tally } = JSON.parse(this.#core.call(GLOBAL, "status") as string);
    if (unwell.length > 0) throw new Error(`chips are not running: ${unwell.join(", ")}`);
    return tally;
  }

  /** A collection that takes no time: what is live after it, and what it would have cost. */
  collect(compact = true): Live & { instructions: number } {
    this.#turn = newTurn("timer", this.us);
    const live = this.#core.collect(compact);
    return { ...live, instructions: this.#turn.instructions };
  }

  #callback(cause: Cause, self: Value, callee: Handle | string, ...args: Value[]): void {
    const { machine } = this;
    const { serial, ended } = this.#bridge;
    for (const handle of ended.splice(0)) this.#core.forget(handle);
    const turn = (this.#turn = newTurn(cause, this.us));
    turn.source = (self as Handle).index;
    machine.resetTraffic();
    serial.read = serial.written = 0;
    this.#timed = true;
    this.#core.call(self, callee, ...args);
    this.#timed = false;
    const { transactions, bytes } = machine.traffic;
    this.#turns.push(
      Object.assign(turn, serial, { endUs: this.us, transactions, busBytes: bytes }),
    );
  }

  #count(count: Count, samples: string[][]): void {
    const turn = this.#turn;
    turn.instructions += count.instructions;
    turn.collecting += count.collecting;
    turn.slots += count.slots;
    turn.bytes += count.bytes;
    for (const sample of samples) turn.samples.push(sample);
    if (this.#timed) this.#owedUs += count.instructions / INSTRUCTIONS_A_US;
    // The emulator's delay returns 999 us early, so this one blocks for 1 us.
    for (; this.#owedUs >= 1; this.#owedUs--) this.machine.Timer.delay(1);
  }
}

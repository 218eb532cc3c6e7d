/** Carries out the native functions of native-host.ts on the emulator. */
import type { Machine } from "../../modules/emulator/machine.js";
import type { Handle, Value } from "../../tools/rv32/messages.js";
import { Uart } from "./uart.js";

export type Cause = "timer" | "uart" | "pin";

/** Calls a script's function from the main loop. */
type Callback = (cause: Cause, self: Value, callee: Handle | string, ...args: Value[]) => void;

type Methods = Record<string, (...args: Value[]) => Value>;

export class Bridge {
  uart: Uart | undefined;
  /** Bytes that the firmware has read from the UART, and written to it. */
  readonly serial = { read: 0, written: 0 };
  /** Timers that are gone. XS holds their callbacks until it is told. */
  readonly ended: Handle[] = [];
  readonly #machine: Machine;
  readonly #callback: Callback;
  /** What stands behind the script's objects, by their handles' indices. */
  readonly #instances = new Map<number, object>();
  readonly #timers = new Map<number, { timer: object; repeats: boolean }>();

  constructor(machine: Machine, callback: Callback) {
    this.#machine = machine;
    this.#callback = callback;
  }

  /** An error is returned, for the script to catch. */
  call(name: string, self: Value, args: Value[]): Value {
    try {
      return this.#dispatch(name, self as Handle, args) as Value;
    } catch (error) {
      return error as Error;
    }
  }

  #dispatch(name: string, self: Handle, args: Value[]): unknown {
    const { Time, Timer } = this.#machine;
    const [first, ...rest] = args as [Handle, ...never[]];
    if (name === "ticks") return Time.ticks;
    if (name === "delay") return Timer.delay(args[0] as number);
    if (name === "setTimer") return this.#setTimer(first, rest[0], rest[1]);
    if (name === "schedule") return this.#schedule(first, rest);
    if (name === "clear") return this.#clear(first);
    if (name === "open") return this.#open(first, rest[0], rest[1], rest[2], rest[3]);
    const instance = this.#instances.get(self.index);
    const result = (instance as Methods)[name](...args);
    if (instance !== this.uart) return result;
    if (name === "read") this.serial.read += (result as number | undefined) ?? 0;
    if (name === "write") this.serial.written += (args[0] as Uint8Array).length;
    return result;
  }

  #open(self: Handle, kind: string, json: string, readable?: Handle, writable?: Handle): void {
    const machine = this.#machine;
    const cause = kind === "Serial" ? "uart" : "pin";
    const caller = (callee?: Handle): ((bytes?: number) => void) | undefined =>
      callee && ((bytes) => this.#callback(cause, self, callee, bytes));
    const options = JSON.parse(json);
    options.onReadable = caller(readable);
    options.onWritable = caller(writable);
    if (kind === "Serial")
      this.#instances.set(self.index, (this.uart = new Uart(machine, options)));
    else this.#instances.set(self.index, new machine[kind as "I2C" | "Digital"](options));
  }

  #setTimer(handle: Handle, delay?: number, repeat?: number): void {
    const fire = (): void => {
      this.#callback("timer", handle, "callback", handle);
      if (!entry.repeats && this.#timers.get(handle.index) === entry) this.#clear(handle);
    };
    const entry = { timer: this.#machine.Timer.set(fire, delay, repeat), repeats: !!repeat };
    this.#timers.set(handle.index, entry);
  }

  #schedule(handle: Handle, times: number[]): void {
    const entry = this.#timers.get(handle.index);
    if (!entry) throw new Error("Timer.schedule: the timer is gone");
    entry.repeats = times.length === 0 || !!times[1];
    this.#machine.Timer.schedule(entry.timer, ...times);
  }

  #clear(handle: Handle | undefined): void {
    const entry = handle && this.#timers.get(handle.index);
    if (!entry) return;
    this.#machine.Timer.clear(entry.timer);
    this.#timers.delete(handle.index);
    this.ended.push(handle);
  }
}

/** The firmware's host on the emulated core. As on the ESP32, its methods are native functions. */
import type { Host } from "../../modules/base/io.js";

type Native = (...args: unknown[]) => never;
type Callbacks = { onReadable?: unknown; onWritable?: unknown };

/** From tools/rv32. bridge.ts carries the functions out. */
declare function native(name: string): Native;

const open = native("open");
const setTimer = native("setTimer");
const METHODS = {
  read: native("read"),
  write: native("write"),
  writeRead: native("writeRead"),
  close: native("close"),
};

function ioClass(kind: string): object {
  function IO(this: object, options: Callbacks): void {
    open(this, kind, JSON.stringify({ ...options }), options.onReadable, options.onWritable);
  }
  Object.freeze(Object.assign(IO.prototype, METHODS));
  return IO;
}

const Timer = Object.freeze({
  set(callback: () => void, delay?: number, repeat?: number): object {
    // Two slots, as the SDK's timer has.
    const timer = { callback };
    setTimer(timer, delay, repeat);
    return timer;
  },
  schedule: native("schedule"),
  clear: native("clear"),
  delay: native("delay"),
});

const PIN_CONSTANTS = { Input: 0, InputPullUp: 1, Output: 8, Rising: 1, Falling: 2 };

export const host = Object.freeze({
  I2C: ioClass("I2C"),
  Digital: Object.assign(ioClass("Digital"), PIN_CONSTANTS),
  Serial: ioClass("Serial"),
  Timer,
  Time: Object.freeze(Object.defineProperty({}, "ticks", { get: native("ticks") })),
}) as unknown as Host;

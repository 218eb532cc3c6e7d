/** A host whose bus only counts, and whose time moves only when it is told to. */
import type { DigitalClass, Host, I2C, I2CClass, SerialClass, Timer } from "../modules/base/io.js";

export interface Traffic {
  transactions: number;
  /** On the wire, with the address bytes. */
  bytes: number;
}

interface Bus {
  readonly I2C: I2CClass;
  startCounting(): void;
  stopCounting(): Traffic;
}

interface Slot {
  callback: (() => void) | undefined;
  /** In ms after `Time.ticks` was 0. */
  due: number;
  repeat: number;
}

const PAGE_REGISTER = 0xf0;

/** Just enough of an AW20036 or AW20144 to get a driver through start-up and health checks. */
class FakeChip {
  readonly #values = new Uint8Array(8 * 256);
  readonly #idRegister: number;
  readonly #id: number;
  #page = 0;

  constructor(address: number) {
    [this.#idRegister, this.#id] = address >= 0x38 ? [0x00, 0x18] : [0x2f, 0x74];
  }

  write(bytes: Uint8Array): void {
    if (bytes[0] === PAGE_REGISTER) this.#page = (bytes[1] & 7) << 8;
    else
      for (let i = 1; i < bytes.length; i++) this.#values[this.#page + bytes[0] + i - 1] = bytes[i];
  }

  read(register: number): number {
    const at = this.#page + register;
    return at === this.#idRegister ? this.#id : this.#values[at];
  }
}

/** A bus with fake chips, which are taken off it while frames are metered: it then only counts. */
function countingBus(addresses: readonly number[]): Bus {
  const chips = addresses.map((address) => new FakeChip(address));
  let transactions = 0;
  let data = 0;

  class CountingI2C implements I2C {
    readonly chip: FakeChip;

    constructor({ address }: { address: number }) {
      this.chip = chips[addresses.indexOf(address)];
    }

    write(bytes: Uint8Array): void {
      this.chip.write(bytes);
    }

    writeRead(bytes: Uint8Array, into: Uint8Array): void {
      into[0] = this.chip.read(bytes[0]);
    }

    read(): never {
      throw new Error("the drivers read with writeRead");
    }

    close(): void {}
  }

  const { prototype } = CountingI2C;
  const { write } = prototype;
  const count = (bytes: Uint8Array): void => {
    transactions++;
    data += bytes.length;
  };
  return {
    I2C: CountingI2C,
    startCounting() {
      transactions = data = 0;
      prototype.write = count;
    },
    stopCounting() {
      prototype.write = write;
      return { transactions, bytes: data + transactions };
    },
  };
}

/** A UART on which nothing comes. It keeps its callbacks, as a real one does. */
class Idle {
  readonly onReadable: unknown;
  readonly onWritable: unknown;

  constructor(options: { onReadable?: unknown; onWritable?: unknown }) {
    this.onReadable = options.onReadable;
    this.onWritable = options.onWritable;
  }

  read(): number | undefined {
    return undefined;
  }

  write(): void {}

  close(): void {}
}

class HighPin extends Idle {
  override read(): number {
    return 1;
  }
}

/** Timers are made in advance: on a device they are native, and take none of the robot's slots. */
const TIMERS = 8;
const NEVER = Infinity;

export class CountingHost implements Host {
  readonly bus: Bus;
  readonly Time = { ticks: 0 };
  readonly I2C: I2CClass;
  readonly Digital: DigitalClass;
  readonly Serial: SerialClass = Idle;
  readonly Timer: Timer;
  /** In the order of their making. The robot's first is the one behind its frames. */
  readonly timers: Slot[] = [];

  constructor(addresses: readonly number[]) {
    const { Time, timers } = this;
    for (let i = 0; i < TIMERS; i++) timers.push({ callback: undefined, due: Infinity, repeat: 0 });
    this.bus = countingBus(addresses);
    this.I2C = this.bus.I2C;
    const constants = { Input: 0, InputPullUp: 1, Output: 8, Rising: 1, Falling: 2 };
    this.Digital = Object.assign(class extends HighPin {}, constants);
    this.Timer = {
      set(callback, delay = 0, repeat = 0) {
        const slot = timers.find((it) => !it.callback) as Slot;
        return Object.assign(slot, { callback, due: Time.ticks + delay, repeat });
      },
      schedule(slot, delay, repeat) {
        (slot as Slot).due = delay === undefined ? NEVER : Time.ticks + delay;
        (slot as Slot).repeat = repeat as number;
      },
      clear(slot) {
        Object.assign(slot ?? {}, { callback: undefined, due: Infinity });
      },
      delay(ms) {
        Time.ticks += ms;
      },
    };
  }

  /** Moves the time on to a timer's, and leaves its callback to the caller. */
  reach(timer: Slot): void {
    this.Time.ticks = Math.max(this.Time.ticks, timer.due);
    timer.due += timer.repeat || NEVER;
  }

  /** Fires what is due until `end`. */
  runUntil(end: number): void {
    const timers = this.timers;
    for (;;) {
      let next: Slot | undefined;
      for (let i = 0; i < timers.length; i++) {
        if (timers[i].due <= end && !(next && next.due <= timers[i].due)) {
          next = timers[i];
        }
      }
      if (!next) break;
      this.reach(next);
      next.callback?.();
    }
    this.Time.ticks = Math.max(this.Time.ticks, end);
  }
}

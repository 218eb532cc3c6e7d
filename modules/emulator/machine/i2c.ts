import type { I2C, I2CClass, I2COptions } from "../../base/io.js";
import type { Bus, Target } from "./bus.js";
import type { Pins } from "./pins.js";

const DEFAULT_TIMEOUT_MS = 400;
const FASTEST_HZ = 20_000_000;

/** Counts calls down to one that a test wants to fail. */
export class Tripwire {
  #left = 0;
  #accepted = 0;

  arm(nth: number, accepted: number): void {
    this.#left = nth;
    this.#accepted = accepted;
  }

  /** After how many bytes this call breaks off. */
  pass(): number {
    return this.#left > 0 && --this.#left === 0 ? this.#accepted : Infinity;
  }
}

export interface I2CPort {
  readonly pins: Pins;
  readonly writes: Tripwire;
  readonly reads: Tripwire;
  bus(data: number, clock: number): Bus;
}

type Buffer = ArrayBufferView | ArrayBuffer;

function bytesOf(buffer: Buffer): Uint8Array {
  if (buffer instanceof Uint8Array) return buffer;
  if (buffer instanceof ArrayBuffer) return new Uint8Array(buffer);
  if (!ArrayBuffer.isView(buffer)) throw new TypeError("I2C needs a buffer");
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength);
}

/** The ECMA-419 I2C class as the ESP32 port has it. */
export function i2cClass(port: I2CPort): I2CClass {
  return class MachineI2C implements I2C {
    readonly #target: Target;
    #bus: Bus | undefined;

    constructor(options: I2COptions) {
      for (const key of ["data", "clock", "address"] as const) {
        if (options[key] === undefined) throw new RangeError(`${key} required`);
      }
      const { data, clock, address, hz, timeout = DEFAULT_TIMEOUT_MS } = options;
      if (!(address >= 0 && address <= 127)) throw new RangeError("invalid address");
      if (!(hz > 0 && hz <= FASTEST_HZ)) throw new RangeError("invalid hz");
      if (!(timeout >= 0)) throw new RangeError("invalid timeout");
      const bus = port.bus(data, clock);
      if (bus.opened.has(address)) throw new RangeError("duplicate address");
      if (bus.opened.size === 0) port.pins.take([data, clock]);
      bus.opened.add(address);
      this.#bus = bus;
      this.#target = { address, hz, timeout };
    }

    /** Without bytes it only probes, and returns 1 instead of throwing. */
    write(buffer: Buffer): number | undefined {
      const bytes = bytesOf(buffer);
      const done = this.#open().transfer(this.#target, bytes, undefined, port.writes.pass());
      if (bytes.length === 0) return done ? undefined : 1;
      if (!done) throw new Error("write failed");
      return undefined;
    }

    read(into: Buffer | number): ArrayBuffer | number {
      return this.#read("read", undefined, into);
    }

    writeRead(buffer: Buffer, into: Buffer | number): ArrayBuffer | number {
      return this.#read("writeRead", bytesOf(buffer), into);
    }

    close(): void {
      const bus = this.#bus;
      if (bus === undefined) return;
      this.#bus = undefined;
      bus.opened.delete(this.#target.address);
      if (bus.opened.size === 0) port.pins.free([bus.data, bus.clock]);
    }

    #read(call: string, out: Uint8Array | undefined, into: Buffer | number): ArrayBuffer | number {
      const bytes = typeof into === "number" ? new Uint8Array(into) : bytesOf(into);
      const done = this.#open().transfer(this.#target, out, bytes, port.reads.pass());
      if (!done) throw new Error(`${call} failed`);
      return typeof into === "number" ? (bytes.buffer as ArrayBuffer) : bytes.length;
    }

    #open(): Bus {
      if (this.#bus === undefined) throw new SyntaxError("the I2C instance is closed");
      return this.#bus;
    }
  };
}

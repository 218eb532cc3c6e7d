import type { I2C, I2CClass, I2COptions } from "../../base/io.js";
import { BITS_A_BYTE, type Bus, type Target } from "./bus.js";
import { ANY_PORT, type Controller, Controllers } from "./i2c-controllers.js";
import type { Pins } from "./pins.js";

const DEFAULT_TIMEOUT_MS = 400;
const NO_TIMEOUT = -1;
/** Stands for no time-out, since virtual time must stay finite. */
const FOREVER_MS = 2 ** 31;
const FASTEST_HZ = 20_000_000;
const FIFO_BYTES = 32;

/** Counts calls down to one that a test wants to fail. */
export class Tripwire {
  #left = 0;
  #accepted = 0;

  arm(nth: number, accepted: number): void {
    this.#left = nth;
    this.#accepted = accepted;
  }

  /** After how many bytes this call breaks off, if it does. */
  pass(): number | undefined {
    return this.#left > 0 && --this.#left === 0 ? this.#accepted : undefined;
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

/** What the port's constructor reads, from the object or from its prototypes. */
type PortOptions = I2COptions & { pullup?: unknown; target?: unknown; format?: unknown };

/** An option that is there counts even if it is undefined, which makes it 0. */
function integer(options: PortOptions, key: "timeout" | "port", otherwise: number): number {
  return key in options ? Number(options[key]) | 0 : otherwise;
}

function readOptions(
  options: PortOptions,
  ports: number,
): Target & { port: number; pullup: boolean } {
  for (const key of ["data", "clock", "address"] as const) {
    if (options[key] === undefined) throw new RangeError(`${key} required`);
  }
  const { address, hz, format } = options;
  if (!(address >= 0 && address <= 127)) throw new RangeError("invalid address");
  if (!(hz >= 1 && hz <= FASTEST_HZ)) throw new RangeError("invalid hz");
  const timeout = integer(options, "timeout", DEFAULT_TIMEOUT_MS);
  if (timeout < NO_TIMEOUT) throw new RangeError("invalid timeout");
  const port = integer(options, "port", ANY_PORT);
  if ("port" in options && (port < 0 || port >= ports)) throw new RangeError("invalid port");
  if (format && format !== "buffer") throw new RangeError("invalid format");
  const pullup = !("pullup" in options) || Boolean(options.pullup);
  return { address, hz, timeout: timeout === NO_TIMEOUT ? FOREVER_MS : timeout, port, pullup };
}

/** The ECMA-419 I2C class as the ESP32 port has it. */
export function i2cClass(port: I2CPort): I2CClass {
  const controllers = new Controllers(port.pins.mcu);

  function claimPins({ data, clock }: Bus): void {
    try {
      port.pins.take([data, clock]);
    } catch (cause) {
      throw new RangeError(`inUse: ${(cause as Error).message}`, { cause });
    }
  }

  function releasePins({ opened, data, clock }: Bus): void {
    if (opened.size === 0) port.pins.free([data, clock]);
  }

  return class MachineI2C implements I2C {
    declare readonly target?: unknown;
    readonly #target: Target;
    #controller: Controller | undefined;

    constructor(options: PortOptions) {
      const settings = (this.#target = readOptions(options, controllers.count));
      const bus = port.bus(options.data, options.clock);
      if (bus.opened.has(settings.address)) throw new RangeError("duplicate address");
      if (bus.opened.size === 0) claimPins(bus);
      try {
        this.#controller = controllers.take(bus, settings.port, settings.pullup);
      } catch (error) {
        releasePins(bus);
        throw error;
      }
      bus.opened.add(settings.address);
      if ("target" in options) this.target = options.target;
    }

    get format(): string {
      return "buffer";
    }

    /** Without bytes it only probes, and returns 1 instead of throwing. */
    write(buffer: Buffer): number | undefined {
      const bytes = bytesOf(buffer);
      const done = this.#transfer(bytes, undefined, port.writes);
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
      const controller = this.#controller;
      if (controller === undefined) return;
      this.#controller = undefined;
      controllers.release(controller);
      controller.bus.opened.delete(this.#target.address);
      releasePins(controller.bus);
    }

    #read(call: string, out: Uint8Array | undefined, into: Buffer | number): ArrayBuffer | number {
      const bytes = typeof into === "number" ? new Uint8Array(into) : bytesOf(into);
      if (!this.#transfer(out, bytes, port.reads)) throw new Error(`${call} failed`);
      return typeof into === "number" ? (bytes.buffer as ArrayBuffer) : bytes.length;
    }

    #transfer(out: Uint8Array | undefined, into: Uint8Array | undefined, trip: Tripwire): boolean {
      if (this.#controller === undefined) throw new SyntaxError("the I2C instance is closed");
      const { bus, connected } = this.#controller;
      const breakAfter = trip.pass() ?? timesOutAfter(this.#target, (into ?? out)?.length ?? 0);
      return bus.transfer(this.#target, out, into, connected ? breakAfter : 0);
    }
  };
}

/** The time-out counts for each load of the controller's FIFO, and not for the whole transfer. */
function timesOutAfter({ hz, timeout }: Target, length: number): number | undefined {
  const inTime = Math.floor((timeout * hz) / 1000 / BITS_A_BYTE);
  return inTime < Math.min(length, FIFO_BYTES) ? inTime : undefined;
}

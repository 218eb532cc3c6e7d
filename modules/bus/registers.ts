import { checkInteger, checkObject, messageOf, refuse } from "../base/check.js";
import type { I2C, I2CClass, I2COptions } from "../base/io.js";
import { freeze } from "../base/freeze.js";
import { hex } from "../base/names.js";
import { checkOptions, pick } from "./options.js";

/**
 * An ECMA-419 I2C description such as `device.I2C.default`. The chip fills in what is left out.
 * The types are as loose as the SDK's own, which omit `io` here and `writeRead` from the class.
 */
export interface I2CSpec extends Partial<Pick<I2COptions, "address" | "hz" | "port" | "timeout">> {
  readonly io?: new (options: never) => object;
  readonly data: number;
  readonly clock: number;
  /** The host's own pull-ups. Instances share a bus only if they agree on this. */
  readonly pullup?: boolean;
  readonly format?: string;
  readonly target?: unknown;
}

/** What the bus must know of a kind of chip. */
export interface BusFacts {
  readonly name: string;
  /** Every address that its straps can give. The first is the default. */
  readonly addresses: readonly number[];
  readonly maxHz: number;
  /** Whether it has pages, chosen by writing 0xC0 + page to 0xF0. */
  readonly paged: boolean;
}

/** What goes to the host as it is. */
const HOST_KEYS = freeze(["data", "clock", "port", "pullup", "format", "target"]);

const PAGE_REGISTER = 0xf0;
const PAGE_KEY = 0xc0;
const UNKNOWN_PAGE = -1;
const DEFAULT_HZ = 400_000;
/** More than any block has. */
const NO_BURST_LIMIT = 1024;
/** The bytes of the longest transaction of any of the chips. */
const LONGEST_TRANSACTION = 290;

/** A chip did not answer, or not as it should. Bad input is a RangeError instead. */
export class BusError extends Error {}

/** What to do about the host's refusal to open an I2C instance. */
function cureFor(reason: string): string {
  return reason.includes("duplicate address")
    ? "close the I2C instance that holds this address, which may be the target's own, or strap the chip to another"
    : "check that data and clock are free pins, and that port and pullup are as for the others on that bus";
}

/** One chip's registers. A register is `page << 8 | address`. Only failures allocate. */
export class Registers {
  readonly address: number;
  /** The most data bytes in one transaction. */
  readonly burst: number;
  /** The page that the chip is known to be on, or -1. Only this class sets it. */
  page = 0;
  private readonly facts: BusFacts;
  private readonly pair = new Uint8Array(2);
  private readonly pointer = this.pair.subarray(0, 1);
  private readonly reply = this.pair.subarray(1);
  private io: I2C | undefined;

  /** Opens the I2C instance, and sends nothing. */
  constructor(chip: BusFacts, i2c: I2CSpec, burst = NO_BURST_LIMIT) {
    checkObject("i2c", i2c);
    checkOptions("i2c option", i2c, ["io", "hz", "address", "timeout", ...HOST_KEYS]);
    const { io, address = chip.addresses[0], hz = DEFAULT_HZ } = i2c;
    if (typeof io !== "function") refuse("i2c.io", "an I2C class", io);
    if (!chip.addresses.includes(address)) {
      const allowed = `one of ${chip.addresses.map(hex).join(", ")}`;
      refuse("i2c.address", allowed, typeof address === "number" ? hex(address) : address);
    }
    checkInteger("i2c.hz", hz, 1000, chip.maxHz);
    this.address = address;
    this.burst = checkInteger("burst", burst, 1, NO_BURST_LIMIT);
    this.facts = chip;
    this.forget();
    // The ESP32's own time-out would let one dead chip hold up everything for 400 ms.
    const timeout = i2c.timeout ?? Math.ceil((LONGEST_TRANSACTION * 9000) / hz) + 3;
    try {
      this.io = new (io as I2CClass)({ ...pick(i2c, HOST_KEYS), address, hz, timeout });
    } catch (cause) {
      const reason = messageOf(cause);
      throw new RangeError(`${this.name} cannot be opened (${reason}); ${cureFor(reason)}`, {
        cause,
      });
    }
  }

  /** The chip and its address, for messages: "AW20036 at 0x3A". */
  get name(): string {
    return `${this.facts.name} at ${hex(this.address)}`;
  }

  get closed(): boolean {
    return this.io === undefined;
  }

  /** Call this when the chip may have been reset: the next access selects its page again. */
  forget(): void {
    if (this.facts.paged) this.page = UNKNOWN_PAGE;
  }

  /** Any access does this as it needs. */
  select(page: number): void {
    const pair = this.pair;
    pair[0] = PAGE_REGISTER;
    pair[1] = PAGE_KEY | page;
    this.page = page;
    this.send(page, pair);
  }

  write(register: number, value: number): void {
    const page = register >> 8;
    // Selecting uses the same two bytes, so it must come before they are filled.
    if (page !== this.page) this.select(page);
    const pair = this.pair;
    pair[0] = register;
    pair[1] = value;
    this.send(page, pair);
  }

  /** Reads one register, with a repeated START. */
  read(register: number): number {
    const reply = this.reply;
    this.receive(register, reply);
    return reply[0];
  }

  /** Fills `into` from consecutive registers, within the burst limit. */
  readInto(register: number, into: Uint8Array): void {
    if (into.length <= this.burst) return this.receive(register, into);
    for (let i = 0; i < into.length; i++) into[i] = this.read(register + i);
  }

  /** One transaction as it is: a register's address, then data. The caller minds `burst`. */
  send(page: number, bytes: Uint8Array): void {
    if (page !== this.page) this.select(page);
    try {
      (this.io as I2C).write(bytes);
    } catch (error) {
      throw this.failure(error);
    }
  }

  /** Frees the I2C instance. It may be called twice. */
  close(): void {
    const io = this.io;
    this.io = undefined;
    io?.close();
  }

  private receive(register: number, into: Uint8Array): void {
    if (register >> 8 !== this.page) this.select(register >> 8);
    const pointer = this.pointer;
    pointer[0] = register;
    try {
      (this.io as I2C).writeRead(pointer, into);
    } catch (error) {
      throw this.failure(error);
    }
  }

  private failure(cause: unknown): Error {
    this.forget();
    if (this.closed) return new Error(`${this.name} is closed`);
    return new BusError(`${this.name} does not answer (${messageOf(cause)})`, { cause });
  }
}

/** The parts of ECMA-419 and of Moddable's Timer that the firmware uses. A host supplies them. */

export interface I2COptions {
  data: number;
  clock: number;
  hz: number;
  address: number;
  /** In ms. The ESP32 waits 400 when it is left out. */
  timeout?: number;
  port?: number;
}

/** Calls block, and throw when the chip does not answer. */
export interface I2C {
  /** Sends the whole view. */
  write(bytes: Uint8Array): unknown;
  read(into: Uint8Array): unknown;
  /** The only call that gives a repeated START on the ESP32. */
  writeRead(bytes: Uint8Array, into: Uint8Array): unknown;
  close(): void;
}

export type I2CClass = new (options: I2COptions) => I2C;

export interface DigitalOptions {
  pin: number;
  mode: number;
  edge?: number;
  initialValue?: number;
  /** Called on an edge only: a line that stays low gives no second call. */
  onReadable?: () => void;
}

export interface Digital {
  read(): number;
  write(value: number): void;
  close(): void;
}

export interface DigitalClass {
  new (options: DigitalOptions): Digital;
  readonly Input: number;
  readonly InputPullUp: number;
  readonly InputPullDown?: number;
  readonly Output: number;
  readonly Rising: number;
  readonly Falling: number;
}

export interface SerialOptions {
  port: number;
  receive: number;
  transmit: number;
  baud: number;
  format: "buffer";
  onReadable?: (bytes: number) => void;
  /** Says how many bytes `write` can take now. More than that throws. */
  onWritable?: (bytes: number) => void;
}

export interface Serial {
  /** Whether bytes wait for as long as nobody reads. Otherwise a full FIFO is a sign of loss. */
  readonly lossless?: boolean;
  /** Returns how many bytes it stored. It may be called at any time. */
  read(into: Uint8Array): number | undefined;
  write(bytes: Uint8Array): void;
  close(): void;
}

export type SerialClass = new (options: SerialOptions) => Serial;

export interface KeyValueDomain {
  /** Undefined for a key that has no value. */
  read(key: string): ArrayBuffer | undefined;
  /** Blocks until it is stored, and throws when there is no room. A power cut leaves old or new. */
  write(key: string, value: Uint8Array): void;
  close(): void;
}

/** "embedded:storage/key-value". A path or a key has at most 15 characters. */
export interface KeyValue {
  open(options: { path: string }): KeyValueDomain;
}

/** All times are in ms. An exception that escapes a callback aborts the machine. */
export interface Timer {
  /** A timer without `repeat` is gone once it has fired. */
  set(callback: () => void, delay?: number, repeat?: number): object;
  /** Without `delay`, pauses the timer. */
  schedule(timer: object, delay?: number, repeat?: number): void;
  clear(timer: object | undefined): void;
  /** Blocks for whole ticks of 1 ms, and so may return almost 1 ms early. */
  delay(ms: number): void;
}

/** The clocks of a host. */
export interface Timing {
  readonly Timer: Timer;
  /** A signed 32-bit count of ms: it turns negative after 24.8 days. */
  readonly Time: { readonly ticks: number };
  /**
   * Empties what the hardware would lose: the UART's FIFO. `main` supplies it, and long work calls
   * it at least every 5 ms. It is cheap, allocates nothing and never calls into the robot.
   */
  readonly attend?: () => void;
}

/** Everything that the firmware takes from the machine that it runs on. */
export interface Host extends Timing {
  readonly I2C: I2CClass;
  readonly Digital: DigitalClass;
  readonly Serial?: SerialClass;
  /** Without it, `save` is refused. */
  readonly storage?: KeyValue;
}

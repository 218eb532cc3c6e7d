import type { I2CClass, I2COptions, Timer } from "./io.js";
import type { Output } from "./output.js";

export type ChipKind = "AW20036" | "AW20144" | "AW9818" | "AW9523B" | "AW9106";

/** Whether a chip runs on its own oscillator, also drives the clock line, or takes that line. */
export type ClockRole = "own" | "master" | "follower";

/** What `check` and `service` found, as bits. 0 means that all is well. */
export const Finding = Object.freeze({
  undervoltage: 1,
  overheat: 2,
  /** The chip no longer holds its set-up: it was reset, or fell asleep by itself. */
  lost: 4,
  /** The chip had asked for service, and no longer does. */
  served: 8,
});

/** What a board says of one chip. Its enable and interrupt pins belong to the robot. */
export interface ChipOptions {
  readonly i2c: I2COptions & { readonly io: I2CClass };
  readonly timer: Timer;
  /** The peak current that the strongest LED may take, in mA. */
  readonly current: number;
  /** The channels that have an LED. */
  readonly channels: readonly number[];
  /** For each of `channels`, the peak mA that its die may take. Without it, all may take `current`. */
  readonly ratings?: readonly number[];
  /** "fade" gives up fine dark colours for frames of half the bytes, where the chip has both. */
  readonly precision: "full" | "fade";
  /** The most data bytes in one transaction; 1 turns bursts off. */
  readonly burst?: number;
  /** The AW20144's current-setting resistor, in ohms. */
  readonly rext?: number;
  /** The AW9106's largest range, in mA: 40, or 37 for the AW9106B. */
  readonly fullScale?: number;
  /** Expander pins to read as inputs. */
  readonly inputs?: readonly number[];
  /** Called from `check`, `service`, `restore` and `sleep` when one of `inputs` has changed. */
  readonly onInput?: (pin: number, level: number) => void;
}

/**
 * A chip as the robot runs it. The constructor opens the I2C instance and sends nothing, so a chip
 * that is missing at boot can join later. Methods throw on a bus error; `flush`, `refresh`, `check`
 * and `service` allocate nothing.
 */
export interface Chip extends Output {
  /**
   * Builds the chip up from the shadows, whatever state it is in, and leaves it showing `levels`.
   * Controllers keep their set-up and channels, and wait for `start`. Throws if the chip is not
   * the expected one. Under a lasting fault it may return as usual: `check` tells.
   */
  restore(clock: ClockRole): void;
  /**
   * Darkens the chip, in its lowest-power state, and frees the clock line. `check` still finds a
   * reset, and `restore` wakes it.
   */
  sleep(): void;
  /** The health check: a few bytes that show a silent reset and any fault. Returns `Finding` bits. */
  check(): number;
  /** Answers INTN: reads and clears the chip's requests. Returns `Finding` bits. */
  service(): number;
  /** Sends every level again, without a visible change, since most cannot be read back. */
  refresh(): void;
  /** Where the chip can: finds open and shorted channels, then shows the picture again. */
  detect?(): { open: number[]; short: number[] };
  /** Frees the I2C instance, and sends nothing. */
  close(): void;
}

export type ChipClass = new (options: ChipOptions) => Chip;

/** The drivers that a build links. */
export type Drivers = Readonly<Partial<Record<ChipKind, ChipClass>>>;

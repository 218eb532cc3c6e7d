/** All that the engine knows of a chip. Every driver implements it. */
export interface Output {
  /** A channel's current at full scale while it is scanned, in mA. */
  readonly peakCurrent: number;
  /**
   * Present where the chip itself holds each channel to its rating: the share of `peakCurrent` that
   * is full scale there. It is constant, depends on the rating alone, and is 0 only for a rating
   * below the chip's finest step. Codes, shares and peaks all count from a channel's own full scale.
   */
  scaleOf?(channel: number): number;
  /** Average over peak current, by the chip's own formula: 1 for a chip that does not scan. */
  readonly duty: number;
  /**
   * From light to the chip's code: `codes[i]` is the code whose current is nearest to
   * `i / (codes.length - 1)` of full scale. Code 0 is dark. A constant, shared by all instances.
   */
  readonly codes: Uint8Array | Uint16Array;
  /**
   * The same by the square root of the light, from `byRoot`. That is short enough to be a plain
   * array, which XS reads twice as fast.
   */
  readonly rootCodes: readonly number[];
  /** The most by which a code of `codes` passes what was asked, as a share of full scale. */
  readonly rounding: number;
  /** The most by which a channel passes both its old and its new code while that is written. */
  readonly overshoot?: number;
  /** The share of full scale, 0 to 1, that a code gives. */
  share(code: number): number;
  /** One code a channel: the driver's own shadow, which the engine writes in place. */
  readonly levels: Uint8Array | Uint16Array;
  /** Notes that `levels` has changed from channel `first` to `last`, both included. */
  touch(first: number, last: number): void;
  /** Sends what has changed. After a bus error it throws, and the changes stay pending. */
  flush(): void;
  /** Present where the chip can breathe by itself. */
  readonly breather?: Breather;
}

/** The four phases of one breath, in ms. */
export interface BreathTimes {
  readonly rise: number;
  readonly on: number;
  readonly fall: number;
  readonly off: number;
}

/**
 * A chip's pattern controllers. No method but `start` touches the bus: the next `flush` carries
 * their changes, in an order that shows no flash.
 */
export interface Breather {
  readonly controllers: number;
  /** The smooth breath nearest in length to `period` that the chip can run. */
  times(period: number): BreathTimes;
  /** How many distinct currents, dark included, a breath shows whose highest peak is `peak`. */
  steps?(peak: number): number;
  /** Sets a controller up for an endless breath that begins with the phase `from`. */
  prepare(controller: number, times: BreathTimes, from: "rise" | "fall"): void;
  /** Starts a prepared and flushed controller with one short write, to keep chips in phase. */
  start(controller: number): void;
  /** Stops a controller and takes its channels from it. */
  stop(controller: number): void;
  /**
   * Makes `channels` the controller's only ones, each breathing between dark and its share of full
   * scale in `peaks`; none passes it by more than 1/126 of `peakCurrent`. The driver may use their
   * `levels` for this. A channel that leaves shows its `levels` again, which the caller sets before
   * the flush. A running breath keeps its phase, and no channel passes both its old and new current.
   */
  assign(controller: number, channels: readonly number[], peaks: readonly number[]): void;
}

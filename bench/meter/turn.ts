import type { Count } from "../../tools/rv32/core.js";
import type { Cause } from "./bridge.js";

/** One callback from the main loop. */
export interface Turn extends Count {
  readonly cause: Cause;
  /** Tells one timer from another. */
  source?: number;
  readonly startUs: number;
  endUs: number;
  /** On the I2C bus. */
  transactions: number;
  busBytes: number;
  /** On the UART. */
  read: number;
  written: number;
  readonly samples: string[][];
}

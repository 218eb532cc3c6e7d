import type { Board } from "../base/board.js";

/** One I2C transaction. `us` is its start. With both `write` and `read`, it has a repeated START. */
export interface TransactionRecord {
  readonly us: number;
  readonly bus: number;
  readonly address: number;
  readonly write?: readonly number[];
  readonly read?: readonly number[];
  readonly nack?: boolean;
}

/** The new level of an output pin. */
export interface PinRecord {
  readonly us: number;
  readonly pin: string;
  readonly level: number;
}

export type TraceRecord = TransactionRecord | PinRecord;

export type TraceListener = (record: TraceRecord) => void;

/** The trace's name for the enable pin of a board that has only one. */
export const SHARED_ENABLE = "hwen";

/** The trace's name for any other pin. */
export function gpioName(pin: number): string {
  return `gpio${pin}`;
}

export function enablePins(board: Board): number[] {
  return [...new Set(board.chips.flatMap(({ enable }) => enable ?? []))];
}

/** The pins of a board that do not go by their `gpioName`. */
export function pinNames(board: Board): Record<number, string> {
  const pins = enablePins(board);
  return pins.length === 1 ? { [pins[0]]: SHARED_ENABLE } : {};
}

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

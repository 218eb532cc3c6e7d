/** A way to a robot's UART. The client opens it again whenever it is lost. */
export interface Transport {
  /** For messages, such as "/dev/ttyUSB0". */
  readonly name: string;
  /** Where it has one. Long lines and replies get that much more time. */
  readonly baud?: number;
  /** Rejects with an error that says what the user can do. */
  open(listener: TransportListener): Promise<Connection>;
}

export interface TransportListener {
  onData(bytes: Uint8Array): void;
  /** The connection is gone, and not by `close`. */
  onLost(error: Error): void;
}

export interface Connection {
  /** Never throws: a failure is told to `onLost`. */
  write(bytes: Uint8Array): void;
  close(): Promise<void>;
}

export const DEFAULT_BAUD = 115_200;

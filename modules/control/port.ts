import type { Uart } from "../base/board.js";
import type { Serial, SerialClass, SerialOptions } from "../base/io.js";

/** For this port, SDK 8.2.3 gives UART 2 the pins, but reads and writes UART 1. */
const BROKEN_PORT = 2;
const SPARE_PORT = 1;

/** Opens a board's UART. Any port reaches any pins, so a working one stands in for the broken one. */
export function openPort(
  Serial: SerialClass,
  { port, receive, transmit, baud }: Uart,
  callbacks: Pick<SerialOptions, "onReadable" | "onWritable">,
): Serial {
  const working = port === BROKEN_PORT ? SPARE_PORT : port;
  return new Serial({ port: working, receive, transmit, baud, format: "buffer", ...callbacks });
}

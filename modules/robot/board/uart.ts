import type { Uart } from "../../base/board.js";
import { freeze } from "../../base/freeze.js";
import type { Family } from "./families.js";
import type { Field } from "./field.js";
import { type Pins, readPin } from "./pins.js";

export const UART_KEYS = freeze(["port", "receive", "transmit", "baud"]);

type Line = "receive" | "transmit";

/** Port 1 reaches any pins, so it stands in for port 2. */
function readPort(field: Field): number {
  const port = field.or(1).integer(0, 2) ?? 1;
  if (port !== 2) return port;
  field.warn("the Moddable SDK cannot use port 2, so port 1 is opened on the same pins; write 1");
  return 1;
}

/** Port 0 is there for the cable that flashes the chip, so it keeps that cable's pins. */
function keepUart0(field: Field, line: Line, pins: Pins): number {
  const own = pins.family.uart0[line];
  const written = field.given ? readPin(field) : undefined;
  if (written !== undefined && written !== own) {
    field.fail(`port 0 has its ${line} line on GPIO ${own}; remove "${line}", or use port 1`);
  }
  pins.take(field, `the UART's ${line} line`, own);
  return own;
}

/** `false` says that the board is meant to have none. */
export function readUart(field: Field, pins: Pins, usual: Family["usual"]): Uart | undefined {
  if (!field.given) {
    return field.warn(
      'the board has no "uart", so an ESP32 opens no port and takes no commands; ' +
        'add "uart": {}, or "uart": false if that is meant',
    );
  }
  const uart = field.value === false ? undefined : field.object(UART_KEYS);
  if (!uart) return undefined;
  const port = readPort(uart.port);
  const pinOf = (line: Line): number =>
    port === 0
      ? keepUart0(uart[line], line, pins)
      : (pins.claim(uart[line].or(usual[line]), `the UART's ${line} line`) ?? 0);
  return {
    port,
    receive: pinOf("receive"),
    transmit: pinOf("transmit"),
    baud: uart.baud.or(115_200).integer(1200, 5_000_000) ?? 0,
  };
}

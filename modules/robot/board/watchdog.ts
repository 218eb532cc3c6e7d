import type { BoardWatchdog } from "../../base/board.js";
import { freeze } from "../../base/freeze.js";
import type { Field } from "./field.js";

export const WATCHDOG_KEYS = freeze(["timeout", "warn"]);

/** A day, in ms. */
const LONGEST = 86_400_000;

/** A time-out of 0 is no watchdog, as in the command. Without `warningNames`, any name passes. */
export function readWatchdog(
  field: Field,
  hasUart: boolean,
  warningNames: readonly string[] | undefined,
): BoardWatchdog | undefined {
  const watchdog = field.given ? field.object(WATCHDOG_KEYS) : undefined;
  if (!watchdog) return undefined;
  const timeout = watchdog.timeout.integer(0, LONGEST);
  const name = watchdog.warn.or("offline");
  const warn = warningNames ? name.choice(warningNames, "warning") : name.name();
  if (!timeout || warn === undefined) return undefined;
  if (!hasUart) field.warn('the watchdog waits for lines on the UART, and the board has no "uart"');
  return { timeout, warn };
}

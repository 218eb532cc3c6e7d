import type { BoardWatchdog } from "../../base/board.js";
import { freeze } from "../../base/freeze.js";
import type { Field } from "./field.js";

export const WATCHDOG_KEYS = freeze(["timeout", "warn"]);

/** A day, in ms. */
const LONGEST = 86_400_000;

/** A time-out of 0 is no watchdog, as in the command. */
export function readWatchdog(field: Field): BoardWatchdog | undefined {
  const watchdog = field.given ? field.object(WATCHDOG_KEYS) : undefined;
  if (!watchdog) return undefined;
  const timeout = watchdog.timeout.integer(0, LONGEST);
  const warn = watchdog.warn.or("offline").name();
  return timeout && warn ? { timeout, warn } : undefined;
}

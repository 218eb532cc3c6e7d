import { formatPath } from "../../base/file-error.js";
import { freeze } from "../../base/freeze.js";
import type { Field } from "./field.js";

/** What each use asks of a GPIO. Only chips may share a line, and only for the same use. */
const USES = freeze({
  SDA: { drives: true, pulledUp: true, shared: false },
  SCL: { drives: true, pulledUp: true, shared: false },
  "an enable line": { drives: true, pulledUp: false, shared: true },
  INTN: { drives: false, pulledUp: true, shared: true },
  "the UART's receive line": { drives: false, pulledUp: false, shared: false },
  "the UART's transmit line": { drives: true, pulledUp: false, shared: false },
});

type Use = keyof typeof USES;

const GOOD_PINS = freeze([4, 13, 14, 16, 17, 18, 19, 21, 22, 23, 25, 26, 27, 32, 33]);

function whyUnusable(pin: number, use: Use): string | undefined {
  if (pin > 39 || pin === 20 || pin === 24 || (pin >= 28 && pin <= 31)) {
    return "does not exist on the ESP32";
  }
  if (pin >= 6 && pin <= 11) return "belongs to the ESP32's flash";
  if (pin === 1 || pin === 3) return "belongs to UART0, which flashes and debugs the ESP32";
  if (pin >= 34 && USES[use].drives) return `is input only, so it cannot be ${use}`;
  if (pin === 12 && USES[use].pulledUp) {
    return `sets the flash voltage at reset, and the pull-up on ${use} would stop the boot`;
  }
  return undefined;
}

/** The ESP32's GPIOs, as a board hands them out. */
export class Pins {
  readonly #taken = new Map<number, { use: Use; field: Field }>();

  /** Reads 21 or "GPIO21". */
  claim(field: Field, use: Use): number | undefined {
    const { value } = field;
    const prefixed = typeof value === "string" && value.toUpperCase().startsWith("GPIO");
    const pin = (prefixed ? field.with(value.slice(4)) : field).integer(0, 99);
    if (pin === undefined) return undefined;

    const taken = this.#taken.get(pin);
    let reason = whyUnusable(pin, use);
    if (taken && !(taken.use === use && USES[use].shared)) {
      reason = `is already ${taken.use} (${formatPath(taken.field.path)})`;
    }
    if (reason !== undefined) {
      const free = GOOD_PINS.filter((good) => !this.#taken.has(good));
      const examples = free.length > 0 ? `, such as ${free.slice(0, 3).join(", ")}` : "";
      return field.fail(`GPIO ${pin} ${reason}; use another pin${examples}`);
    }
    if (!taken) this.#taken.set(pin, { use, field });
    return pin;
  }
}

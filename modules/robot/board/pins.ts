import type { Mcu } from "../../base/board.js";
import { formatPath } from "../../base/file-error.js";
import { freeze } from "../../base/freeze.js";
import { FAMILIES, type Family, isAmong } from "./families.js";
import type { Field } from "./field.js";

/**
 * What each use asks of a GPIO, and what holds it high at reset. Only chips may share a line, and
 * only for the same use.
 */
const USES = freeze({
  SDA: { drives: true, heldHighBy: "its pull-up", shared: false },
  SCL: { drives: true, heldHighBy: "its pull-up", shared: false },
  "an enable line": { drives: true, heldHighBy: undefined, shared: true },
  INTN: { drives: false, heldHighBy: "its pull-up", shared: true },
  "a button": { drives: false, heldHighBy: undefined, shared: false },
  "the UART's receive line": { drives: false, heldHighBy: "an idle peer", shared: false },
  "the UART's transmit line": { drives: true, heldHighBy: undefined, shared: false },
});

type Use = keyof typeof USES;

const HIGHEST_PIN = 99;
const PINS_OFFERED = 3;

function isUart0(pin: number, { uart0 }: Family): boolean {
  return pin === uart0.receive || pin === uart0.transmit;
}

function whyUnusable(pin: number, use: Use, family: Family): string | undefined {
  const { title } = family;
  if (!isAmong(pin, family.gpios)) return `does not exist on the ${title}`;
  if (isAmong(pin, family.flash)) return `belongs to the ${title}'s flash`;
  if (isAmong(pin, family.inputOnly) && USES[use].drives) {
    return `is input only, so it cannot be ${use}`;
  }
  // The later families can be flashed by USB, and many of their modules fix the flash's voltage.
  if (family !== FAMILIES.esp32) return undefined;
  if (isUart0(pin, family)) return "belongs to UART0, which flashes and debugs the ESP32";
  if (pin === family.flashVoltagePin && USES[use].heldHighBy === "its pull-up") {
    return `sets the flash voltage at reset, and the pull-up on ${use} would stop the boot`;
  }
  return undefined;
}

function whyRisky(pin: number, use: Use, family: Family): string | undefined {
  const { heldHighBy } = USES[use];
  const held = `${use} is held high by ${heldHighBy}`;
  if (heldHighBy && pin === family.flashVoltagePin) {
    return `sets the flash voltage at reset, and ${held}, which stops the boot of most modules`;
  }
  if (heldHighBy && pin === family.lowToFlashPin) {
    return `must be low at reset for flashing, and ${held}`;
  }
  if (use === "INTN" && pin === family.bootPin) {
    return "starts the bootloader if it is low at reset, as INTN is until a chip has been served";
  }
  if (use === "a button" && isAmong(pin, family.inputOnly)) {
    return "has no pull-up or pull-down, so the button needs a resistor";
  }
  if (isUart0(pin, family)) return "is a pin of UART0, which a USB bridge or a debug build takes";
  return family.contested.find(({ pins }) => isAmong(pin, pins))?.use;
}

/** Reads 21, "GPIO21", or "IO21" as it stands on a module. */
export function readPin(field: Field): number | undefined {
  const text = typeof field.value === "string" ? field.value.trim().toUpperCase() : "";
  const prefix = ["GPIO", "IO"].find((one) => text.startsWith(one));
  return (prefix ? field.with(text.slice(prefix.length)) : field).integer(0, HIGHEST_PIN);
}

/** The microcontroller's GPIOs, as a board hands them out. */
export class Pins {
  readonly family: Family;
  readonly #assumed: boolean;
  readonly #taken = new Map<number, { use: Use; field: Field }>();

  /** Without `mcu`, it is the classic ESP32. */
  constructor(mcu: Mcu | undefined) {
    this.family = FAMILIES[mcu ?? "esp32"];
    this.#assumed = mcu === undefined;
  }

  claim(field: Field, use: Use): number | undefined {
    const pin = readPin(field);
    if (pin === undefined) return undefined;

    if (this.#taken.has(pin)) return this.take(field, use, pin);
    const reason = whyUnusable(pin, use, this.family);
    if (reason !== undefined) {
      const other = this.#assumed ? '; or, for an S2, S3, C3 or C6, give "mcu"' : "";
      return field.fail(`GPIO ${pin} ${reason}; ${this.cure()}${other}`);
    }
    const risk = whyRisky(pin, use, this.family);
    if (risk !== undefined) field.warn(`GPIO ${pin} ${risk}; better use another pin`);
    return this.take(field, use, pin);
  }

  /** As `claim`, for a pin that is known to suit its use. */
  take(field: Field, use: Use, pin: number): number | undefined {
    const taken = this.#taken.get(pin);
    if (!taken) this.#taken.set(pin, { use, field });
    else if (taken.use !== use || !USES[use].shared) {
      const user = formatPath(taken.field.path);
      return field.fail(`GPIO ${pin} is already ${taken.use} (${user}); ${this.cure()}`);
    }
    return pin;
  }

  private cure(): string {
    const free: number[] = [];
    for (let pin = 0; pin <= HIGHEST_PIN && free.length < PINS_OFFERED; pin++) {
      if (isAmong(pin, this.family.plain) && !this.#taken.has(pin)) free.push(pin);
    }
    return free.length > 0 ? `use another pin, such as ${free.join(", ")}` : "use another pin";
  }
}

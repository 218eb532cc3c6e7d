import { type Button, NO_CHIP } from "../../base/board.js";
import { formatPath } from "../../base/file-error.js";
import { freeze } from "../../base/freeze.js";
import { findName } from "../../base/names.js";
import { readCommand } from "./button-command.js";
import { findChip, type ChipEntry, type Chips } from "./chips.js";
import { Named, numeric, type Field } from "./field.js";
import { KINDS } from "./kinds.js";
import type { Pins } from "./pins.js";

export const BUTTON_KEYS = freeze([
  "name",
  "chip",
  "pin",
  "gpio",
  "active",
  "debounce",
  "longPress",
  "onPress",
  "onRelease",
  "onLongPress",
]);

const MOST_BUTTONS = 64;
/** In ms. */
const USUAL_LONG_PRESS = 800;

/** A pin by its number, or by its name in the datasheet. */
function readPin(field: Field, { chip }: ChipEntry): number | undefined {
  const { channels } = KINDS[chip.kind];
  if (typeof numeric(field.value) !== "string") return field.integer(0, channels - 1);
  const names = Array.from({ length: channels }, (_, pin) =>
    chip.kind === "AW9106" ? `OUT${pin}` : `P${pin >> 3}_${pin & 7}`,
  );
  const name = findName(String(field.value).trim(), names);
  if (name !== undefined) return names.indexOf(name);
  const last = channels - 1;
  return field.fail(`an ${chip.kind} has pins 0 to ${last}, or "${names[0]}" to "${names[last]}"`);
}

type ButtonFields = Record<(typeof BUTTON_KEYS)[number], Field>;
type Place = Pick<Button, "chip" | "pin">;

function readGpio(button: ButtonFields, pins: Pins): Place | undefined {
  if (button.chip.given || button.pin.given) {
    return button.gpio.fail('a button has either "gpio", or "chip" and "pin"; remove the other');
  }
  const pin = pins.claim(button.gpio, "a button");
  return pin === undefined ? undefined : { chip: NO_CHIP, pin };
}

function readExpanderPin(
  item: Field,
  button: ButtonFields,
  chips: Chips,
  others: readonly Button[],
): Place | undefined {
  const own = `for a pin of the ESP32 itself, write "gpio"`;
  if (!button.chip.given && chips.listed > 1) {
    return button.chip.fail(`chip is missing; name the button's expander or, ${own}`);
  }
  const on = findChip(button.chip, chips);
  if (!on) return undefined;
  if (!KINDS[on.chip.kind].isExpander) {
    const cure = `put the button on an AW9523B or AW9106 or, ${own}`;
    return button.chip.fail(`an ${on.chip.kind} has no inputs; ${cure}`);
  }
  const pin = readPin(button.pin, on);
  if (pin === undefined) return undefined;
  const user = on.users[pin];
  if (user) {
    const use = others.some((other) => other.chip === on.index && other.pin === pin)
      ? "has a button"
      : "drives an LED";
    return button.pin.fail(
      `pin ${pin} of "${on.chip.name}" already ${use} (${formatPath(user.path)}); use a free pin`,
    );
  }
  on.users[pin] = item;
  return { chip: on.index, pin };
}

/** Only what the file gives, so that a plain button stays plain. */
function readConduct(button: ButtonFields, zoneNames?: readonly string[]): Partial<Button> {
  const longPress = button.longPress.or(button.onLongPress.given ? USUAL_LONG_PRESS : undefined);
  const conduct = {
    debounce: button.debounce.given ? button.debounce.integer(0, 200) : undefined,
    longPress: longPress.given ? longPress.integer(250, 60_000) : undefined,
    onPress: readCommand(button.onPress, zoneNames),
    onRelease: readCommand(button.onRelease, zoneNames),
    onLongPress: readCommand(button.onLongPress, zoneNames),
  };
  return Object.fromEntries(Object.entries(conduct).filter(([, value]) => value !== undefined));
}

/** Call it after the LEDs have taken their channels. Without `zoneNames`, any zone passes. */
export function readButtons(
  list: Field,
  chips: Chips,
  pins: Pins,
  zoneNames?: readonly string[],
): Button[] {
  const buttons: Button[] = [];
  const names = new Named<never>("button");
  for (const item of list.list(MOST_BUTTONS)) {
    const button = item.object(BUTTON_KEYS);
    if (!button) continue;
    const name = button.name.name();
    if (name !== undefined) names.add(button.name, name, undefined);
    const active = button.active.or("low").choice(["low", "high"], "level") === "high" ? 1 : 0;
    const place = button.gpio.given
      ? readGpio(button, pins)
      : readExpanderPin(item, button, chips, buttons);
    const conduct = readConduct(button, zoneNames);
    if (place) buttons.push({ name: name ?? "", ...place, active, ...conduct });
  }
  return buttons;
}

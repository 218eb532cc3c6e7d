import type { Button } from "../../base/board.js";
import { formatPath } from "../../base/file-error.js";
import { freeze } from "../../base/freeze.js";
import { findName } from "../../base/names.js";
import { findChip, type ChipEntry, type Chips } from "./chips.js";
import { Named, numeric, type Field } from "./field.js";
import { KINDS } from "./kinds.js";

export const BUTTON_KEYS = freeze(["name", "chip", "pin", "active"]);

const MOST_BUTTONS = 64;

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

/** Call it after the LEDs have taken their channels. */
export function readButtons(list: Field, chips: Chips): Button[] {
  const buttons: Button[] = [];
  const names = new Named<never>("button");
  for (const item of list.list(MOST_BUTTONS)) {
    const button = item.object(BUTTON_KEYS);
    if (!button) continue;
    const name = button.name.name();
    if (name !== undefined) names.add(button.name, name, undefined);
    const active = button.active.or("low").choice(["low", "high"], "level") === "high" ? 1 : 0;
    const on = findChip(button.chip, chips);
    if (!on) continue;
    if (!KINDS[on.chip.kind].isExpander) {
      button.chip.fail(`an ${on.chip.kind} has no inputs; put the button on an AW9523B or AW9106`);
      continue;
    }
    const pin = readPin(button.pin, on);
    if (pin === undefined) continue;
    const user = on.users[pin];
    if (user) {
      const use = buttons.some((other) => other.chip === on.index && other.pin === pin)
        ? "has a button"
        : "drives an LED";
      button.pin.fail(
        `pin ${pin} of "${on.chip.name}" already ${use} (${formatPath(user.path)}); use a free pin`,
      );
      continue;
    }
    on.users[pin] = item;
    buttons.push({ name: name ?? "", chip: on.index, pin, active });
  }
  return buttons;
}

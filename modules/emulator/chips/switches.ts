/** Where a datasheet is silent, a model has a switch, and a driver must be right under each setting. */
import { checkChoice, checkKeys } from "../../base/check.js";
import { freeze } from "../../base/freeze.js";

/** For each switch, its settings. The first is the default. */
export type SwitchTable = Readonly<Record<string, readonly unknown[]>>;

export type Switches<Table extends SwitchTable> = { readonly [K in keyof Table]: Table[K][number] };

/** The defaults, then each other setting of each switch by itself. */
export function eachSetting<Table extends SwitchTable>(
  table: Table,
): readonly Partial<Switches<Table>>[] {
  const others = Object.entries(table).flatMap(([name, settings]) =>
    settings.slice(1).map((setting) => ({ [name]: setting })),
  );
  return freeze([{}, ...others] as Partial<Switches<Table>>[]);
}

/** The settings in `options`, with defaults. Refuses a key that is no switch and not in `others`. */
export function readSwitches<Table extends SwitchTable>(
  table: Table,
  options: object,
  others: readonly string[] = [],
): Switches<Table> {
  checkKeys("option", options, ["address", "autoIncrement", ...others, ...Object.keys(table)]);
  const switches: Record<string, unknown> = {};
  for (const [name, settings] of Object.entries(table)) {
    const given = (options as Record<string, unknown>)[name] ?? settings[0];
    switches[name] = settings[checkChoice(name, given, settings)];
  }
  return switches as Switches<Table>;
}

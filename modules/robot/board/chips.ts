import type { BoardChip } from "../../base/board.js";
import { checkChoice } from "../../base/check.js";
import type { ChipKind, ClockRole } from "../../base/chip.js";
import { formatPath } from "../../base/file-error.js";
import { freeze } from "../../base/freeze.js";
import { hex, sameName } from "../../base/names.js";
import { readChipAddress } from "./address.js";
import { findBus, type Buses } from "./buses.js";
import { Named, numeric, type Field } from "./field.js";
import { KIND_NAMES, KINDS } from "./kinds.js";
import type { Pins } from "./pins.js";

export const CHIP_KEYS = freeze([
  "name",
  "kind",
  "address",
  "bus",
  "enable",
  "interrupt",
  "clock",
  "clockLine",
  "burst",
  "rext",
  "fullScale",
]);

const MOST_CHIPS = 48;

type ChipFields = Record<(typeof CHIP_KEYS)[number], Field>;

export interface ChipEntry {
  readonly index: number;
  readonly chip: { -readonly [K in keyof BoardChip]: BoardChip[K] };
  readonly fields: ChipFields;
  /** For each channel in use, the entry of the file that took it. */
  readonly users: (Field | undefined)[];
}

export interface Chips {
  readonly entries: readonly ChipEntry[];
  readonly names: Named<ChipEntry>;
  /** How many the file lists, those with mistakes included. */
  readonly listed: number;
}

function readClock({ clock, clockLine }: ChipFields, kind: ChipKind): ClockRole | undefined {
  const role = clock.or(clockLine.given ? "follower" : "own").choice(["own", "master", "follower"]);
  if (role === "own" && clockLine.given) {
    clockLine.fail('a chip on its own clock is on no clock line; remove "clockLine" or "clock"');
  } else if (role !== "own" && !KINDS[kind].hasClockPin) {
    clock.fail(`an ${kind} has no clock pin; remove "${clock.given ? "clock" : "clockLine"}"`);
    return "own";
  }
  return role;
}

/** The keys that a chip may leave out, and that then stay out of the board. */
function readExtras(fields: ChipFields, kind: ChipKind, pins: Pins): Partial<BoardChip> {
  const { enable, interrupt, burst, rext, fullScale } = fields;
  const extras: Partial<ChipEntry["chip"]> = {};
  if (enable.given) extras.enable = pins.claim(enable, "an enable line");
  if (interrupt.given) {
    extras.interrupt = KINDS[kind].hasInterrupt
      ? pins.claim(interrupt, "INTN")
      : interrupt.fail(`an ${kind} has no INTN; remove "interrupt", and its faults are polled`);
  }
  if (burst.given) extras.burst = burst.integer(1, 288);
  if (rext.given) {
    extras.rext =
      kind === "AW20144"
        ? rext.number(1000, 1_000_000, "ohms")
        : rext.fail(`only an AW20144 has a current-setting resistor; remove "rext"`);
  }
  if (fullScale.given) {
    const value = numeric(fullScale.value);
    if (kind !== "AW9106") fullScale.fail('only an AW9106 has variants; remove "fullScale"');
    else fullScale.check((name) => checkChoice(name, value, [40, 37]));
    extras.fullScale = value as number;
  }
  return extras;
}

function checkAddressIsFree({ chip, fields }: ChipEntry, others: readonly ChipEntry[]): void {
  const neighbours = others.map((other) => other.chip).filter(({ bus }) => bus === chip.bus);
  const other = neighbours.find(({ address }) => address === chip.address);
  if (!other) return;
  const { firstAddress, lastAddress, straps } = KINDS[chip.kind];
  let free = firstAddress;
  while (neighbours.some(({ address }) => address === free)) free++;
  const overlap =
    other.kind === chip.kind
      ? ""
      : ` (the addresses of the ${other.kind} and the ${chip.kind} overlap, and they share an ID)`;
  const strap = free <= lastAddress ? `strap ${straps} for ${hex(free)}, or ` : "";
  fields.address.fail(
    `address ${hex(chip.address)} is already taken by the ${other.kind} "${other.name}"${overlap}; ` +
      `${strap}move one chip to another bus`,
  );
}

/** Gives each follower its master. Chips that name no line are on one together. */
function joinClockLines(entries: readonly ChipEntry[]): void {
  let rest = entries
    .filter(({ chip }) => chip.clock !== "own")
    .map((entry) => {
      const { clockLine } = entry.fields;
      return { entry, line: clockLine.given ? (clockLine.name() ?? "") : "" };
    });
  while (rest.length > 0) {
    const name = rest[0].line;
    const members = rest.filter(({ line }) => sameName(line, name)).map(({ entry }) => entry);
    rest = rest.filter(({ line }) => !sameName(line, name));

    const line = name === "" ? "the clock line" : `clock line "${name}"`;
    const master = members.find(({ chip }) => chip.clock === "master");
    const first = (master ?? members[0]).chip;
    if (!master) {
      members[0].fields.clock.fail(`${line} has no master; give one chip "clock": "master"`);
    }
    for (const { chip, fields } of members) {
      if (chip === first) continue;
      if (chip.kind !== first.kind) {
        fields.clock.fail(
          `an ${chip.kind} cannot share ${line} with the ${first.kind} "${first.name}"; ` +
            'give each kind its own "clockLine"',
        );
      } else if (chip.clock === "master") {
        fields.clock.fail(
          `${line} has two masters, "${first.name}" and "${chip.name}"; ` +
            'make one a "follower", or give it another "clockLine"',
        );
      } else chip.master = master?.index;
    }
  }
}

export function readChips(list: Field, buses: Buses, pins: Pins): Chips {
  const entries: ChipEntry[] = [];
  const names = new Named<ChipEntry>("chip");
  const items = list.entries(MOST_CHIPS, '{ "kind": "AW20036", "address": "0x3A" }');
  if (items.length === 0) names.incomplete = true;
  // A line whose master may be the chip with the mistake is not judged.
  let clocksKnown = true;
  for (const item of items) {
    const fields = item.object(CHIP_KEYS);
    if (!fields) continue;
    const given = fields.name.given ? fields.name.name() : undefined;
    const kind = fields.kind.choice(KIND_NAMES, "chip kind");
    const bus = findBus(fields.bus, buses);
    if (kind === undefined) {
      if (given !== undefined) names.add(fields.name, given, undefined);
      else names.incomplete = true;
      clocksKnown = false;
      continue;
    }
    const address = readChipAddress(fields.address, kind);
    const clock = readClock(fields, kind);
    if (clock === undefined) clocksKnown = false;

    const unnamed = address === undefined ? formatPath(item.path) : hex(address);
    const name = given ?? (bus ? `${unnamed}@${bus}` : unnamed);
    const chip = { name, kind, bus: bus ?? -1, address: address ?? -1, clock: clock ?? "own" };
    Object.assign(chip, readExtras(fields, kind, pins));
    const entry = { index: entries.length, chip, fields, users: [] };
    if (address !== undefined && bus !== undefined) checkAddressIsFree(entry, entries);
    // LEDs may call it by the name that its address would have given it.
    if (given === undefined && address === undefined) names.incomplete = true;
    if (given !== undefined || !names.has(name)) names.add(fields.name, name, entry);
    entries.push(entry);
  }
  if (clocksKnown) joinClockLines(entries);
  return { entries, names, listed: items.length };
}

/** A chip by its name, which a board of one chip may leave out. */
export function findChip(field: Field, { entries, names, listed }: Chips): ChipEntry | undefined {
  return !field.given && listed === 1 ? entries[0] : names.find(field);
}

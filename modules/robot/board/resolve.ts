import type { Board, Mcu } from "../../base/board.js";
import { FileError, type Problem } from "../../base/file-error.js";
import { freeze } from "../../base/freeze.js";
import { findName } from "../../base/names.js";
import { zoneNames } from "../../engine/zones.js";
import { readBuses, timeBus } from "./buses.js";
import { readButtons } from "./buttons.js";
import { readChips } from "./chips.js";
import { readBalance, readRating } from "./dies.js";
import { FAMILIES, readMcu } from "./families.js";
import { Field, numeric } from "./field.js";
import { readLeds } from "./leds.js";
import { Pins } from "./pins.js";
import { readUart } from "./uart.js";
import { readWatchdog } from "./watchdog.js";
import { readZones } from "./zones.js";

export const BOARD_KEYS = freeze([
  "$schema",
  "version",
  "name",
  "mcu",
  "fps",
  "budget",
  "brightness",
  "precision",
  "rating",
  "balance",
  "buses",
  "chips",
  "leds",
  "zones",
  "groups",
  "buttons",
  "uart",
  "watchdog",
]);

export interface BoardCheckOptions {
  /** The family whose pins a file without "mcu" is held to. Its default pins stay the ESP32's. */
  readonly mcu?: Mcu;
  /** The robot's warnings, one of which the watchdog must name. Without them, any name passes. */
  readonly warningNames?: readonly string[];
}

export interface CheckedBoard {
  readonly board: Board;
  /** What the file may hold, but what may not work on the hardware as its author expects. */
  readonly warnings: readonly Problem[];
}

/** The newest version of the format that this code reads. */
const VERSION = 1;

/** A newer file's other keys may mean anything, so its version is the only problem worth telling. */
function refuseNewer(json: unknown): void {
  if (typeof json !== "object" || json === null) return;
  for (const [key, value] of Object.entries(json)) {
    const version = findName(key, ["version"]) && numeric(value);
    if (typeof version !== "number" || version <= VERSION) continue;
    const message = `this file has format version ${version}, and this awlights reads up to ${VERSION}; update awlights`;
    throw new FileError([{ path: [key], message }]);
  }
}

/** Checks a parsed board file and fills in its defaults. Throws a FileError with every mistake. */
export function checkBoard(json: unknown, options: BoardCheckOptions = {}): CheckedBoard {
  refuseNewer(json);
  const problems: Problem[] = [];
  const warnings: Problem[] = [];
  const file = new Field(json, problems, [], warnings).object(BOARD_KEYS);
  if (!file) throw new FileError(problems);

  file.version.or(VERSION).integer(1, VERSION);
  const settings = {
    name: file.name.or("board").name() ?? "",
    fps: file.fps.or(50).number(1, 200) ?? 0,
    budget: file.budget.or(500).number(1, 100_000, "mA") ?? 0,
    brightness: file.brightness.or(1).number(0, 1) ?? 0,
    precision: file.precision.or("full").choice(["full", "fade"]) ?? "full",
  };

  const named = file.mcu.given ? readMcu(file.mcu) : undefined;
  // No pin can be judged for an unknown chip.
  if (file.mcu.given && named === undefined) throw new FileError(problems);
  const mcu = named ?? options.mcu;
  const { usual } = FAMILIES[named ?? "esp32"];
  const pins = new Pins(mcu);
  const busList = readBuses(file.buses, pins, usual);
  const uart = readUart(file.uart, pins, usual);
  const watchdog = readWatchdog(file.watchdog, uart !== undefined, options.warningNames);
  const chipList = readChips(file.chips, busList, pins);
  const chips = chipList.entries.map(({ chip }) => chip);
  const buses = busList.entries.flatMap((bus, index) => {
    const onBus = chips.filter((chip) => chip.bus === index);
    return bus ? [timeBus(bus, onBus)] : [];
  });

  const { strips, sources } = readLeds(file.leds, chipList, {
    rating: readRating(file.rating, 20),
    balance: readBalance(file.balance, [1, 1, 1, 1]),
  });

  const lit = chips.filter((_, index) => strips.some(({ chip }) => chip === index));
  const zoneList = file.zones.or(lit.map(({ name }) => ({ name })));
  // Zones that are made from faulty chips would only repeat their faults.
  const judged = file.zones.given || problems.length === 0;
  const { zones, groups } = judged
    ? readZones(zoneList, file.groups, sources)
    : { zones: [], groups: [] };
  const names = problems.length > 0 ? undefined : zoneNames({ zones, groups });
  const buttons = readButtons(file.buttons, chipList, pins, names);
  if (problems.length > 0) throw new FileError(problems);

  const extras = { ...(mcu && { mcu }), ...(uart && { uart }), ...(watchdog && { watchdog }) };
  const board = { ...settings, buses, chips, strips, zones, groups, buttons, ...extras };
  return { board, warnings };
}

/** `checkBoard`, for a caller with nobody to tell the warnings to. */
export function resolveBoard(json: unknown): Board {
  return checkBoard(json).board;
}

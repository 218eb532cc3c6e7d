/** A scenario: commands, faults and button presses, each at its time on an emulated board. */
import type { Board, BoardChip } from "../../modules/base/board.js";
import { checkObject } from "../../modules/base/check.js";
import type { ChipKind } from "../../modules/base/chip.js";
import { FileError, type Problem } from "../../modules/base/file-error.js";
import { findName, hex, nearestName, quote, sameName } from "../../modules/base/names.js";
import { readAddress } from "../../modules/robot/board/address.js";
import { Field } from "../../modules/robot/board/field.js";
import { KIND_NAMES, KINDS } from "../../modules/robot/board/kinds.js";
import { readEach, type Json } from "./text/json.js";

const MONITORED: readonly ChipKind[] = ["AW20036", "AW20144"];
const WITH_INTN = KIND_NAMES.filter((kind) => KINDS[kind].hasInterrupt);

/** Which chips can have each fault, and whether it lasts `for` a time. */
const FAULTS = {
  undervoltage: { kinds: MONITORED, lasts: true },
  overheat: { kinds: MONITORED, lasts: true },
  nack: { kinds: KIND_NAMES, lasts: true },
  "power-cycle": { kinds: KIND_NAMES, lasts: false },
  corrupt: { kinds: KIND_NAMES, lasts: false },
  "intn-stuck": { kinds: WITH_INTN, lasts: true },
};

export interface ScenarioFault {
  readonly fault: keyof typeof FAULTS;
  readonly address: number;
  /** Only where the address is on two buses. */
  readonly bus?: number;
  readonly for?: number;
}

type Action =
  | { readonly command: Record<string, unknown> }
  | { readonly fault: ScenarioFault }
  | { readonly button: string; readonly down: boolean };

/** `at` is in ms since power-on, and `line` is where it stands in the file. */
export type ScenarioLine = { readonly at: number; readonly line: number } & Action;

/** In ms: over a year, and still exact in microseconds. */
const LATEST = 100_000_000_000;

const ACTIONS = ["cmd", "fault", "button"];

function findChip(address: Field, bus: Field, board: Board): BoardChip | undefined {
  const wanted = readAddress(address, (one) => board.chips.some((chip) => chip.address === one));
  const onBus = bus.given ? bus.integer(0, board.buses.length - 1) : undefined;
  if (wanted === undefined || (bus.given && onBus === undefined)) return undefined;
  const chips = board.chips.filter((chip) => onBus === undefined || chip.bus === onBus);
  const found = chips.filter((chip) => chip.address === wanted);
  if (found.length === 1) return found[0];
  if (found.length > 1) return address.fail(`${hex(wanted)} is on both buses; add "bus": 0 or 1`);
  const known = [...new Set(chips.map((chip) => `${hex(chip.address)} (${chip.address})`))];
  return address.fail(
    `${onBus === undefined ? "the board" : `bus ${onBus}`} has no chip at ${hex(wanted)} ` +
      `(${wanted}); it has ${known.join(", ") || "none"}`,
  );
}

function readFault(line: Field, board: Board): Action | undefined {
  const fields = line.object(["at", "fault", "address", "bus", "for"]);
  if (!fields) return undefined;
  const fault = fields.fault.choice(Object.keys(FAULTS) as (keyof typeof FAULTS)[]);
  const chip = findChip(fields.address, fields.bus, board);
  if (fault === undefined) return undefined;

  const { kinds, lasts } = FAULTS[fault];
  if (!lasts && fields.for.given) fields.for.fail(`"${fault}" happens at once; remove "for"`);
  const duration = lasts && { for: fields.for.number(0, LATEST, "ms") };
  if (!chip) return undefined;
  if (!kinds.includes(chip.kind)) {
    fields.fault.fail(`an ${chip.kind} cannot have "${fault}"; only ${kinds.join(", ")} can`);
  }
  const { address, bus } = chip;
  const twice = board.chips.some((other) => other !== chip && other.address === address);
  return { fault: { fault, address, ...(twice && { bus }), ...duration } };
}

function readButton(line: Field, board: Board): Action | undefined {
  const fields = line.object(["at", "button", "down"]);
  if (!fields) return undefined;
  const button = fields.button.choice(board.buttons.map(({ name }) => name));
  if (!fields.down.given) fields.down.fail('add "down": true for a press, or false for a release');
  const down = fields.down.flag();
  return button === undefined ? undefined : { button, down };
}

function readAction(line: Field, keys: readonly string[], board: Board): Action | undefined {
  const actions = ACTIONS.filter((action) => findName(action, keys));
  if (actions.length > 1) {
    return line.fail(`a line does one thing, but this has "${actions.join('" and "')}"; split it`);
  }
  if (actions[0] === "fault") return readFault(line, board);
  if (actions[0] === "button") return readButton(line, board);
  if (actions[0] === "cmd") {
    const entries = Object.entries(line.value as object);
    return { command: Object.fromEntries(entries.filter(([key]) => !sameName(key, "at"))) };
  }
  const slip = keys.find((key) => nearestName(key, ACTIONS));
  const hint = slip ? `; is ${quote(slip)} meant to be "${nearestName(slip, ACTIONS)}"?` : "";
  return line.fail(`a line needs "cmd", "fault" or "button"${hint}`);
}

/** A fault or a button, written as in a scenario but without its time. Throws a FileError. */
export function readEvent(value: object, board: Board): Exclude<Action, { command: unknown }> {
  const problems: Problem[] = [];
  const action = ("fault" in value ? readFault : readButton)(new Field(value, problems), board);
  if (!action || problems.length > 0) throw new FileError(problems);
  return action as Exclude<Action, { command: unknown }>;
}

function readLine({ value, line }: Json, board: Board): ScenarioLine {
  const problems: Problem[] = [];
  const field = new Field(value, problems);
  const object = field.check((_, given) => checkObject("a line of a scenario", given));
  if (!object) throw new FileError(problems);

  const keys = Object.keys(object);
  const [key = "at", second] = keys.filter((one) => sameName(one, "at"));
  const time = new Field(object[key], problems, [key]);
  const at = time.number(0, LATEST, "ms since power-on");
  const action = readAction(field, keys, board);
  if (second && action && "command" in action) time.fail('"at" is given twice; keep one');
  if (at === undefined || !action || problems.length > 0) throw new FileError(problems);
  return { at, line, ...action };
}

/**
 * The lines in order of time, and in the file's order within one time. Commands are not judged
 * here: the firmware answers each one.
 */
export function readScenario(lines: readonly Json[], board: Board): ScenarioLine[] {
  return readEach(lines, (line) => readLine(line, board)).sort((a, b) => a.at - b.at);
}

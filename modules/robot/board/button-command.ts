/** A button's command, checked as far as a board file alone can tell. */
import type { ButtonCommand } from "../../base/board.js";
import {
  checkBoolean,
  checkKeys,
  checkName,
  checkNumber,
  checkObject,
  checkText,
} from "../../base/check.js";
import { copyOf } from "../../base/copy.js";
import { freeze } from "../../base/freeze.js";
import { findName, nearestName, unknownName } from "../../base/names.js";
import { BUILT_IN_EFFECTS } from "../../effects/table.js";
import {
  checkDuration,
  checkFade,
  checkPriority,
  parsePlan,
  PLACE_KEYS,
} from "../../engine/request.js";
import { checkDwell } from "../selftest.js";
import { STATES } from "../shows/states.js";
import { WARNINGS } from "../shows/warnings.js";
import type { Field } from "./field.js";

interface Form {
  readonly needs: readonly string[];
  /** Without them, an effect says what else it takes. */
  readonly takes?: readonly string[];
}

/** The commands that make sense without a peer to read their reply. */
export const BUTTON_COMMANDS: Readonly<Record<string, Form>> = freeze({
  state: { needs: ["name"], takes: ["fade", "duration"] },
  warn: { needs: ["name"], takes: ["duration", "urgent"] },
  clear: { needs: ["name"], takes: [] },
  show: { needs: ["name"], takes: [] },
  "stop-show": { needs: [], takes: ["fade"] },
  play: { needs: ["zone", "effect"] },
  stop: { needs: ["zone"], takes: ["priority", "fade"] },
  brightness: { needs: ["value"], takes: ["zone", "fade"] },
  sleep: { needs: [], takes: ["fade"] },
  wake: { needs: [], takes: ["fade"] },
  selftest: { needs: [], takes: ["dwell"] },
});

function checkValue(key: string, value: unknown, zoneNames: readonly string[] | undefined): void {
  if (key === "zone" && zoneNames) checkName(key, value, zoneNames);
  else if (key === "zone" || key === "name" || key === "effect") checkText(key, value);
  else if (key === "fade") checkFade(value);
  else if (key === "duration") checkDuration(value);
  else if (key === "priority") checkPriority(value);
  else if (key === "urgent") checkBoolean(key, value);
  else if (key === "value") checkNumber(key, value, 0, 1);
  else if (key === "dwell") checkDwell(value);
}

/** A name that is not built in may be the robot's own, so only one that looks like a slip is told. */
function warnOfSlip(field: Field, what: string, name: unknown, builtIn: readonly string[]): void {
  if (findName(name as string, builtIn) || !nearestName(name as string, builtIn)) return;
  field.warn(`unless it is your own: ${unknownName(what, name, builtIn)}`);
}

/** Without `zoneNames`, any zone passes. */
export function readCommand(
  field: Field,
  zoneNames: readonly string[] | undefined,
): ButtonCommand | undefined {
  if (!field.given) return undefined;
  return field.check((key, value) => {
    const { cmd: given, ...fields } = checkObject(key, value);
    const cmd = checkName("cmd", given, Object.keys(BUTTON_COMMANDS));
    const { needs, takes } = BUTTON_COMMANDS[cmd];
    if (takes) checkKeys(`${cmd} key`, fields, needs.concat(takes));
    const optional = (takes ?? PLACE_KEYS).filter((it) => fields[it] !== undefined);
    for (const it of needs.concat(optional)) checkValue(it, fields[it], zoneNames);
    const { name, effect } = fields;
    if (cmd === "state") warnOfSlip(field, "state", name, Object.keys(STATES));
    if (cmd === "warn" || cmd === "clear")
      warnOfSlip(field, "warning", name, Object.keys(WARNINGS));
    if (cmd === "play") {
      const { names } = BUILT_IN_EFFECTS;
      if (findName(effect as string, names)) parsePlan(fields, BUILT_IN_EFFECTS, PLACE_KEYS);
      else warnOfSlip(field, "effect", effect, names);
    }
    return { cmd, ...copyOf(fields) };
  });
}

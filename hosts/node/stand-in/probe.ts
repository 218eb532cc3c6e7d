/** What a test can do to a stand-in and to no real robot. The lines are of the UART's form. */
import { checkKeys, checkName, checkObject, messageOf } from "../../../modules/base/check.js";
import type { Rig } from "../../shared/rig.js";
import { readEvent } from "../../shared/scenario.js";

type Fields = Record<string, unknown>;

/** For each zone, how its LEDs look now, as they lie. */
function leds({ emulated }: Rig, fields: Fields): object {
  checkKeys("leds key", fields, []);
  const colors = emulated.ledColors().map((color) => `#${color.toString(16).padStart(6, "0")}`);
  const zones = emulated.board.zones.map(({ name, leds }) => [
    name,
    leds.map((led) => colors[led] ?? null),
  ]);
  const current = Math.round(emulated.totalCurrent() * 10) / 10;
  return { zones: Object.fromEntries(zones), current, violations: emulated.violations.length };
}

function act({ emulated }: Rig, fields: Fields): undefined {
  const event = readEvent(fields, emulated.board);
  if ("fault" in event) emulated.fault(event.fault);
  else emulated.press(event.button, event.down);
}

const COMMANDS: Record<string, (rig: Rig, fields: Fields) => object | undefined> = {
  leds,
  press: act,
  fault: (rig, fields) => act(rig, { fault: undefined, ...fields }),
  restart: (rig) => void rig.restart(),
  // So that a client can talk to this port as to a robot.
  ping: () => ({ mark: "probe" }),
};

export function answerProbe(rig: Rig, line: string): object {
  let id: unknown;
  try {
    const { id: given, cmd, ...fields } = checkObject("a command", JSON.parse(line));
    id = given;
    return { id, ok: true, ...COMMANDS[checkName("cmd", cmd, Object.keys(COMMANDS))](rig, fields) };
  } catch (error) {
    return { id, ok: false, error: messageOf(error) };
  }
}

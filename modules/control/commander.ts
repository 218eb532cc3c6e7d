import { checkKeys, checkName, checkObject, messageOf, refuse } from "../base/check.js";
import { nearestName, quote } from "../base/names.js";
import { PLAY_KEYS } from "../engine/request.js";
import type { Ending } from "../engine/types.js";
import type { Robot } from "../robot/robot.js";
import { SHOW_KEYS } from "../robot/shows/check.js";
import { COMMANDS, type Fields, type OnDone } from "./commands.js";
import { screen } from "./screen.js";

export type Reply = { id?: string | number } & (
  { ok: true; [field: string]: unknown } | { ok: false; error: string }
);

export interface DoneEvent {
  event: "done";
  id?: string | number;
  reason: Ending;
  error?: string;
}

const LONGEST_ID = 64;

function checkId(id: unknown): string | number | undefined {
  if (id === undefined || (typeof id === "string" && id.length <= LONGEST_ID)) return id;
  // A larger number would come back with other digits.
  if (typeof id === "number" && Math.abs(id) <= Number.MAX_SAFE_INTEGER) return id;
  return refuse("id", `a number of up to 15 digits, or up to ${LONGEST_ID} characters`, id);
}

function parse(line: string): Fields {
  try {
    return JSON.parse(line);
  } catch {
    // Engines word their own message differently, and the reply should be the same on all.
    throw new RangeError('the line is not JSON; send one object, such as {"cmd":"status"}');
  }
}

/** Apart from `execute`, so that a play which runs for long holds on to nothing but these two. */
function doneSender(id: Reply["id"], send: (event: DoneEvent) => void): OnDone {
  return (reason, error) => {
    // Without an id, a peer could not tell what was replaced or stopped, and did so itself.
    if (id !== undefined || reason === "done") send({ event: "done", id, reason, error });
  };
}

/** Every key that a sound line can have, but for the zones in a show's fallback. */
function vocabulary({ effects }: Robot): string[] {
  const commandKeys = Object.values(COMMANDS).flatMap(({ keys }) => keys ?? []);
  const options = effects.flatMap((effect) => Object.keys(effect.options));
  return ["id", "cmd", "at", "stop"].concat(commandKeys, PLAY_KEYS, SHOW_KEYS, options);
}

/** Carries out lines, one at a time. A bad one changes nothing. */
export class Commander {
  readonly #robot: Robot;
  readonly #send: (event: DoneEvent) => void;
  readonly #strangers: string[] = [];

  /** What ends after its reply is passed to `send`. */
  constructor(robot: Robot, send: (event: DoneEvent) => void) {
    this.#robot = robot;
    this.#send = send;
  }

  execute(line: Uint8Array): Reply {
    const robot = this.#robot;
    let id: Reply["id"];
    try {
      const known = vocabulary(robot);
      const { text, stranger } = screen(line, known, this.#strangers);
      const { id: given, cmd, ...fields } = checkObject("a command", parse(text));
      id = checkId(given);
      if (stranger !== undefined) {
        const nearest = nearestName(stranger, known);
        const cure = nearest === undefined ? "" : `; did you mean "${nearest}"?`;
        throw new RangeError(`unknown key ${quote(stranger)}${cure}`);
      }
      const name = checkName("cmd", cmd, Object.keys(COMMANDS));
      const { keys, run } = COMMANDS[name];
      if (keys) checkKeys(`${name} key`, fields, keys);
      return { id, ok: true, ...run(robot, fields, doneSender(id, this.#send)) };
    } catch (error) {
      return { id, ok: false, error: messageOf(error) };
    }
  }
}

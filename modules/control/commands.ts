/** The JSON commands. Each is one call of the robot, which does the checking. */
import {
  checkKeys,
  checkName,
  checkNumber,
  checkObject,
  messageOf,
  refuse,
} from "../base/check.js";
import { freeze } from "../base/freeze.js";
import { nearestName, quote } from "../base/names.js";
import { findEffect, PLAY_KEYS } from "../engine/request.js";
import type { Ending, PlayRequest, StopRequest, UpdateRequest } from "../engine/types.js";
import type { Robot } from "../robot/robot.js";
import { SHOW_KEYS } from "../robot/shows/check.js";
import type { Show } from "../robot/shows/show.js";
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

type Fields = Record<string, unknown>;
type OnDone = (ending: Ending, error?: string) => void;

interface Command {
  /** The keys that it takes. Without them, the robot checks the keys itself. */
  readonly keys?: readonly string[];
  /** Returns further fields of the reply, if any. */
  run(robot: Robot, fields: Fields, onDone: OnDone): object | undefined;
}

const LONGEST_ID = 64;

function simple(keys: string[] | undefined, call: (robot: Robot, fields: Fields) => void): Command {
  return { keys, run: (robot, fields) => void call(robot, fields) };
}

function play(robot: Robot, fields: Fields, onDone: OnDone): object | undefined {
  if ("onDone" in fields) throw new RangeError('a line cannot carry "onDone"; wait for "done"');
  const { hardware, period, reason } = robot.play({ ...fields, onDone } as PlayRequest);
  return fields.hardware ? { hardware, period, reason } : undefined;
}

function show(robot: Robot, { name, show }: Fields, onDone: OnDone): undefined {
  if (name !== undefined && show !== undefined) {
    throw new RangeError("give either the name of a show or the show itself, not both");
  }
  robot.show((show ?? name) as string | Show, onDone);
}

function describe({ effects }: Robot, fields: Fields): object {
  const effect = findEffect(fields.effect, effects);
  return { effect: effect.name, description: effect.description, options: effect.options };
}

const COMMANDS: Readonly<Record<string, Command>> = freeze({
  play: { run: play },
  stop: simple(undefined, (robot, fields) => robot.stop(fields as unknown as StopRequest)),
  update: simple(undefined, (robot, fields) => robot.update(fields as UpdateRequest)),
  state: simple(["name"], (robot, { name }) => robot.state(name as string)),
  warn: simple(["name"], (robot, { name }) => robot.warn(name as string)),
  clear: simple(["name"], (robot, { name }) => robot.clear(name as string)),
  show: { keys: ["name", "show"], run: show },
  "stop-show": simple(["fade"], (robot, { fade }) => robot.stopShow(fade as number | undefined)),
  brightness: simple(["value"], (robot, { value }) => {
    robot.brightness = checkNumber("value", value, 0, 1);
  }),
  sleep: simple([], (robot) => robot.sleep()),
  wake: simple([], (robot) => robot.wake()),
  status: { keys: [], run: (robot: Robot) => robot.status() },
  list: { keys: [], run: (robot: Robot) => robot.list() },
  describe: { keys: ["effect"], run: describe },
  selftest: {
    keys: ["dwell"],
    run: (robot: Robot, { dwell }: Fields, onDone: OnDone) =>
      robot.selftest({ dwell: dwell as number | undefined, onDone }),
  },
});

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

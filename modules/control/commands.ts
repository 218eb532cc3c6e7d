/** The JSON commands. Each is one call of the robot, which does the checking. */
import { checkNumber } from "../base/check.js";
import { freeze } from "../base/freeze.js";
import { findEffect } from "../engine/request.js";
import type { Ending, PlayRequest, StopRequest, UpdateRequest } from "../engine/types.js";
import type { Robot } from "../robot/robot.js";
import type { Show } from "../robot/shows/show.js";

export type Fields = Record<string, unknown>;
export type OnDone = (ending: Ending, error?: string) => void;

export interface Command {
  /** The keys that it takes. Without them, the robot checks the keys itself. */
  readonly keys?: readonly string[];
  /** Returns further fields of the reply, if any. */
  run(robot: Robot, fields: Fields, onDone: OnDone): object | undefined;
}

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

export const COMMANDS: Readonly<Record<string, Command>> = freeze({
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

/** The JSON commands. Each is one call of the robot, which does the checking. */
import { indexOfName } from "../base/check.js";
import { copyOf } from "../base/copy.js";
import { freeze } from "../base/freeze.js";
import { BRIGHTNESS_KEYS } from "../engine/engine.js";
import type {
  BrightnessRequest,
  Ending,
  PixelRequest,
  PlayRequest,
  StopRequest,
  UpdateRequest,
} from "../engine/types.js";
import { PIXEL_KEYS } from "../engine/update.js";
import type { FadeOptions, Robot } from "../robot/robot.js";
import {
  STATE_KEYS,
  type StateOptions,
  WARN_KEYS,
  type WarnOptions,
} from "../robot/shows/director.js";
import type { Show } from "../robot/shows/show.js";
import type { DefinitionKind } from "../robot/store/definition.js";
import { SAVE_KEYS } from "../robot/store/store.js";

export type Fields = Record<string, unknown>;
export type OnDone = (ending: Ending, error?: string) => void;

export interface Command {
  /** The keys that it takes. Without them, the robot checks the keys itself. */
  readonly keys?: readonly string[];
  /** Returns further fields of the reply, if any. */
  run(robot: Robot, fields: Fields, onDone: OnDone): object | undefined;
}

interface Defined {
  readonly kind: DefinitionKind;
  readonly show: Show;
}

/** A command without fields in its reply. The robot checks whatever it is passed. */
function simple<Request>(
  keys: readonly string[] | undefined,
  call: (robot: Robot, request: Request & { name: string }) => void,
): Command {
  return { keys, run: (robot, fields) => void call(robot, fields as Request & { name: string }) };
}

function play(robot: Robot, fields: Fields, onDone: OnDone): object | undefined {
  if ("onDone" in fields) throw new RangeError('a line cannot carry "onDone"; wait for "done"');
  fields.onDone = onDone;
  const playing = robot.play(fields as PlayRequest);
  if (!fields.hardware) return undefined;
  const { hardware, period, reason } = playing;
  return { hardware, period, reason };
}

function state(robot: Robot, { name, fade, duration }: StateOptions & { name: string }): void {
  if (name === undefined) {
    const choices = robot.list().states.join(", ");
    throw new RangeError(
      `name is missing; "status" tells the current state, and to set one use: ${choices}`,
    );
  }
  robot.state(name, { fade, duration });
}

function show(robot: Robot, { name, show }: Fields, onDone: OnDone): undefined {
  if (name !== undefined && show !== undefined) {
    throw new RangeError("give either the name of a show or the show itself, not both");
  }
  robot.show((show ?? name) as string | Show, onDone);
}

function describe({ effects }: Robot, fields: Fields): object {
  const names = effects.map(({ name }) => name);
  const { name, description, options } = effects[indexOfName("effect", fields.effect, names)];
  return { effect: name, description, options: copyOf(options) };
}

export const COMMANDS: Readonly<Record<string, Command>> = freeze({
  play: { run: play },
  stop: simple<StopRequest>(undefined, (robot, request) => robot.stop(request)),
  update: simple<UpdateRequest>(undefined, (robot, request) => robot.update(request)),
  pixel: simple<PixelRequest>(PIXEL_KEYS, (robot, request) => robot.pixel(request)),
  state: simple<StateOptions>(["name", ...STATE_KEYS], state),
  warn: simple<WarnOptions>(["name", ...WARN_KEYS], (robot, { name, duration, urgent }) =>
    robot.warn(name, { duration, urgent }),
  ),
  clear: simple(["name"], (robot, { name }) => robot.clear(name)),
  show: { keys: ["name", "show"], run: show },
  "stop-show": simple<FadeOptions>(["fade"], (robot, { fade }) => robot.stopShow(fade)),
  brightness: simple<BrightnessRequest>(BRIGHTNESS_KEYS, (robot, request) =>
    robot.setBrightness(request),
  ),
  sleep: simple<FadeOptions>(["fade"], (robot, options) => robot.sleep(options)),
  wake: simple<FadeOptions>(["fade"], (robot, options) => robot.wake(options)),
  // The link puts a definition that comes in parts together, and then passes it as `show`.
  define: simple<Defined>(["kind", "name", "show", "part", "parts", "text"], (robot, it) =>
    robot.define(it.kind, it.name, it.show),
  ),
  definition: {
    keys: ["kind", "name"],
    run: (robot: Robot, { kind, name }: Fields) => ({
      show: robot.definition(kind as DefinitionKind, name as string),
    }),
  },
  definitions: { keys: [], run: (robot: Robot) => robot.definitions() },
  forget: simple<Defined>(["kind", "name"], (robot, { kind, name }) => robot.forget(kind, name)),
  "forget-all": simple([], (robot) => robot.forgetAll()),
  save: { keys: SAVE_KEYS, run: (robot: Robot, it: Fields) => ({ written: robot.save(it) }) },
  status: { keys: [], run: (robot: Robot) => robot.status() },
  list: { keys: [], run: (robot: Robot) => robot.list() },
  describe: { keys: ["effect"], run: describe },
  selftest: {
    keys: ["dwell"],
    run: (robot: Robot, { dwell }: Fields, onDone: OnDone) =>
      robot.selftest({ dwell: dwell as number | undefined, onDone }),
  },
});

/** The meter's scenes by name, and the running of them. */
import { fileURLToPath } from "node:url";
import { EFFECTS } from "../../modules/effects/index.js";
import { STATES } from "../../modules/robot/shows/states.js";
import { buildCore } from "../../tools/rv32/build.js";
import { Core } from "../../tools/rv32/core.js";
import { bundle } from "../../tools/xs/engine.js";
import { BOARDS } from "../boards.js";
import { COMMANDS, type CommandFigures, measureCommand, measureStateCommand } from "./commands.js";
import type { Meter } from "./device.js";
import { FACE_FADES, FACES, REWIRED } from "./face-scenes.js";
import {
  type FrameFigures,
  measureEffect,
  measureFace,
  measureFade,
  measureState,
} from "./frames.js";
import { LIVE } from "./live-scenes.js";
import { type LiveFigures, measureLive } from "./live.js";
import { Profile } from "./profile.js";

/** For each kind of scene, the figures of those that were run. */
export interface Processor {
  command: Record<string, CommandFigures>;
  state: Record<string, FrameFigures>;
  fade: Record<string, FrameFigures>;
  effect: Record<string, FrameFigures>;
  face: Record<string, FrameFigures>;
  faceFade: Record<string, FrameFigures>;
  live: Record<string, LiveFigures>;
}

export interface Scene {
  readonly kind: keyof Processor;
  readonly name: string;
  measure(meter: Meter): object;
}

function scenes(
  kind: Scene["kind"],
  names: readonly string[],
  measure: (meter: Meter, name: string) => object,
): Scene[] {
  return names.map((name) => ({ kind, name, measure: (meter) => measure(meter, name) }));
}

const states = Object.keys(STATES);
/** In ms. A shorter fade is little more than its first frame, which `command:state` gives. */
const SHORTEST_FADE = 100;
/** From each state that lasts, to each other that fades in. */
const fades = states
  .filter((from) => STATES[from].length === undefined)
  .flatMap((from) =>
    states
      .filter((to) => to !== from && (STATES[to].fade ?? 0) >= SHORTEST_FADE)
      .map((to) => `${from}:${to}`),
  );

export const METERED: readonly Scene[] = [
  ...scenes("command", Object.keys(COMMANDS), (meter, name) =>
    measureCommand(meter, COMMANDS[name]),
  ),
  ...scenes(
    "command",
    states.filter((name) => name !== "off").map((name) => `state:${name}`),
    (meter, name) => measureStateCommand(meter, name.split(":")[1]),
  ),
  ...scenes("state", states, measureState),
  ...scenes("fade", fades, (meter, name) =>
    measureFade(meter, ...(name.split(":") as [string, string])),
  ),
  ...scenes("effect", [...EFFECTS.map(({ name }) => name), "wasteful"], measureEffect),
  ...scenes("face", Object.keys(FACES), (meter, name) => measureFace(meter, FACES[name])),
  ...scenes(
    "face",
    REWIRED.map((name) => `rewired:${name}`),
    (meter, name) => measureFace(meter, FACES[name.replace("rewired:", "")], "rewired-face"),
  ),
  ...scenes(
    "face",
    states.map((name) => `state:${name}`),
    (meter, name) => measureState(meter, name.split(":")[1], { board: "face" }),
  ),
  ...scenes("faceFade", FACE_FADES, (meter, name) =>
    measureFade(meter, ...(name.split(":") as [string, string]), { board: "face" }),
  ),
  ...scenes("live", Object.keys(LIVE), (meter, name) => measureLive(meter, LIVE[name])),
];

export function fullName({ kind, name }: Scene): string {
  return `${kind}:${name}`;
}

/** The scenes whose full names are `name`, or go on from it after a colon. */
export function scenesNamed(name: string): Scene[] {
  return METERED.filter((scene) => `${fullName(scene)}:`.startsWith(`${name}:`));
}

async function withCore<T>(sampled: boolean, use: (core: Core) => T): Promise<T> {
  const app = fileURLToPath(new URL("app.ts", import.meta.url));
  const script = await bundle(app, { BOARDS: JSON.stringify(BOARDS) });
  // In a function, so that no name becomes a global.
  const core = new Core(await buildCore(sampled), `(() => {${script}})()`);
  try {
    return use(core);
  } finally {
    core.close();
  }
}

function run(scene: Scene, meter: Meter): object {
  try {
    return scene.measure(meter);
  } catch (cause) {
    throw new Error(`${fullName(scene)}: ${(cause as Error).message}`, { cause });
  }
}

export function measure(chosen: readonly Scene[]): Promise<Processor> {
  return withCore(false, (core) => {
    const results = {
      command: {},
      state: {},
      fade: {},
      effect: {},
      face: {},
      faceFade: {},
      live: {},
    };
    for (const scene of chosen) {
      Object.assign(results[scene.kind], { [scene.name]: run(scene, { core }) });
    }
    return results;
  });
}

/** Runs the scenes on the core that can be sampled, whose counts are a little higher. */
export function profile(chosen: readonly Scene[]): Promise<Profile[]> {
  return withCore(true, (core) =>
    chosen.map((scene) => {
      const profile = new Profile();
      run(scene, { core, profile });
      return profile;
    }),
  );
}

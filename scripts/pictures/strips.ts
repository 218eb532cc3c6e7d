/** A film strip for each built-in effect, state and warning. */
import type { Board } from "../../modules/base/board.js";
import type { Effect } from "../../modules/effects/effect.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { STATES } from "../../modules/robot/shows/states.js";
import { type Cue, every, film } from "./film.js";
import { filmStrip } from "./svg.js";

const FRAMES = 8;

/** One zone of each shape. */
const SHAPES = resolveBoard({
  version: 1,
  budget: 5000,
  buses: [{ sda: 21, scl: 22 }],
  chips: [0x38, 0x39, 0x3a, 0x3b].map((address, i) => ({
    name: `u${i}`,
    kind: "AW20036",
    address,
  })),
  leds: [12, 9, 12, 9].map((count, i) => ({ chip: `u${i}`, type: "rgb", count })),
  zones: [
    { name: "ring", leds: "u0", shape: "ring", place: { x: 0, y: 0, size: 48 } },
    { name: "line", leds: "u1", place: { x: 0, y: 38, size: 82 } },
    { name: "matrix", leds: ["u2", "u3"], columns: 7, place: { x: 0, y: 66, size: 64 } },
  ],
});

/** For an effect that shows a value, the option that the frames step through, and its ends. */
const SWEEPS: Record<string, readonly [option: string, first: number, last: number]> = {
  progress: ["progress", 0.125, 1],
  level: ["level", 0.125, 1],
  pointer: ["direction", 0, 315],
};

/** Where one period in even steps would miss what the effect does. */
const MOMENTS: Record<string, number[]> = {
  "eye-blink": [0, ...every(40, 7, 3760)],
  heartbeat: every(100, FRAMES, 60),
  flicker: every(140, FRAMES),
  voice: every(110, FRAMES),
  chase: every(150, FRAMES, 20),
  blink: every(125, FRAMES, 20),
};

export function labelsOf(times: readonly number[]): string[] {
  return times.map((time) => `${Math.round(time)} ms`);
}

export function effectStrip({ name, options }: Effect): string {
  const request = { zone: "all", effect: name };
  const strip = { title: name, board: SHAPES };
  if (name in SWEEPS) {
    const [option, first, last] = SWEEPS[name];
    const values = every((last - first) / (FRAMES - 1), FRAMES, first);
    const cues = values.map((value, i): Cue => [
      i * 100,
      (robot) => robot.play({ ...request, [option]: value }),
    ]);
    const frames = film(SHAPES, cues, every(100, FRAMES, 50));
    return filmStrip({ ...strip, frames, labels: values.map((value) => `${option} ${value}`) });
  }
  const period = options.period?.default as number | undefined;
  const times = MOMENTS[name] ?? (period ? every(period / FRAMES, FRAMES) : [0]);
  const frames = film(SHAPES, [[0, (robot) => robot.play(request)]], times);
  return filmStrip({ ...strip, frames, labels: period ? labelsOf(times) : ["still"] });
}

export function stateStrip(board: Board, name: string): string {
  const step = Math.floor((STATES[name].length ?? (name === "idle" ? 4200 : 2800)) / FRAMES);
  const times = every(step, FRAMES, Math.floor(step / 2));
  const frames = film(board, [[0, (robot) => robot.state(name)]], times);
  return filmStrip({ title: name, board, frames, labels: labelsOf(times) });
}

/** A warning over the listening mood. */
export function warningStrip(board: Board, name: string): string {
  const times = every(250, FRAMES, 330);
  const cues: Cue[] = [
    [0, (robot) => robot.state("listening")],
    [0, (robot) => robot.warn(name)],
  ];
  return filmStrip({
    title: name,
    board,
    frames: film(board, cues, times),
    labels: labelsOf(times),
  });
}

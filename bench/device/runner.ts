/** Plays the benchmark's scenes in real time, and reports how long their frames take. */
import type { Board } from "../../modules/base/board.js";
import type { Drivers } from "../../modules/base/chip.js";
import type { Host } from "../../modules/base/io.js";
import { Robot } from "../../modules/robot/robot.js";
import { SCENES, wasteful } from "../scenes.js";

export interface Bench {
  readonly host: Host;
  readonly board: Board;
  readonly drivers: Drivers;
  microseconds(): number;
  /** The machine's memory figures, by name. */
  memory(): Record<string, number | undefined>;
  print(result: object): void;
}

/** In ms: how long a scene settles, and how long it is then timed. */
const SETTLING = 1000;
const TIMED = 5000;

interface Tally {
  frames: number;
  total: number;
  most: number;
}

/** A host that times the callbacks of its first timer, which is the one behind the frames. */
function timingHost(bench: Bench, tally: Tally): Host {
  const { Timer } = bench.host;
  let first = true;
  const timed = (frame: () => void) => (): void => {
    const start = bench.microseconds();
    frame();
    const took = (bench.microseconds() - start) | 0;
    tally.frames++;
    tally.total += took;
    if (took > tally.most) tally.most = took;
  };
  const set: typeof Timer.set = (callback, delay, repeat) => {
    const timer = Timer.set(first ? timed(callback) : callback, delay, repeat);
    first = false;
    return timer;
  };
  const { schedule, clear, delay } = Timer;
  return { ...bench.host, Timer: { set, schedule, clear, delay } };
}

function runScene(bench: Bench, scene: string, onEnd: () => void): void {
  const { Timer } = bench.host;
  const { board, drivers } = bench;
  const tally = { frames: 0, total: 0, most: 0 };
  const robot = new Robot({ host: timingHost(bench, tally), board, drivers, effects: [wasteful] });
  const before = SCENES[scene](robot);
  let frame = 0;
  const feeder = before && Timer.set(() => before(frame++), 0, 1000 / board.fps);
  Timer.set(() => Object.assign(tally, { frames: 0, total: 0, most: 0 }), SETTLING);
  Timer.set(() => {
    const { frames, total, most } = tally;
    const { lateFrames, chips } = robot.status();
    // A chip that does not answer gets no frames, which makes them look quick.
    const silent = chips.filter(({ health }) => health !== "ok").map(({ chip }) => chip);
    const times = { meanUs: Math.round(total / frames), mostUs: most };
    bench.print({ scene, frames, ...times, lateFrames, silent, ...bench.memory() });
    Timer.clear(feeder);
    robot.close();
    onEnd();
  }, SETTLING + TIMED);
}

export function runScenes(bench: Bench, scenes = Object.keys(SCENES)): void {
  if (scenes.length === 0) return bench.print({ event: "end" });
  runScene(bench, scenes[0], () => runScenes(bench, scenes.slice(1)));
}

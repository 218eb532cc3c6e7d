/** Films the firmware: every colour in a picture comes from an emulated chip's currents. */
import type { Board } from "../../modules/base/board.js";
import { EmulatedBoard } from "../../modules/emulator/board.js";
import { DRIVERS } from "../../modules/robot/drivers.js";
import { Robot } from "../../modules/robot/robot.js";

/** 0xRRGGBB for each LED of a board. */
export type Frame = readonly number[];

/** What the robot is told, and when, in ms. */
export type Cue = readonly [at: number, act: (robot: Robot) => void];

/** Time for the chips to start, and for a frame that is due to reach them. */
const START = 100;
const LAG = 10;

/** One frame for each of `times`, which rise. */
export function film(board: Board, cues: readonly Cue[], times: readonly number[]): Frame[] {
  const emulated = new EmulatedBoard(board);
  const { machine } = emulated;
  const robot = new Robot({ host: machine, drivers: DRIVERS, board });
  machine.runUntil(START);
  for (const [at, act] of cues) machine.Timer.set(() => act(robot), at);
  const frames = times.map((time) => {
    machine.runUntil(START + time + LAG);
    return emulated.ledColors();
  });
  robot.close();
  return frames;
}

/** `count` times, `step` apart. */
export function every(step: number, count: number, first = 0): number[] {
  return Array.from({ length: count }, (_, i) => first + i * step);
}

/** The app that the meter runs on XS: the real `main`, and what a robot's own code would do. */
import { main } from "../../main.js";
import type { Board } from "../../modules/base/board.js";
import { freeze } from "../../modules/base/freeze.js";
import { DRIVERS } from "../../modules/robot/drivers.js";
import type { Robot } from "../../modules/robot/robot.js";
import { wasteful } from "../scenes.js";
import { host } from "./native-host.js";

/** Put in by the bundler. */
declare const BOARDS: Record<string, Board>;

const boards = freeze(BOARDS);
const OWN_EFFECTS = freeze([wasteful]);
let robot: Robot;

Object.assign(globalThis, {
  start(board: string, withOwnEffects: number): void {
    const effects = withOwnEffects ? OWN_EFFECTS : undefined;
    robot = main({ host, drivers: DRIVERS, board: boards[board], effects }).robot;
  },

  status(): string {
    const { frames, lateFrames, chips } = robot.status();
    const unwell = chips.filter(({ health }) => health !== "ok").map(({ chip }) => chip);
    return JSON.stringify({ frames, lateFrames, unwell });
  },

  /** A level meter that the robot's own code feeds 50 times a second. */
  feedMeter(): void {
    const playing = robot.play({ zone: "base", effect: "level", priority: 50 });
    let step = 0;
    host.Timer.set(() => playing.set("level", ((step++ * 7) % 50) / 50), 20, 20);
  },
});

import assert from "node:assert/strict";
import { main } from "../../main.js";
import { EmulatedBoard } from "../../modules/emulator/index.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { DRIVERS } from "../../modules/robot/drivers.js";
import { exampleBoard } from "./board-file.js";

/** The average mA of one channel of the default board at full level. */
export const FULL_MA = (20 * 592) / 600.5 / 3;

/** The default board's first LED of each zone. */
export const LED = { leftEye: 0, rightEye: 12, chest: 24, base: 36 };

/** The share of full light that an 8-bit level stands for, by CIE 1931. */
export function cie(level) {
  const lightness = (level / 255) * 100;
  return lightness <= 8 ? lightness / 903.3 : ((lightness + 16) / 116) ** 3;
}

export function a2(changes = {}) {
  return { ...exampleBoard("a2"), ...changes };
}

/** The firmware on an emulated board. `file` is a parsed board file, or a resolved board. */
export function startRobot(file = a2(), { emulator = {}, ...options } = {}) {
  const board = file.strips ? file : resolveBoard(file);
  const emulated = new EmulatedBoard(board, { uart: "real", ...emulator });
  const { machine } = emulated;
  const events = [];
  const onEvent = (event) => events.push(event);
  const { robot, close } = main({ host: machine, drivers: DRIVERS, board, onEvent, ...options });
  return {
    ...{ board, emulated, machine, robot, events, close },
    run: (ms) => machine.run(ms),
    led: (led) => emulated.ledCurrents(led),
    /** Every die's current, LED by LED. */
    picture() {
      const currents = emulated.chips.map((chip) => chip.currents());
      return board.strips.flatMap(({ chip, channels }) =>
        channels[0].flatMap((_, led) => channels.map((row) => currents[chip][row[led]])),
      );
    },
    /** How many frames are drawn in the next `ms`. */
    framesIn(ms) {
      const before = robot.status().frames;
      machine.run(ms);
      return robot.status().frames - before;
    },
  };
}

/** Asserts that numbers, or lists of them, differ by no more than `tolerance`. */
export function assertNear(actual, expected, tolerance, what = "") {
  const [found, wanted] = [actual, expected].map((it) => [it].flat());
  assert.equal(found.length, wanted.length);
  const at = found.findIndex((value, i) => !(Math.abs(value - wanted[i]) <= tolerance));
  assert.equal(at, -1, `${what} [${at}]: ${found[at]} is not within ${tolerance} of ${wanted[at]}`);
}

/** Asserts that an LED of the default board shows these 8-bit levels. */
export function assertShows(rig, led, levels, tolerance = 0.02) {
  assertNear(
    rig.led(led),
    levels.map((level) => cie(level) * FULL_MA),
    tolerance,
    `LED ${led}`,
  );
}

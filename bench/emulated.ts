/** Figures that depend on the bus's time, from the emulator. The processor takes no time there. */
import { main } from "../main.js";
import type { Board } from "../modules/base/board.js";
import { EmulatedBoard } from "../modules/emulator/board.js";
import { DRIVERS } from "../modules/robot/drivers.js";
import type { PlayRequest } from "../modules/engine/types.js";

export interface Rest {
  frames: number;
  /** The share of the time that the bus is busy. */
  busShare: number;
}

const WATCHED = 16_000;

/** What goes on once a picture stands, or the chips run it. */
export function measureRest(board: Board, request: PlayRequest): Rest {
  const { machine } = new EmulatedBoard(board);
  const { robot } = main({ host: machine, drivers: DRIVERS, board });
  robot.play(request);
  machine.run(1000);
  machine.resetTraffic();
  const { frames } = robot.status();
  machine.run(WATCHED);
  const busShare = Math.round((10 * machine.busyUs) / WATCHED) / 10_000;
  return { frames: robot.status().frames - frames, busShare };
}

/** The ms from a command's arrival at `at` to the last byte of its first frame. */
function latencyAt(board: Board, at: number): number {
  const emulated = new EmulatedBoard(board);
  const { machine } = emulated;
  main({ host: machine, drivers: DRIVERS, board }).robot.play({ zone: "all", effect: "rainbow" });
  let end = Infinity;
  machine.at(at, () => {
    machine.uart.send('{"cmd":"play","zone":"all","effect":"solid","color":"black"}\n');
    for (const chip of emulated.chips) {
      chip.onWrite = () => {
        if (emulated.totalCurrent() === 0) end = Math.min(end, machine.us / 1000);
      };
    }
  });
  machine.runUntil(at + 50);
  return end - at;
}

/** The worst over a running rainbow, with arrivals every 0.25 ms around a health check. */
export function measureLatency(board: Board): number {
  const latencies = Array.from({ length: 200 }, (_, i) => latencyAt(board, 375 + i / 4));
  return Math.round(Math.max(...latencies) * 10) / 10;
}

import type { Board } from "../../../modules/base/board.js";
import { DRIVERS } from "../../../modules/robot/drivers.js";
import type { Show } from "../../../modules/robot/shows/show.js";
import { Rig } from "../../shared/rig.js";

/** Gives the LEDs' colours at any ms of a show. Time runs one way, so going back starts a new robot. */
export function momentsOf(board: Board, show: Show): (ms: number) => readonly number[] {
  let rig: Rig | undefined;
  let start = 0;
  let last = 0;
  return (ms) => {
    if (!rig || ms < last) {
      rig = new Rig({ board, drivers: DRIVERS });
      start = rig.ms;
      rig.robot.show({ ...show, next: undefined });
    }
    last = ms;
    rig.runUntil(start + ms);
    return rig.emulated.ledColors();
  };
}

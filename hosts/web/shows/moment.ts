import type { Show } from "../../../modules/robot/shows/show.js";
import { Rig } from "../../shared/rig.js";
import type { Setup } from "../../shared/setup.js";

/** Gives the LEDs' colours at any ms of a show. Time runs one way, so going back starts a new robot. */
export function momentsOf(
  { board, drivers, effects }: Setup,
  show: Show,
): (ms: number) => readonly number[] {
  let rig: Rig | undefined;
  let start = 0;
  let last = 0;
  return (ms) => {
    if (!rig || ms < last) {
      rig = new Rig({ board, drivers, effects });
      start = rig.ms;
      rig.robot.show({ ...show, next: undefined });
    }
    last = ms;
    rig.runUntil(start + ms);
    return rig.emulated.ledColors();
  };
}

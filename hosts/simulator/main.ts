import { Rig } from "awlights/hosts/shared/rig";
import { tourScript } from "awlights/hosts/shared/script";
import { View } from "awlights/hosts/simulator/view";
import { setup } from "awlights/setup";
import Time from "time";
import Timer from "timer";

const FRAME = 25;
/** After a stall, the emulated board skips time rather than hurry to catch up. */
const LONGEST_STEP = 200;

/** Tours the states on the emulated board, again and again. */
export default function start(): void {
  const tour = tourScript(setup);
  const rig = new Rig(setup, { script: tour });
  const { emulated } = rig;
  const view = new View(setup.board);
  let ticks = Time.ticks;
  let now = 0;
  let tourEnd = tour.length;

  const frame = (): void => {
    const before = ticks;
    ticks = Time.ticks;
    now += Math.min((ticks - before) >>> 0, LONGEST_STEP);
    rig.runUntil(now);
    if (now >= tourEnd) {
      rig.play(tour);
      tourEnd = now + tour.length;
    }
    view.draw({
      state: rig.showing,
      current: emulated.totalCurrent(),
      violations: emulated.violations.length,
      colors: emulated.ledColors(),
    });
  };
  Timer.set(frame, FRAME, FRAME);
}

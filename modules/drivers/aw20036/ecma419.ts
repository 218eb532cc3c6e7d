import { withTimer } from "awlights/modules/bus/options";
import { AW20036, type AW20036Options } from "awlights/modules/drivers/aw20036/aw20036";
import Timer from "timer";

export { ClockGroup } from "awlights/modules/drivers/aw20036/aw20036";

/** The driver as a Moddable app imports it: `timer` defaults to the SDK's. */
export default class extends AW20036 {
  constructor(options: Omit<AW20036Options, "timer"> & Partial<AW20036Options>) {
    super(withTimer(options, Timer));
  }
}

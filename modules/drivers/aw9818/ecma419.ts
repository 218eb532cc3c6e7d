import { withTimer } from "awlights/modules/bus/options";
import { AW9818, type AW9818Options } from "awlights/modules/drivers/aw9818/aw9818";
import Timer from "timer";

export { ClockGroup } from "awlights/modules/drivers/aw9818/aw9818";

/** The driver as a Moddable app imports it: `timer` defaults to the SDK's. */
export default class extends AW9818 {
  constructor(options: Omit<AW9818Options, "timer"> & Partial<AW9818Options>) {
    super(withTimer(options, Timer));
  }
}

import { withTimer } from "awlights/modules/bus/options";
import { AW20144, type AW20144Options } from "awlights/modules/drivers/aw20144/aw20144";
import Timer from "timer";

export { ClockGroup } from "awlights/modules/drivers/aw20144/aw20144";

/** The driver as a Moddable app imports it: `timer` defaults to the SDK's. */
export default class extends AW20144 {
  constructor(options: Omit<AW20144Options, "timer"> & Partial<AW20144Options>) {
    super(withTimer(options, Timer));
  }
}

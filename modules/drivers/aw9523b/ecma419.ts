import { withTimer } from "awlights/modules/bus/options";
import { AW9523B, type AW9523BOptions } from "awlights/modules/drivers/aw9523b/aw9523b";
import Timer from "timer";

/** The driver as a Moddable app imports it: `timer` defaults to the SDK's. */
export default class extends AW9523B {
  constructor(options: Omit<AW9523BOptions, "timer"> & Partial<AW9523BOptions>) {
    super(withTimer(options, Timer));
  }
}

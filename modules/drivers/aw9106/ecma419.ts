import { withTimer } from "awlights/modules/bus/options";
import { AW9106, type AW9106Options } from "awlights/modules/drivers/aw9106/aw9106";
import Timer from "timer";

/** The driver as a Moddable app imports it: `timer` defaults to the SDK's. */
export default class extends AW9106 {
  constructor(options: Omit<AW9106Options, "timer"> & Partial<AW9106Options>) {
    super(withTimer(options, Timer));
  }
}

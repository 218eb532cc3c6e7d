import { withTimer } from "awlights/modules/bus/options";
import { AW9523B, type AW9523BOptions } from "awlights/modules/drivers/aw9523b/aw9523b";
import Timer from "timer";

/** The entry under the name of an I/O provider: a manifest can give a file only one name. */
export default class extends AW9523B {
  constructor(options: Omit<AW9523BOptions, "timer"> & Partial<AW9523BOptions>) {
    super(withTimer(options, Timer));
  }
}

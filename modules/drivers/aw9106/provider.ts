import { withTimer } from "awlights/modules/bus/options";
import { AW9106, type AW9106Options } from "awlights/modules/drivers/aw9106/aw9106";
import Timer from "timer";

/** The entry under the name of an I/O provider: a manifest can give a file only one name. */
export default class extends AW9106 {
  constructor(options: Omit<AW9106Options, "timer"> & Partial<AW9106Options>) {
    super(withTimer(options, Timer));
  }
}

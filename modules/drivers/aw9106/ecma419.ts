import { AW9106, type AW9106Options } from "awlights/modules/drivers/aw9106/aw9106";
import Timer from "timer";

export default class extends AW9106 {
  constructor(options: Omit<AW9106Options, "timer"> & Partial<AW9106Options>) {
    super({ timer: Timer, ...options });
  }
}

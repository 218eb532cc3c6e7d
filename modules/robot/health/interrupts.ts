import type { Host } from "../../base/io.js";
import { type InterruptClient, InterruptLine } from "../../bus/interrupt-line.js";
import type { Supervisor } from "./supervisor.js";

/** The time in ms between reads of buttons that INTN cannot announce. */
export const BUTTON_POLL = 20;
/** The same for faults, while their INTN is stuck. */
const FAULT_POLL = 100;

/** One INTN line, with all the chips that are wired to it. */
export class SharedInterrupt implements InterruptClient {
  readonly pin: number;
  readonly line: InterruptLine;
  readonly #supervisor: Supervisor;

  constructor(host: Host, pin: number, supervisor: Supervisor, hasButtons: boolean) {
    // The SDK's port also takes this mode for the few pins that have no pull-up.
    const mode = host.Digital.InputPullUp;
    const period = hasButtons ? BUTTON_POLL : FAULT_POLL;
    this.pin = pin;
    this.#supervisor = supervisor;
    this.line = new InterruptLine({ io: host.Digital, pin, mode }, host.Timer, this, period);
  }

  /** A wired-OR line does not say who asked, so each chip on it is asked in turn. */
  service(): boolean {
    const { chips } = this.#supervisor;
    let served = false;
    for (let i = 0; i < chips.length; i++) {
      if (chips[i].spec.interrupt === this.pin && this.#supervisor.serve(chips[i])) served = true;
    }
    return served;
  }

  onStuck(stuck: boolean): void {
    const event = stuck ? "fault" : "recovered";
    this.#supervisor.emit({ event, kind: "intn-stuck", pin: this.pin });
  }

  close(): void {
    this.line.close();
  }
}

import { setTimeout as sleep } from "node:timers/promises";
import { AFTERMATH } from "../shared/script.js";
import { ENDING_SIGNALS } from "./program.js";
import type { Session } from "./session.js";

/** In ms: between two steps, and the most that piped lines may take of one. */
const TICK = 2;
const TURN = 30;
/** After a stall, the emulated board skips time rather than hurry to catch up. */
const LONGEST_STEP = 250;

/** Keeps an emulated board in step with the wall clock, until a signal ends the run. */
export class RealTime {
  /** The real time that has been followed. */
  ms = 0;
  running = true;
  #then = performance.now();
  readonly #quit = (): void => this.close();

  constructor() {
    for (const signal of ENDING_SIGNALS) process.on(signal, this.#quit);
  }

  /** One step. Piped lines go to `onLine`, at the UART's pace. */
  async follow(session: Session, onLine: (line: Uint8Array) => void): Promise<void> {
    const { rig, input } = session;
    const now = performance.now();
    this.ms += Math.min(now - this.#then, LONGEST_STEP);
    this.#then = now;
    while (rig.ms < this.ms && performance.now() < now + TURN) {
      const line = await input.next(0);
      if (!line) break;
      onLine(line);
    }
    if (input.speaking) session.extend(this.ms + AFTERMATH);
    session.runUntil(this.ms);
  }

  tick(): Promise<void> {
    return sleep(TICK);
  }

  close(): void {
    this.running = false;
    for (const signal of ENDING_SIGNALS) process.off(signal, this.#quit);
  }
}

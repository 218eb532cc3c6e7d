import type { Timer } from "../../base/io.js";
import type { Timeline } from "./timeline.js";

interface Entry {
  readonly callback: (timer: object) => void;
  /** In ms since power-on; Infinity while paused. */
  due: number;
  /** 0 for a timer that is gone after its callback. */
  repeat: number;
  firing: boolean;
}

export interface MachineTimer extends Timer {
  repeat(callback: () => void, interval: number): object;
}

/** Moddable's Timer: whole ticks of 1 ms, and repeats that do not drift but catch up. */
export class Timers {
  readonly Timer: MachineTimer;
  readonly #timeline: Timeline;
  readonly #entries: Entry[] = [];

  constructor(timeline: Timeline, earlyDelay: boolean) {
    this.#timeline = timeline;
    this.Timer = {
      set: (callback, delay = 0, repeat = 0) => this.#add(callback, delay, repeat),
      repeat: (callback, interval) => this.#add(callback, interval, interval),
      schedule: (timer, ...times) => this.#schedule(timer as Entry, times),
      clear: (timer) => this.#remove(timer as Entry),
      delay: (ms) => {
        // At worst the first tick comes at once.
        const us = (ms | 0) * 1000 - (earlyDelay ? 999 : 0);
        timeline.advanceTo(timeline.us + Math.max(us, 0));
      },
    };
  }

  get count(): number {
    return this.#entries.length;
  }

  /** When the next timer is due, in us. */
  get next(): number {
    let due = Infinity;
    for (const entry of this.#entries) if (entry.due < due) due = entry.due;
    return due * 1000;
  }

  /** Calls the timers that are due now, oldest first. One that is set meanwhile has to wait. */
  fire(): void {
    const now = this.#now();
    const due = this.#entries.filter((entry) => (entry.firing = entry.due <= now));
    for (const entry of due) {
      if (!entry.firing) continue;
      entry.due += entry.repeat;
      try {
        entry.callback(entry);
      } finally {
        // As on the device, even if the callback has just scheduled it again without a repeat.
        if (entry.repeat === 0) this.#remove(entry);
      }
    }
  }

  #now(): number {
    return Math.floor(this.#timeline.us / 1000);
  }

  #add(callback: () => void, delay: number, repeat: number): Entry {
    const entry = { callback, due: this.#now() + (delay | 0), repeat: repeat | 0, firing: false };
    this.#entries.push(entry);
    return entry;
  }

  /** The device counts arguments: an `undefined` delay is 0, and only a missing one pauses. */
  #schedule(entry: Entry, times: readonly (number | undefined)[]): void {
    if (!this.#entries.includes(entry)) {
      throw new SyntaxError("Timer.schedule: the timer was cleared, or has fired its only time");
    }
    if (times.length === 0) {
      entry.due = Infinity;
      entry.repeat = -1;
      entry.firing = false;
    } else {
      entry.due = this.#now() + ((times[0] ?? 0) | 0);
      entry.repeat = (times[1] ?? 0) | 0;
    }
  }

  #remove(entry: Entry): void {
    const index = this.#entries.indexOf(entry);
    if (index < 0) return;
    entry.firing = false;
    this.#entries.splice(index, 1);
  }
}

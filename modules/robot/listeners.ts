import { messageOf } from "../base/check.js";
import type { Timer } from "../base/io.js";
import type { RobotEvent } from "./events.js";

/**
 * Calls the user's listeners from a timer. Events arise in the middle of a frame, a recovery or a
 * driver's call, and a listener may call anything, even `close`: so it waits until that is over.
 */
export class Listeners {
  onEvent: ((event: RobotEvent) => void) | undefined;
  private readonly Timer: Timer;
  private waiting: { calls: (() => void)[]; timer: object } | undefined;
  private closed = false;

  constructor(Timer: Timer) {
    this.Timer = Timer;
  }

  emit(event: RobotEvent): void {
    // A listener that throws on an error has nobody left to be reported to.
    this.later(event.event === "error" ? undefined : "onEvent", () => this.onEvent?.(event));
  }

  /** What `call` throws becomes an event that names it. */
  later(name: string | undefined, call: () => void): void {
    if (this.closed) return;
    this.waiting ??= { calls: [], timer: this.Timer.set(() => this.callAll(), 0) };
    this.waiting.calls.push(() => {
      try {
        call();
      } catch (error) {
        if (name) this.emit({ event: "error", error: `${name} threw: ${messageOf(error)}` });
      }
    });
  }

  close(): void {
    this.closed = true;
    this.Timer.clear(this.waiting?.timer);
    this.waiting = undefined;
  }

  private callAll(): void {
    const calls = this.waiting?.calls ?? [];
    this.waiting = undefined;
    for (const call of calls) if (!this.closed) call();
  }
}

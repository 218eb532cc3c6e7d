import { checkCallback } from "../base/check.js";
import type { Timer } from "../base/io.js";

/** As the host's classes do, it takes null for no callback. */
export function checkListener(name: string, callback: unknown): void {
  checkCallback(name, callback ?? undefined);
}

/** Calls a user's code in such a way that what it throws neither vanishes nor upsets the caller. */
export class Callbacks {
  private readonly owner: object | undefined;
  private readonly timer: Timer;
  private readonly onError: ((error: unknown) => void) | undefined;

  /** `owner` is `this` in the callbacks, and gets the `target` of `options`. */
  constructor(
    owner: object | undefined,
    timer: Timer,
    options: { readonly target?: unknown; readonly onError?: (error: unknown) => void },
  ) {
    this.owner = owner;
    this.timer = timer;
    this.onError = options.onError;
    if (owner && "target" in options) Object.assign(owner, { target: options.target });
  }

  /** What `callback` throws goes to `onError` or, without one, to the host. */
  notify<T>(callback: ((value: T) => void) | undefined, value: T, self = this.owner): void {
    try {
      callback?.call(self, value);
    } catch (error) {
      if (this.onError) this.report(error);
      else this.escalate(error);
    }
  }

  /** Hands `onError` a failure of the driver's own that has no caller, and that it will retry. */
  report(error: unknown): void {
    try {
      this.onError?.call(this.owner, error);
    } catch (thrown) {
      this.escalate(thrown);
    }
  }

  /** The host treats it as any uncaught exception, once the driver has finished what it was doing. */
  private escalate(error: unknown): void {
    this.timer.set(() => {
      throw error;
    });
  }
}

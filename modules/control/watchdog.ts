import { checkName, checkNumber } from "../base/check.js";
import type { Timer } from "../base/io.js";
import type { Robot } from "../robot/robot.js";

/** A day, in ms. */
const LONGEST_TIMEOUT = 86_400_000;
const DEFAULT_WARNING = "offline";

/** Holds a warning up while the peer is silent, so that a dead host does not look alive. */
export class Watchdog {
  private readonly robot: Robot;
  private readonly Timer: Timer;
  private timer: object | undefined;
  private timeout = 0;
  private holding = false;

  constructor(robot: Robot, Timer: Timer) {
    this.robot = robot;
    this.Timer = Timer;
  }

  /** A `timeout` of 0 turns it off. */
  arm(timeout: unknown, warn: unknown = DEFAULT_WARNING): void {
    const ms = Math.ceil(checkNumber("timeout", timeout, 0, LONGEST_TIMEOUT, "ms"));
    const warning = checkName("warning", warn, this.robot.list().warnings);
    this.close();
    this.timeout = ms;
    // It repeats, because the host deletes a one-shot timer once it has fired.
    if (ms > 0) this.timer = this.Timer.set(() => this.hold(warning), ms, LONGEST_TIMEOUT);
  }

  /** The peer has shown a sign of life. */
  feed(): void {
    if (this.timer === undefined) return;
    this.Timer.schedule(this.timer, this.timeout, LONGEST_TIMEOUT);
    if (this.holding) this.hold(undefined);
  }

  close(): void {
    if (this.timer !== undefined) this.Timer.clear(this.timer);
    this.timer = undefined;
  }

  private hold(warning: string | undefined): void {
    this.holding = warning !== undefined;
    try {
      // A defined warning may have been forgotten since, and the silence must still show.
      if (warning && !this.robot.list().warnings.includes(warning)) warning = DEFAULT_WARNING;
      this.robot.holdWarning(warning);
    } catch {
      // The user's code has closed the robot, which then shows nothing.
      this.close();
    }
  }
}

/** What goes over the wire, as the client's user sees it. */
import type { Ending } from "../modules/engine/types.js";
import type { RobotEvent } from "../modules/robot/events.js";

/** A command of the control protocol, without an id. */
export interface Command {
  readonly cmd: string;
  readonly [field: string]: unknown;
}

/** A reply or an event, with whatever fields the firmware has sent. */
export type Message = Readonly<Record<string, unknown>>;

/** "lost" when the robot has restarted, or the client has closed or missed the end. */
export type PlayEnding = Ending | "lost";

export type ClientEvent =
  | RobotEvent
  | {
      readonly event: "ready";
      readonly version: string;
      readonly board: string;
      readonly crash?: string;
    }
  | { readonly event: "dropped"; readonly lines: number }
  /** The client's own. The robot has started anew, and has been told again what it should show. */
  | { readonly event: "restarted"; readonly crash?: string; readonly failures: readonly string[] }
  | { readonly event: "disconnected"; readonly error: string }
  | { readonly event: "reconnected" };

/**
 * - "refused": the robot has said no, and nothing has changed.
 * - "unreachable": the command has not run.
 * - "uncertain": it may have run, once.
 * - "closed": the client was closed first.
 */
export type RobotErrorCode = "refused" | "unreachable" | "uncertain" | "closed";

export class RobotError extends Error {
  override readonly name = "RobotError";
  readonly code: RobotErrorCode;

  constructor(code: RobotErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

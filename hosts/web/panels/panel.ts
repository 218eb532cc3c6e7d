import type { Status } from "../../../modules/robot/status.js";
import type { Emulator } from "../link/emulator.js";
import type { Profile } from "../link/introduce.js";
import type { Command, Message } from "../../../client/browser.js";

/** The robot that the page drives now. */
export interface Target extends Profile {
  /** With a real robot, it only follows the commands, for the picture. */
  readonly emulator: Emulator;
  readonly real: boolean;
  /**
   * Gives the reply, or undefined if the command failed, which the page then says, or gave way to
   * a later one of the same `subject`.
   */
  send(command: Command, subject: string): Promise<Message | undefined>;
}

/** A part of the page. Nothing else is called before `attach`. */
export interface Panel {
  attach(target: Target): void;
  status?(status: Status): void;
  event?(event: Message): void;
  /** At each frame of the display, with the page's time in ms. */
  frame?(now: number): void;
}

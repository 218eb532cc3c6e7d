import type { Catalog, Status } from "../../../modules/robot/status.js";
import type { Emulator } from "../link/emulator.js";
import type { Profile } from "../link/introduce.js";
import type { Command, Message } from "../../../client/browser.js";

/** The robot that the page drives now. */
export interface Target extends Profile {
  /** With a real robot, it only follows the commands, for the picture. */
  readonly emulator: Emulator;
  readonly real: boolean;
  /**
   * Gives the reply, or undefined if the command failed, which the page then says. One that
   * still waits its turn gives way to a later one of the same `subject`.
   */
  send(command: Command, subject: string): Promise<Message | undefined>;
  /** For what the page needs and the user has not asked: it shows no error, and takes none away. */
  ask<Reply>(command: Command, subject?: string): Promise<Reply | undefined>;
}

/** A part of the page. Nothing else is called before `attach`. */
export interface Panel {
  attach(target: Target): void;
  /** Before the page leaves a real robot. What it sends now still goes out. */
  detach?(): void;
  status?(status: Status): void;
  /** After a restart, and when a definition has come or gone. */
  catalog?(catalog: Catalog): void;
  /** Each command of any panel, as it is sent. */
  command?(command: Command, subject: string): void;
  event?(event: Message): void;
  /** At each frame of the display, with the page's time in ms. */
  frame?(now: number): void;
}

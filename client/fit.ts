/** Whether a command fits the UART, found before it is sent. */
import { messageOf } from "../modules/base/check.js";
import { LINE_LIMITS } from "../modules/control/limits.js";
import { guardLine } from "../modules/control/line-guard.js";
import type { Command } from "./protocol.js";

/** Ids go round at this, so that a command which fits once fits always. */
export const LAST_ID = 999_999;

export interface Fit {
  readonly bytes: number;
  /** Why the robot would refuse the line. */
  readonly excess?: string;
}

/** The firmware's own check is the judge: it limits depth and values as well as bytes. */
export function fit(command: Command): Fit {
  const line = new TextEncoder().encode(JSON.stringify({ id: LAST_ID, ...command }));
  const bytes = line.length;
  let excess: string | undefined;
  try {
    guardLine(line, { admit: () => true });
  } catch (error) {
    excess = messageOf(error);
  }
  if (bytes > LINE_LIMITS.bytes) {
    excess = `the line has ${bytes} bytes, and the robot takes ${LINE_LIMITS.bytes}`;
  }
  return { bytes, excess };
}

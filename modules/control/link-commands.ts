/** The commands that are about the link itself, and so are no methods of the robot. */
import { checkText } from "../base/check.js";
import { freeze } from "../base/freeze.js";
import type { Fields } from "./commands.js";
import type { Watchdog } from "./watchdog.js";

const LONGEST_MARK = 32;

/** What the firmware knows of its peer. */
export interface LinkState {
  readonly watchdog: Watchdog;
  /** The first mark that a ping has brought since the start. */
  mark?: string;
  /** Of the last command but a ping. */
  readonly lastId?: string | number;
  readonly lastOk?: boolean;
}

export interface LinkCommand {
  readonly keys: readonly string[];
  /** Returns further fields of the reply, if any. */
  run(link: LinkState, fields: Fields): object | undefined;
}

/** With a mark, the peer learns of a restart that it has missed, and of a command without a reply. */
function ping(link: LinkState, { mark }: Fields): object | undefined {
  if (mark === undefined) return undefined;
  const given = checkText("mark", mark, LONGEST_MARK);
  return { mark: (link.mark ??= given), lastId: link.lastId, lastOk: link.lastOk };
}

export const LINK_COMMANDS: Readonly<Record<string, LinkCommand>> = freeze({
  ping: { keys: ["mark"], run: ping },
  watchdog: {
    keys: ["timeout", "warn"],
    run: ({ watchdog }: LinkState, { timeout, warn }: Fields) => void watchdog.arm(timeout, warn),
  },
});

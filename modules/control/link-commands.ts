/** The commands that are about the link itself, and so are no methods of the robot. */
import { freeze } from "../base/freeze.js";
import type { Fields } from "./commands.js";
import type { Watchdog } from "./watchdog.js";

export interface LinkCommand {
  readonly keys: readonly string[];
  run(watchdog: Watchdog, fields: Fields): void;
}

export const LINK_COMMANDS: Readonly<Record<string, LinkCommand>> = freeze({
  ping: { keys: [], run(): void {} },
  watchdog: {
    keys: ["timeout", "warn"],
    run: (watchdog: Watchdog, { timeout, warn }: Fields) => watchdog.arm(timeout, warn),
  },
});

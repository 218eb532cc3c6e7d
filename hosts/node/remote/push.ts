/** `awlights send --states` and `--show` */
import type { RobotClient } from "../../../client/index.js";
import type { Show, Shows } from "../../../modules/robot/shows/show.js";
import { readShows, readStates, type SetupOptions } from "../setup.js";

export type PushOptions = Pick<SetupOptions, "states" | "show">;

/** Reads the files at once, and gives what sends them. The robot checks what they hold. */
export function preparePush(options: PushOptions): (client: RobotClient) => Promise<void> {
  const states = options.states === undefined ? {} : (readStates(options.states).value as Shows);
  const shows = readShows(options.show ?? []);
  return async (client) => {
    await client.defineStates(states);
    for (const [name, { value }] of shows) await client.define("show", name, value as Show);
  };
}

/** Asks a robot what it knows. The controls are built from that, so a user's own effects get theirs. */
import type { RobotClient } from "../../../client/browser.js";
import type { Effect } from "../../../modules/effects/effect.js";
import type { Catalog, Status } from "../../../modules/robot/status.js";

export interface Profile {
  readonly catalog: Catalog;
  /** Declarations only: they cannot draw. */
  readonly effects: readonly Effect[];
  readonly status: Status;
}

export async function introduce(client: RobotClient): Promise<Profile> {
  const catalog = await client.list();
  const described = catalog.effects.map(async (name) => ({
    ...(await client.describe(name)),
    name,
  }));
  return { catalog, effects: await Promise.all(described), status: await client.status() };
}

export function zoneNames({ groups, zones }: Catalog): string[] {
  return [...new Set(["all", ...[...groups, ...zones].map(({ name }) => name)])];
}

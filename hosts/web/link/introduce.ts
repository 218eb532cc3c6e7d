/** Asks a robot what it knows. The controls are built from that, so a user's own effects get theirs. */
import type { RobotClient } from "../../../client/browser.js";
import type { Effect } from "../../../modules/effects/effect.js";
import type { Catalog, Status } from "../../../modules/robot/status.js";

export interface Profile {
  readonly catalog: Catalog;
  /** Those that the page has no twin of are declarations only, and cannot draw. */
  readonly effects: readonly Effect[];
  readonly status: Status;
}

/** A declaration does not tell what an effect's code checks, nor whether that knows a period. */
function completed(declared: Effect, own: readonly Effect[]): Effect {
  const isTwin = ({ name, options }: Effect): boolean =>
    name === declared.name && JSON.stringify(options) === JSON.stringify(declared.options);
  // Without a twin, the robot is left to judge a `repeat`.
  return own.find(isTwin) ?? { ...declared, periodOf: () => 0 };
}

/** `own` are the effects whose code the page has. */
export async function introduce(client: RobotClient, own: readonly Effect[]): Promise<Profile> {
  const catalog = await client.list();
  const described = catalog.effects.map(async (name) =>
    completed({ ...(await client.describe(name)), name }, own),
  );
  return { catalog, effects: await Promise.all(described), status: await client.status() };
}

export function zoneNames({ groups, zones }: Catalog): string[] {
  return [...new Set(["all", ...[...groups, ...zones].map(({ name }) => name)])];
}

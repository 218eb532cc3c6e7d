/** Asks a robot what it knows. The controls are built from that, so a user's own effects get theirs. */
import type { Effect } from "../../../modules/effects/effect.js";
import type { Catalog, Status } from "../../../modules/robot/status.js";
import { type Remote, Silence } from "./remote.js";

export interface Profile {
  readonly catalog: Catalog;
  /** Declarations only: they cannot draw. */
  readonly effects: readonly Effect[];
  readonly status: Status;
}

/** Opening a port restarts many ESP32 boards, which then miss the first question. */
async function list(remote: Remote, tries = 3): Promise<Catalog | undefined> {
  try {
    return await remote.ask<Catalog>({ cmd: "list" });
  } catch (error) {
    if (error instanceof Silence && tries > 1) return list(remote, tries - 1);
    throw error;
  }
}

/** Undefined if the remote is closed meanwhile. */
export async function introduce(remote: Remote): Promise<Profile | undefined> {
  const catalog = await list(remote);
  if (!catalog) return undefined;
  const described = catalog.effects.map(async (name) => ({
    ...(await remote.ask<Effect>({ cmd: "describe", effect: name })),
    name,
  }));
  const effects = (await Promise.all(described)) as Effect[];
  const status = await remote.ask<Status>({ cmd: "status" });
  return status && { catalog, effects, status };
}

export function zoneNames({ groups, zones }: Catalog): string[] {
  return [...new Set(["all", ...[...groups, ...zones].map(({ name }) => name)])];
}

/** From a step to the request that it makes of the engine. */
import { findName } from "../../base/names.js";
import type { Show, Step, StopStep } from "./show.js";

export function isStop(step: Step): step is StopStep {
  return step.stop !== undefined;
}

/** The zone that stands for `zone` on a board; null if the step is to be left out. */
export function zoneOn(
  board: { has(zone: string): boolean },
  zone: string,
  fallback: Show["fallback"],
): string | null {
  if (fallback === undefined || board.has(zone)) return zone;
  const name = findName(zone, Object.keys(fallback));
  return name === undefined ? zone : fallback[name];
}

/** A copy of the step for `zone`, without the keys that only a show knows. */
export function requestOf(step: object, zone: unknown): Record<string, unknown> {
  const request: Record<string, unknown> = { ...step, zone };
  delete request.at;
  delete request.stop;
  return request;
}

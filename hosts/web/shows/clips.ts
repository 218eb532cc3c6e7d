/** When and where each step of a piece shows, as the timeline draws it. */
import { findName, sameName } from "../../../modules/base/names.js";
import type { Values } from "../../../modules/effects/effect.js";
import type { EffectTable } from "../../../modules/effects/table.js";
import { parsePlan, PLACE_KEYS } from "../../../modules/engine/request.js";
import type { Catalog } from "../../../modules/robot/status.js";
import type { Showing } from "../forms/frames-painter.js";
import type { Sketch } from "./review.js";

/** In ms: the least that a timeline shows, and the room after a step that has no end. */
const SHORTEST = 2000;
const ROOM = 1000;

export interface Clip {
  readonly index: number;
  readonly zone: string;
  readonly at: number;
  /** By its `duration` or `repeat`. */
  readonly length?: number;
  /** When it ends, is replaced or is stopped. Infinity if never. */
  readonly end: number;
  readonly stops: boolean;
  /** Whether `matrix` or `fallback` leaves it out on this board. */
  readonly idle: boolean;
}

export function timeIn(value: unknown): number | undefined {
  return Number.isFinite(value) && (value as number) >= 0 ? (value as number) : undefined;
}

export function zoneOf(step: Values): string {
  return String(step.stop ?? step.zone);
}

function lengthOf(step: Values, effects: EffectTable): number | undefined {
  if (step.repeat === undefined) return timeIn(step.duration);
  try {
    const { known, values, repeat } = parsePlan(step, effects, [...PLACE_KEYS, "at", "matrix"]);
    return repeat * (known.effect.periodOf?.(values) || (values.period as number)) || undefined;
  } catch {
    return undefined;
  }
}

/** The zones that a step reaches on this board. Undefined if the board lacks its zone. */
function reachOf(step: Values, sketch: Sketch, { zones, groups }: Catalog): string[] | undefined {
  const find = (name: unknown): readonly string[] | undefined => {
    const isIt = (it: { name: string }): boolean => sameName(it.name, String(name));
    const zone = zones.find(isIt);
    if (zone) return [zone.name];
    return groups.find(isIt)?.zones ?? (name === "all" ? zones.map((it) => it.name) : undefined);
  };
  const own = zoneOf(step);
  const fallback: Values = Object(sketch.fallback);
  const other = fallback[findName(own, Object.keys(fallback)) ?? own];
  const names = find(own) ?? (other === null ? [] : find(other));
  const fits = (name: string): boolean =>
    typeof step.matrix !== "boolean" ||
    zones.some((it) => it.name === name && (it.shape === "matrix") === step.matrix);
  return names?.filter(fits);
}

export function clipsOf(sketch: Sketch, catalog: Catalog, effects: EffectTable): Clip[] {
  const steps = sketch.steps.map((step, index) => ({
    index,
    zone: zoneOf(step),
    at: timeIn(step.at) ?? 0,
    stops: step.stop !== undefined,
    length: lengthOf(step, effects),
    priority: step.priority,
    reach: reachOf(step, sketch, catalog),
  }));
  const inOrder = [...steps].sort((a, b) => a.at - b.at);
  return steps.map((step) => {
    const { index, zone, at, stops, length, priority = 0, reach } = step;
    const ends = (later: typeof step): boolean =>
      (later.priority ?? (later.stops ? priority : 0)) === priority;
    const after = inOrder.slice(inOrder.indexOf(step) + 1).filter(ends);
    // It shows until the last of its zones is taken from it.
    const takers = reach?.length
      ? reach.map((name) => after.find((later) => later.reach?.includes(name)))
      : [after.find((later) => later.zone === zone && !later.reach?.length)];
    const taken = Math.max(...takers.map((later) => later?.at ?? Infinity));
    const own = sketch.steps[index].hold ? Infinity : at + (length ?? Infinity);
    const end = stops ? at : Math.min(own, taken);
    return { index, zone, at, length, end, stops, idle: reach?.length === 0 };
  });
}

/** The time that the timeline's width stands for, and that a loop takes. */
export function spanOf(sketch: Sketch, clips: readonly Clip[]): number {
  const length = timeIn(sketch.length);
  if (length && clips.every(({ at }) => at < length)) return length;
  const ends = clips.map(({ at, length = 0, end }) =>
    end === Infinity ? at + length + ROOM : end + ROOM / 2,
  );
  return Math.ceil(Math.max(SHORTEST, ...ends) / 1000) * 1000;
}

/** For each clip of one row, the first lane in which it overlaps no other. */
export function lanesOf(clips: readonly Clip[], least: number): Map<Clip, number> {
  const free: number[] = [];
  const lanes = new Map<Clip, number>();
  for (const clip of [...clips].sort((a, b) => a.at - b.at)) {
    const found = free.findIndex((from) => from <= clip.at);
    const lane = found < 0 ? free.length : found;
    free[lane] = Math.max(clip.at + (clip.length ?? 0), clip.end, clip.at + least);
    lanes.set(clip, lane);
  }
  return lanes;
}

/** A step shows `from` one time `until` another, and is `plain` to see once it has faded in. */
interface Shown {
  readonly from: number;
  readonly plain: number;
  readonly until: number;
}

/** A moment that shows a step well, or one frame of it. That is `now`, if it does. */
export function telling({ from, plain, until }: Shown, now: number, frame?: Showing): number {
  if (!frame && now >= plain && now < until) return now;
  if (!frame) return plain < until ? plain : (from + until) / 2;
  const middle = from + (frame.from + frame.until) / 2;
  const later = middle + Math.max(0, Math.ceil((plain - middle) / frame.period)) * frame.period;
  return later < until ? later : middle;
}

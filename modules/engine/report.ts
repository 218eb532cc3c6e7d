/** The engine's part of the status. */
import type { Board } from "../base/board.js";
import type { Breathing } from "./breathing.js";
import type { Layer } from "./layer.js";
import { isWarning, orderOn } from "./precedence.js";
import type { FrameReport } from "./scheduler.js";

export interface LayerReport {
  readonly zone: string;
  readonly priority: number;
  readonly owner: string;
  readonly effect: string;
  readonly hardware: boolean;
}

export interface ZoneBrightness {
  readonly zone: string;
  readonly value: number;
}

export interface EngineReport extends FrameReport {
  /** The estimated average current in mA, with a breath on the chips counted at its peak. */
  readonly current: number;
  /** Whether the power budget is dimming the picture. */
  readonly limited: boolean;
  /** Bottom first. */
  readonly layers: readonly LayerReport[];
  /** The zones whose own brightness is not 1. */
  readonly zoneBrightness: readonly ZoneBrightness[];
}

/** Each zone keeps its places in the list, and fills them as its layers show. */
function asShown(layers: readonly Layer[]): Layer[] {
  const queues: Layer[][] = [];
  return layers.map(({ zone }) => {
    queues[zone] ??= orderOn(zone, layers).filter((layer) => layer.zone === zone);
    return queues[zone].shift() as Layer;
  });
}

export function reportLayers(
  { zones }: Board,
  layers: readonly Layer[],
  breathing: Breathing,
): LayerReport[] {
  const shown = layers.some(isWarning) ? asShown(layers) : layers;
  const reports: LayerReport[] = [];
  for (let i = 0; i < shown.length; i++) {
    const { zone, priority, owner, picture } = shown[i];
    if (!picture) continue;
    const { look } = picture;
    const hardware = look.hardware && breathing.obstacle(look, zone) === undefined;
    reports.push({
      zone: zones[zone].name,
      priority,
      owner: owner.name,
      effect: look.effect.name,
      hardware,
    });
  }
  return reports;
}

export function reportZones({ zones }: Board, values: readonly number[]): ZoneBrightness[] {
  return values.flatMap((value, zone) => (value === 1 ? [] : { zone: zones[zone].name, value }));
}

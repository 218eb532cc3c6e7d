/**
 * What lies over what, and what a warning outranks. Nothing else decides that.
 *
 * - A higher priority lies on top, and among equals the newest, but never over a warning.
 * - Only a play that was given a higher priority covers a warning. States, shows and single pixels
 *   lie under every warning, whatever their priority.
 * - Only an update that names its priority changes a warning.
 * - The self-test gives way to any warning.
 * - An urgent warning shows at full brightness, also during sleep, with only warnings on its LEDs.
 */
import type { Spots } from "./compose.js";
import { hides, type Layer, type Owner } from "./layer.js";

export const PLAY: Owner = Object.freeze({ name: "play", kind: "play" });
export const PIXEL: Owner = Object.freeze({ name: "pixel", kind: "pixel" });
export const STATE: Owner = Object.freeze({ name: "state", kind: "state" });
export const SHOW: Owner = Object.freeze({ name: "show", kind: "show" });

type Rank = Pick<Layer, "owner" | "priority">;

export function isWarning({ owner }: Rank): boolean {
  return owner.kind === "warning";
}

/** Whether it lies under every warning. A play's default priority, 0, asks for nothing. */
export function yields(layer: Rank): boolean {
  return layer.owner.kind === "play" ? layer.priority <= 0 : !isWarning(layer);
}

/** Where a new layer goes among `layers`, which are in order of priority. */
export function placeAmong(layers: readonly Layer[], layer: Rank): number {
  let at = layers.length;
  for (; at > 0; at--) {
    const other = layers[at - 1];
    if (other.priority < layer.priority) break;
    if (other.priority === layer.priority && (isWarning(layer) || !isWarning(other))) break;
  }
  return at;
}

/** Layers in order of priority, as they show: bottom first. */
export function showingOrder(layers: readonly Layer[]): readonly Layer[] {
  const lowest = layers.findIndex(isWarning);
  if (lowest < 0) return layers;
  const above = layers.slice(lowest);
  const lifted = above.filter((layer) => !yields(layer));
  return layers.slice(0, lowest).concat(above.filter(yields), lifted);
}

/** Whether an update with this priority, or without one, may change the layer. */
export function mayUpdate(layer: Layer, priority: number | undefined): boolean {
  return priority === undefined ? !isWarning(layer) : layer.priority === priority;
}

/** Whether the self-test may take the LEDs while these warnings are up. */
export function maySelftest(warnings: readonly string[]): boolean {
  return warnings.length === 0;
}

/** Whether an urgent warning lies on the LEDs that `spots` describes. */
export function isUrgent(spots: Spots, layers: readonly Layer[]): boolean {
  for (let i = layers.length - 1; i >= 0; i--) {
    if (layers[i].owner.urgent && spots[layers[i].zone] !== undefined) return true;
  }
  return false;
}

/** Those of `layers`, in showing order, that can be seen on the LEDs that `spots` describes. */
export function visibleLayers(spots: Spots, layers: readonly Layer[], urgent: boolean): Layer[] {
  const visible: Layer[] = [];
  for (let i = layers.length - 1; i >= 0; i--) {
    const layer = layers[i];
    if (spots[layer.zone] === undefined || (urgent && !isWarning(layer))) continue;
    visible.unshift(layer);
    if (hides(layer)) break;
  }
  return visible;
}

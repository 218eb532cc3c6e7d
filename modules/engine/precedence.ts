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
function yields(layer: Rank): boolean {
  return layer.owner.kind === "play" ? layer.priority <= 0 : !isWarning(layer);
}

/** Whether `layer` is a warning that lies over `other`, whatever their priorities. */
export function outranks(layer: Rank, other: Rank): boolean {
  return isWarning(layer) && (yields(other) || (layer.owner.urgent === true && !isWarning(other)));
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

/** Layers that all lie on the same LEDs, from order of priority to the order in which they show. */
function showingOrder(layers: readonly Layer[]): Layer[] {
  const lowest = layers.findIndex(isWarning);
  const above = layers.slice(lowest);
  const lifted = above.filter((layer) => !yields(layer));
  return layers.slice(0, lowest).concat(above.filter(yields), lifted);
}

/** A list in which the layers of this zone stand as they show, bottom first. */
export function orderOn(zone: number, layers: readonly Layer[]): readonly Layer[] {
  for (let i = layers.length; i-- > 0;) {
    if (layers[i].zone !== zone || !isWarning(layers[i])) continue;
    return showingOrder(layers.filter((layer) => layer.zone === zone));
  }
  return layers;
}

/** Whether an update with this priority, or without one, may change the layer. */
export function mayUpdate(layer: Layer, priority: number | undefined): boolean {
  return priority === undefined ? !isWarning(layer) : layer.priority === priority;
}

/** Whether the self-test may take the LEDs while these warnings are up. */
export function maySelftest(warnings: readonly string[]): boolean {
  return warnings.length === 0;
}

/** Those of `layers` that can be seen on the LEDs that `spots` describes, bottom first. */
export function visibleLayers(spots: Spots, layers: readonly Layer[]): Layer[] {
  let here: Layer[] = [];
  let warned = false;
  for (let i = 0, count = layers.length; i < count; i++) {
    const layer = layers[i];
    if (spots[layer.zone] === undefined) continue;
    here.push(layer);
    warned ||= layer.owner.kind === "warning";
  }
  if (warned) here = isUrgent(spots, here) ? here.filter(isWarning) : showingOrder(here);
  let lowest = here.length - 1;
  while (lowest > 0 && !hides(here[lowest])) lowest--;
  return lowest > 0 ? here.slice(lowest) : here;
}

/** Whether an urgent warning lies on the LEDs that `spots` describes. */
export function isUrgent(spots: Spots, layers: readonly Layer[]): boolean {
  for (let i = layers.length; i-- > 0;) {
    if (layers[i].owner.urgent && spots[layers[i].zone] !== undefined) return true;
  }
  return false;
}

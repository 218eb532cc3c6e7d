/** How a fade begins, also in the middle of another. */
import { compose, type Surface } from "./compose.js";
import type { Fade, Layer } from "./layer.js";
import { mixOnward } from "./mixing.js";
import { isWarning, showingOrder, visibleLayers, yields } from "./precedence.js";

/** The same fade, over within `length` at the latest. It goes on from where it stands. */
export function hurried(fade: Fade | undefined, length: number, now: number): Fade | undefined {
  if (!fade || fade.end <= now + length) return fade;
  if (length === 0) return undefined;
  const gone = (now - fade.start) / (fade.end - now);
  return { ...fade, start: now - gone * length, end: now + length };
}

/** Whether a layer between `old` and `top` lies on some of its LEDs. */
export function isCovered(
  old: Layer,
  top: number,
  layers: readonly Layer[],
  surfaces: readonly Surface[],
): boolean {
  for (let i = layers.indexOf(old) + 1; i < top; i++) {
    const { zone } = layers[i];
    if (zone === old.zone) return true;
    for (let j = 0; j < surfaces.length; j++) {
      if (zone in surfaces[j].spots && old.zone in surfaces[j].spots) return true;
    }
  }
  return false;
}

/** What `below` shows on the LEDs of the layer `old`, kept at full precision. */
function freeze(
  old: Layer,
  below: readonly Layer[],
  surfaces: readonly Surface[],
  now: number,
): Int32Array[] {
  const layers = yields(old) ? below.filter((layer) => !isWarning(layer)) : showingOrder(below);
  const frozen: Int32Array[] = [];
  for (let i = 0; i < surfaces.length; i++) {
    const { index, spots, room } = surfaces[i];
    if (!(old.zone in spots)) continue;
    const visible = visibleLayers(spots, layers, old.owner.urgent === true);
    frozen[index] = compose({ index, spots, room, due: 0 }, visible, now, mixOnward).slice();
  }
  return frozen;
}

/** The fade that leads on from what `old` and the other layers below `top` show now. */
export function fadeFrom(
  old: Layer | undefined,
  top: number,
  layers: readonly Layer[],
  surfaces: readonly Surface[],
  length: number,
  now: number,
): Fade | undefined {
  if (length === 0) return undefined;
  let from = old?.picture;
  let frozen: Fade["frozen"];
  if (old && (old.fade?.seen || isCovered(old, top, layers, surfaces))) {
    // No one picture holds what shows.
    from = undefined;
    frozen = freeze(old, layers.slice(0, top), surfaces, now);
  } else if (old?.fade) ({ from, frozen } = old.fade);
  return { start: now, end: now + length, from, frozen, seen: false };
}

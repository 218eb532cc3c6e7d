/** How a fade begins, also in the middle of another. */
import { compose, type Spots, type Surface } from "./compose.js";
import type { Fade, Layer } from "./layer.js";
import { mixOnward } from "./mixing.js";
import { outranks, visibleLayers } from "./precedence.js";

/** The same fade, over within `length` at the latest. It goes on from where it stands. */
export function hurried(fade: Fade | undefined, length: number, now: number): Fade | undefined {
  if (!fade || fade.end <= now + length) return fade;
  if (length === 0) return undefined;
  const gone = (now - fade.start) / (fade.end - now);
  return { ...fade, start: now - gone * length, end: now + length };
}

/** Whether a layer above the one at `at` and below `top` lies on some of its LEDs. */
export function isCovered(
  at: number,
  top: number,
  layers: readonly Layer[],
  shared: readonly Spots[],
): boolean {
  const own = layers[at].zone;
  while (++at < top) {
    const { zone } = layers[at];
    if (zone === own) return true;
    for (let i = shared.length; i-- > 0;) {
      if (shared[i][zone] !== undefined && shared[i][own] !== undefined) return true;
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
  const layers = below.filter((layer) => !outranks(layer, old));
  const frozen: Int32Array[] = [];
  for (let i = 0; i < surfaces.length; i++) {
    const { index, spots, encoder, attend } = surfaces[i];
    if (spots[old.zone] === undefined) continue;
    const visible = visibleLayers(spots, layers);
    frozen[index] = compose(
      { index, spots, encoder, attend, due: 0 },
      visible,
      now,
      mixOnward,
    ).slice();
  }
  return frozen;
}

/** The fade that leads on from what `old` shows by itself. One that nobody has seen is passed over. */
export function fadeFrom(old: Layer | undefined, length: number, now: number): Fade {
  const from = old?.fade ? old.fade.from : old?.picture;
  return { start: now, end: now + length, from, frozen: old?.fade?.frozen, seen: false };
}

/** The fade that leads on from what `below` show on the LEDs of `old`, where no one picture does. */
export function frozenFade(
  old: Layer,
  below: readonly Layer[],
  surfaces: readonly Surface[],
  length: number,
  now: number,
): Fade {
  const frozen = freeze(old, below, surfaces, now);
  return { start: now, end: now + length, from: undefined, frozen, seen: false };
}

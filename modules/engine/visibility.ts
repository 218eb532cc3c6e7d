/** Works out, when the layers change, what each segment has to draw. Frames then only follow it. */
import { hides, type Layer } from "./layer.js";
import type { Segment } from "./segment.js";

/** Those of `layers`, bottom first, that can be seen on a segment. */
export function visibleLayers(segment: Segment, layers: readonly Layer[]): Layer[] {
  const visible: Layer[] = [];
  for (let i = layers.length - 1; i >= 0; i--) {
    if (!(layers[i].zone in segment.spots)) continue;
    visible.unshift(layers[i]);
    if (hides(layers[i])) break;
  }
  return visible;
}

export function restack(segment: Segment, layers: readonly Layer[]): void {
  const visible = visibleLayers(segment, layers);
  const { picture, fade, zone } = visible[0] ?? {};
  const alone = visible.length === 1 && !fade && picture?.play.opaque === true;
  segment.part();
  segment.layers = visible;
  segment.picture = alone && (!picture.count || !segment.spots[zone]) ? picture : undefined;
  segment.only = -1;
  segment.due = 0;
}

function showSame(a: Segment, b: Segment): boolean {
  if (a.encoder !== b.encoder || a.layers.length !== b.layers.length) return false;
  return a.layers.every(({ picture, fade, zone }, i) => {
    const other = b.layers[i];
    return (
      picture === other.picture &&
      String(a.spots[zone]) === String(b.spots[other.zone]) &&
      !fade?.frozen &&
      !other.fade?.frozen &&
      fade?.from === other.fade?.from &&
      fade?.start === other.fade?.start &&
      fade?.end === other.fade?.end
    );
  });
}

function canTwin({ encoder, breathing }: Segment): boolean {
  return encoder.stride > 0 && !breathing;
}

/**
 * Lets each segment copy from an earlier one that shows the same. Both must be up to date. Two on
 * one chip stay apart, because XS allocates for a copy within one buffer.
 */
export function pairTwins(segments: readonly Segment[]): void {
  for (const segment of segments.filter(canTwin)) {
    segment.twin = segments.find(
      (other) =>
        other.index < segment.index &&
        other.port !== segment.port &&
        !other.twin &&
        canTwin(other) &&
        showSame(other, segment),
    );
  }
}

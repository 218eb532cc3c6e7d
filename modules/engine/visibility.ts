/** Works out, when the layers change, what each segment has to draw. Frames then only follow it. */
import type { Spots } from "./compose.js";
import type { Layer } from "./layer.js";
import type { Picture } from "./picture.js";
import { isUrgent, visibleLayers } from "./precedence.js";
import type { Ramp } from "./ramp.js";
import type { Segment } from "./segment.js";

function sameSpots(a: Spots[0], b: Spots[0]): boolean {
  return a && b ? a.every((pixel, led) => pixel === b[led]) : a === b;
}

function sameRamp(a: Ramp, b: Ramp): boolean {
  return a === b || (a.to === b.to && a.from === b.from && a.start === b.start && a.end === b.end);
}

function showSame(a: Segment, b: Segment): boolean {
  if (a.encoder !== b.encoder || a.layers.length !== b.layers.length) return false;
  for (let i = 0; i < a.layers.length; i++) {
    const { picture, fade, zone } = a.layers[i];
    const other = b.layers[i];
    if (picture !== other.picture || !sameSpots(a.spots[zone], b.spots[other.zone])) return false;
    if (!fade && !other.fade) continue;
    if (!fade || !other.fade || fade.frozen || other.fade.frozen) return false;
    if (fade.from !== other.fade.from || fade.start !== other.fade.start) return false;
    if (fade.end !== other.fade.end) return false;
  }
  return a.urgent === b.urgent && sameRamp(a.brightness, b.brightness);
}

/** Whether a picture can be encoded as it is, for LEDs at these spots. */
function isPlain(picture: Picture | undefined, spots: Spots[0]): boolean {
  return picture !== undefined && picture.look.opaque && (!picture.count || !spots);
}

export function restack(segments: readonly Segment[], layers: readonly Layer[]): void {
  const anyUrgent = layers.some(({ owner }) => owner.urgent);
  for (let segment: Segment | undefined = segments[0]; segment; segment = segment.next) {
    const { spots, twin } = segment;
    segment.urgent = anyUrgent && isUrgent(spots, layers);
    const visible = (segment.layers = visibleLayers(spots, layers));
    const only = visible.length === 1 ? visible[0] : undefined;
    const plain = only !== undefined && isPlain(only.picture, spots[only.zone]);
    const fades = plain && segment.encoder.encodeFade && isPlain(only.fade?.from, spots[only.zone]);
    // A fade leaves the segment's notes of its pixels behind.
    if (segment.fading && !twin) segment.invalidate();
    segment.picture = plain && !only.fade ? only.picture : undefined;
    segment.fading = fades ? only : undefined;
    segment.due = 0;
    // A segment that may go to a pattern controller has levels of its own.
    if (twin && (segment.picture?.look.breath || !showSame(twin, segment))) segment.part();
  }
}

function canTwin({ encoder, breathing }: Segment): boolean {
  return encoder.packed && !breathing;
}

/**
 * Lets each segment copy from an earlier one that shows the same. Both must be up to date. Two on
 * one chip stay apart, because XS allocates for a copy within one buffer.
 */
export function pairTwins(segments: readonly Segment[]): void {
  const models: Segment[] = [];
  for (let segment: Segment | undefined = segments[0]; segment; segment = segment.next) {
    if (!canTwin(segment)) continue;
    if (segment.twin?.twin) segment.twin = segment.twin.twin;
    if (segment.twin?.port === segment.port) segment.part();
    for (let i = 0; i < models.length && !segment.twin; i++) {
      if (models[i].port !== segment.port && showSame(models[i], segment)) segment.twin = models[i];
    }
    if (!segment.twin) models.push(segment);
  }
}

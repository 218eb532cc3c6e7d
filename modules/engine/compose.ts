/** Flattens layers into one segment's pixels. A segment with one plain layer never comes here. */
import { BLACK, type Color, mix } from "../effects/color.js";
import type { Layer } from "./layer.js";
import type { Picture } from "./picture.js";
import type { Segment } from "./segment.js";

/** Lays a picture over `out`. `spots` gives each LED's pixel, unless they are the same. */
function paint(out: Int32Array, picture: Picture, spots: readonly number[] | undefined): void {
  const { pixels, color, count, play } = picture;
  if (play.opaque) {
    if (count === 0) return void out.fill(color);
    if (!spots) return out.set(pixels);
  }
  const opacity = play.opacity;
  for (let i = out.length; i-- > 0;) {
    const over: Color = count === 0 ? color : pixels[spots ? spots[i] : i];
    if (over >= 0) out[i] = opacity === 1 ? over : mix(out[i], over, opacity);
  }
}

/**
 * `mix` for whole rows, written out because a call for each pixel costs half as much again: the
 * benchmark's crossfade scenes show it.
 */
function blend(from: Int32Array, out: Int32Array, amount: number): void {
  const more = (amount * 1024) | 0;
  const less = 1024 - more;
  for (let i = out.length; i-- > 0;) {
    const a = from[i];
    const b = out[i];
    out[i] =
      ((((a & 0x3ff003ff) * less + (b & 0x3ff003ff) * more) / 1024) & 0x3ff003ff) |
      ((((a & 0xffc00) * less + (b & 0xffc00) * more) >> 10) & 0xffc00);
  }
}

/** Draws `layers`, bottom first, into `out`. Returns when the result next changes. */
export function compose(
  segment: Segment,
  layers: readonly Layer[],
  now: number,
  out: Int32Array,
): number {
  let due = Infinity;
  out.fill(BLACK);
  for (let i = 0; i < layers.length; i++) {
    const { picture, fade, zone } = layers[i];
    const spots = segment.spots[zone];
    const before = fade && (fade.frozen?.[segment.index] ?? segment.encoder.before);
    if (before && !fade.frozen) {
      before.set(out);
      if (fade.from) {
        if (fade.from.due <= now) fade.from.draw(now);
        paint(before, fade.from, spots);
      }
    }
    if (picture) {
      if (picture.due <= now) picture.draw(now);
      if (picture.due < due) due = picture.due;
      paint(out, picture, spots);
    }
    if (before && now < fade.end) {
      blend(before, out, (now - fade.start) / (fade.end - fade.start));
      due = now + 1;
    }
  }
  return due;
}

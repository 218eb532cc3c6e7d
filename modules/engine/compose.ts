/** Flattens layers into one segment's pixels. A segment with one plain layer never comes here. */
import { BLACK, type Color } from "../effects/color.js";
import type { Layer } from "./layer.js";
import { lighter, mixRows, mixWhole, WHOLE } from "./mixing.js";
import type { Picture } from "./picture.js";

/**
 * For each zone that holds some LEDs: each LED's pixel there, or null for LED n, pixel n. For any
 * other zone, undefined.
 */
export type Spots = readonly (readonly number[] | null | undefined)[];

/** Rows with a pixel for each LED of a segment. */
export interface Room {
  readonly mixed: Int32Array;
  readonly before: Int32Array;
}

/** What `compose` needs of a segment, and tells it. */
export interface Surface {
  readonly index: number;
  readonly spots: Spots;
  readonly encoder: Room;
  /** When what it shows next changes. */
  due: number;
  readonly attend: () => void;
}

/** A picture over `under`: its own pixels where those will do, or else `out`, which may be `under`. */
function paint(under: Int32Array, picture: Picture, at: Spots[0], out: Int32Array): Int32Array {
  if (picture.look.opaque) {
    if (picture.count === 0) return out.fill(picture.color);
    const pixels = picture.pixels;
    if (!at) return pixels;
    let i = out.length;
    while (i--) out[i] = pixels[at[i]];
    return out;
  }
  return overlay(under, picture, at, out);
}

function overlay(under: Int32Array, picture: Picture, at: Spots[0], out: Int32Array): Int32Array {
  const { pixels, color, count, look } = picture;
  const { lighten } = look;
  const opacity = (look.opacity * WHOLE) | 0;
  let over: Color, below: Color;
  for (let i = out.length; i-- > 0;) {
    over = count === 0 ? color : pixels[at ? at[i] : i];
    if (over < 0 || lighten || opacity < WHOLE) {
      below = under[i];
      if (over < 0) over = below;
      else if (lighten) over = over === BLACK ? below : lighter(below, over);
      if (opacity < WHOLE) over = mixWhole(below, over, opacity);
    }
    out[i] = over;
  }
  return out;
}

/** The pixels of `layers`, bottom first. They are lent until the next call. */
export function compose(
  surface: Surface,
  layers: readonly Layer[],
  now: number,
  mix: typeof mixRows = mixRows,
): Int32Array {
  const { mixed, before: spare } = surface.encoder;
  let pixels: Int32Array = mixed.fill(BLACK);
  let due = Infinity;
  let before: Int32Array | undefined;
  for (let i = 0, count = layers.length; i < count; i++) {
    const { picture, fade, zone } = layers[i];
    const at = surface.spots[zone];
    surface.attend();
    if (!fade || now >= fade.end) before = undefined;
    else if (fade.from) {
      if (fade.from.due <= now) fade.from.draw(now);
      before = paint(pixels, fade.from, at, spare);
    } else if (fade.frozen) before = fade.frozen[surface.index];
    else if ((before = pixels) === mixed) {
      spare.set(mixed);
      before = spare;
    }
    if (picture) {
      if (picture.due <= now) picture.draw(now);
      if (picture.due < due) due = picture.due;
      pixels = paint(pixels, picture, at, mixed);
    }
    if (fade && before) {
      mix(before, pixels, (now - fade.start) / (fade.end - fade.start), mixed);
      pixels = mixed;
      due = now + 1;
    }
  }
  surface.due = due;
  return pixels;
}

/** Flattens layers into one segment's pixels. A segment with one plain layer never comes here. */
import { BLACK, type Color } from "../effects/color.js";
import type { Layer } from "./layer.js";
import { lighter, mixRows, mixWhole, WHOLE } from "./mixing.js";
import type { Picture } from "./picture.js";

/** For each zone that holds some LEDs: each LED's pixel there, or undefined for LED n, pixel n. */
export type Spots = readonly (readonly number[] | undefined)[];

/** Rows with a pixel for each LED of a segment. `dark` stays black. */
export interface Room {
  readonly dark: Int32Array;
  readonly mixed: Int32Array;
  readonly before: Int32Array;
}

/** What `compose` needs of a segment, and tells it. */
export interface Surface {
  readonly index: number;
  readonly spots: Spots;
  readonly room: Room;
  /** When what it shows next changes. */
  due: number;
}

/** A picture over `under`: its own pixels where those will do, or else `out`, which may be `under`. */
function paint(under: Int32Array, picture: Picture, at: Spots[0], out: Int32Array): Int32Array {
  const { pixels, color, count, look } = picture;
  if (look.opaque) {
    if (count === 0) return out.fill(color);
    if (!at) return pixels;
  }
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
  const { mixed, before: spare, dark } = surface.room;
  let pixels = dark;
  let due = Infinity;
  for (let i = 0; i < layers.length; i++) {
    const { picture, fade, zone } = layers[i];
    const at = surface.spots[zone];
    let before = fade && now < fade.end ? (fade.frozen?.[surface.index] ?? pixels) : undefined;
    if (before && fade?.from) {
      if (fade.from.due <= now) fade.from.draw(now);
      before = paint(pixels, fade.from, at, spare);
    } else if (before === mixed) {
      spare.set(mixed);
      before = spare;
    }
    if (picture) {
      if (picture.due <= now) picture.draw(now);
      if (picture.due < due) due = picture.due;
      pixels = paint(pixels, picture, at, mixed);
    }
    if (before && fade) {
      mix(before, pixels, (now - fade.start) / (fade.end - fade.start), mixed);
      pixels = mixed;
      due = now + 1;
    }
  }
  surface.due = due;
  return pixels;
}

/**
 * The loops that mix a colour for each pixel. Nothing here allocates.
 *
 * An effect describes its picture in fractions, once a frame. These loops then run on integers and
 * call nothing: the ESP32 has no double unit, and a call of `mix` costs as much as two pixels. So
 * each spells `mix` out, as `from` plus each part's way to `to` times the light. CLEAR counts as
 * black, unless both are CLEAR.
 *
 * On XS a division, a product past 2^31 and Math.abs give a double; shifts and `%` do not. A `for`
 * loop, a declaration inside a loop and destructuring each cost more than what stands here instead.
 */
import { BLACK, type Color } from "./color.js";
import type { Canvas } from "./effect.js";
import { type Hump, LIT } from "./humps.js";

/** The options of an effect that shows one colour over another. */
export interface Inks {
  readonly color: Color;
  readonly background: Color;
}

/** A place on a ramp or a hump runs from 0 to this. `>> 8` makes it one of `LIT` steps. */
const END = LIT << 8;
const HALF_STEP = 128;
const NEVER_AGAIN = 0x7fffffff;

/** From one colour of a list to the next. It is finer, since a gradient must end on its colour. */
const STOP = LIT << 12;

/** These round a product down to its part's place in a colour, and keep its sign. */
export const RED = -1 << 20;
export const GREEN = -1 << 10;

/** 256 times the square root, for matrices of up to 23 by 23. */
const ROOTS = Int16Array.from({ length: 1024 }, (_, square) => Math.round(256 * Math.sqrt(square)));

/** Turns the lights that stand in the pixels from `i` to `end`, 0 to `LIT`, into colours. */
export function shade(pixels: Int32Array, i: number, end: number, inks: Inks): void {
  const color = inks.color;
  const background = inks.background;
  const from = background < 0 && color >= 0 ? BLACK : background;
  const to = color < 0 && background >= 0 ? BLACK : color;
  const red = ((to & RED) - (from & RED)) >> 10;
  const green = ((to >> 10) & 1023) - ((from >> 10) & 1023);
  const blue = (to & 1023) - (from & 1023);
  let light: number;
  for (; i < end; i++) {
    light = pixels[i];
    if (light <= 0) pixels[i] = background;
    else if (light >= LIT) pixels[i] = color;
    else
      pixels[i] = from + ((red * light) & RED) + ((green * light) & GREEN) + ((blue * light) >> 10);
  }
}

/**
 * Paints the first row with a hump, which spans the places from 0 to 1, or with one after another.
 * The first pixel is at the place `start`, and each is `stride` further; neither is above 1.
 */
export function paintHump(
  canvas: Canvas,
  inks: Inks,
  hump: Hump,
  start: number,
  stride: number,
  repeats: boolean,
): void {
  const color = inks.color;
  const background = inks.background;
  const from = background < 0 && color >= 0 ? BLACK : background;
  const to = color < 0 && background >= 0 ? BLACK : color;
  const red = ((to & RED) - (from & RED)) >> 10;
  const green = ((to >> 10) & 1023) - ((from >> 10) & 1023);
  const blue = (to & 1023) - (from & 1023);
  const pixels = canvas.pixels;
  const width = canvas.width;
  const lap = repeats ? END : NEVER_AGAIN;
  const step = (stride * END) | 0;
  let at = ((start * END) | 0) + HALF_STEP;
  let i = 0;
  let light: number;
  do {
    if (at > END) at -= lap;
    if (at > 0) {
      light = hump[at >> 8];
      pixels[i] = from + ((red * light) & RED) + ((green * light) & GREEN) + ((blue * light) >> 10);
    } else pixels[i] = background;
    at += step;
  } while (++i < width);
}

/**
 * Paints the first row with ramps that rise over `length` pixels and break off, one in each `gap`
 * pixels. The first top lies at a `share` of the gap. With `reverse`, all that is from the right.
 */
export function paintRamps(
  canvas: Canvas,
  inks: Inks,
  length: number,
  gap: number,
  share: number,
  reverse: boolean,
): void {
  const color = inks.color;
  const background = inks.background;
  const from = background < 0 && color >= 0 ? BLACK : background;
  const to = color < 0 && background >= 0 ? BLACK : color;
  const red = ((to & RED) - (from & RED)) >> 10;
  const green = ((to >> 10) & 1023) - ((from >> 10) & 1023);
  const blue = (to & 1023) - (from & 1023);
  const pixels = canvas.pixels;
  const onward = reverse ? -1 : 1;
  const end = reverse ? -1 : canvas.width;
  const step = (END / length) | 0;
  const lap = (gap * step) | 0;
  let at = END - ((share * lap) | 0);
  if (at + lap < END + step) at += lap;
  let i = reverse ? canvas.width - 1 : 0;
  let light: number;
  do {
    if (at > END) {
      // The pixel ahead of a top fades in, so that a ramp glides and does not step.
      light = LIT - ((((at - END) << 10) / step) | 0);
      at -= lap;
    } else light = at >> 8;
    pixels[i] =
      light > 0
        ? from + ((red * light) & RED) + ((green * light) & GREEN) + ((blue * light) >> 10)
        : background;
    at += step;
  } while ((i += onward) !== end);
}

/**
 * Paints the zone with a hump, or else a ramp, that spreads from the top of a ring, or the middle of
 * a line or a matrix. The place there is `start`, and at the far end it is `fall` less.
 */
export function paintAround(
  canvas: Canvas,
  inks: Inks,
  start: number,
  fall: number,
  hump?: Hump,
): void {
  const color = inks.color;
  const background = inks.background;
  const from = background < 0 && color >= 0 ? BLACK : background;
  const to = color < 0 && background >= 0 ? BLACK : color;
  const red = ((to & RED) - (from & RED)) >> 10;
  const green = ((to >> 10) & 1023) - ((from >> 10) & 1023);
  const blue = (to & 1023) - (from & 1023);
  const beyond = hump ? background : color;
  const pixels = canvas.pixels;
  const width = canvas.width;
  const ring = canvas.shape === "ring";
  // These count half pixels from the middle, which may lie between two.
  const last = canvas.around ?? width;
  let y = canvas.height - 1;
  const step = ((fall * END) / (y ? Math.sqrt(width * width + y * y) : last)) | 0;
  const middle = ((start * END) | 0) + HALF_STEP;
  let at: number, light: number, square: number;
  for (let row = 0; y >= 0; row += width, y -= 2) {
    // A ring's top has no twin, nor has any pixel of a mirrored one: those writes miss the array.
    let twin = ring ? last : row + ((width - 1) >> 1);
    let i = ring ? 0 : row + (width >> 1);
    let x = ring || width & 1 ? 0 : 1;
    do {
      if (y) {
        square = x * x + y * y;
        at = middle - (((square < 1024 ? ROOTS[square] : 256 * Math.sqrt(square)) * step) >> 8);
      } else at = middle - x * step;
      if (at >= END) pixels[twin--] = pixels[i++] = beyond;
      else if (at < 256) pixels[twin--] = pixels[i++] = background;
      else {
        light = hump ? hump[at >> 8] : at >> 8;
        pixels[twin--] = pixels[i++] =
          from + ((red * light) & RED) + ((green * light) & GREEN) + ((blue * light) >> 10);
      }
    } while ((x += 2) <= last);
    if (y) pixels.copyWithin(canvas.count - width - row, row, row + width);
  }
}

/**
 * Paints the pixels from `i` to `end` with a loop of colours, blended. The first pixel is at
 * `start`, counted in colours, and each is `stride` further.
 */
export function paintColors(
  pixels: Int32Array,
  i: number,
  end: number,
  colors: Int32Array,
  start: number,
  stride: number,
): void {
  const count = colors.length;
  // Rounded up, so that no pixel is left just short of its colour.
  const step = ((stride * STOP) | 0) + 1;
  let at = ((start * STOP) | 0) + 1;
  let index: number,
    from: Color,
    to: Color,
    red: number,
    green: number,
    blue: number,
    light: number;
  while (i < end) {
    index = at >> 22;
    from = colors[index % count];
    to = colors[(index + 1) % count];
    if ((from ^ to) < 0) {
      if (from < 0) from = BLACK;
      else to = BLACK;
    }
    red = ((to & RED) - (from & RED)) >> 10;
    green = ((to >> 10) & 1023) - ((from >> 10) & 1023);
    blue = (to & 1023) - (from & 1023);
    do {
      light = (at >> 12) & 1023;
      pixels[i] = from + ((red * light) & RED) + ((green * light) & GREEN) + ((blue * light) >> 10);
    } while (++i < end && (at += step) >> 22 === index);
  }
}

/**
 * The loops that mix a colour for each pixel. Nothing here allocates.
 *
 * Effects describe a picture in fractions, once a frame; these loops then run on integers and call
 * nothing, since the ESP32 has no double unit and a call costs as much as a pixel. That is why each
 * spells out `mix`: `base`, plus each part's way to the other colour times the light. On XS a
 * division, a product past 2^31 and Math.abs all give a double; shifts, `%` and Math.floor do not.
 */
import { BLACK, CLEAR, type Color } from "./color.js";
import { type Hump, LIT } from "./humps.js";
import type { Surface } from "./shapes.js";

/** The options of an effect that shows one colour over another. */
export interface Inks {
  readonly color: Color;
  readonly background: Color;
}

/** A place on a ramp or a hump runs from 0 to this. `>> 12` makes it one of `LIT` steps. */
const END = LIT << 12;
const HALF_STEP = 1 << 11;

/** These round a product down to its part's place in a colour, and keep its sign. */
const RED = -1 << 20;
const GREEN = -1 << 10;

/** 256 times the square root, for matrices of up to 23 by 23. */
const ROOTS = Int16Array.from({ length: 1024 }, (_, square) => Math.round(256 * Math.sqrt(square)));

/** Turns the lights that stand in the pixels from `first` to `end`, 0 to `LIT`, into colours. */
export function shade(pixels: Int32Array, first: number, end: number, inks: Inks): void {
  const { color, background } = inks;
  const to = color < 0 ? BLACK : color;
  const from = background < 0 ? BLACK : background;
  const base = (color & background) < 0 ? CLEAR : from;
  const red = ((to >> 20) - (from >> 20)) << 10;
  const green = ((to >> 10) & 1023) - ((from >> 10) & 1023);
  const blue = (to & 1023) - (from & 1023);
  for (let i = first; i < end; i++) {
    const light = pixels[i];
    if (light <= 0) pixels[i] = background;
    else if (light >= LIT) pixels[i] = color;
    else
      pixels[i] = base + ((red * light) & RED) + ((green * light) & GREEN) + ((blue * light) >> 10);
  }
}

/**
 * Paints the first row with a hump, or else with a ramp from dark to full, which spans the places
 * from 0 to 1. The first pixel is at the place `start`, and each is `stride` further. A place past
 * 1 goes back by `lap`, and one below 0 is dark. With `reverse`, the first pixel is the row's last.
 */
export function paintAlong(
  { pixels, width }: Surface,
  { color, background }: Inks,
  start: number,
  stride: number,
  lap: number,
  reverse: boolean,
  hump?: Hump,
): void {
  const to = color < 0 ? BLACK : color;
  const from = background < 0 ? BLACK : background;
  const base = (color & background) < 0 ? CLEAR : from;
  const red = ((to >> 20) - (from >> 20)) << 10;
  const green = ((to >> 10) & 1023) - ((from >> 10) & 1023);
  const blue = (to & 1023) - (from & 1023);
  // Rounded so that a ramp never breaks off a pixel early.
  const step = Math.floor(stride * END);
  const back = Math.ceil(lap * END);
  let at = Math.floor(start * END) + (hump ? HALF_STEP : 0);
  const onward = reverse ? -1 : 1;
  const end = reverse ? -1 : width;
  for (let i = reverse ? width - 1 : 0; i !== end; i += onward, at += step) {
    if (at > END) at -= back;
    if (at > 0) {
      const light = hump ? hump[at >> 12] : at >> 12;
      pixels[i] = base + ((red * light) & RED) + ((green * light) & GREEN) + ((blue * light) >> 10);
    } else pixels[i] = background;
  }
}

/**
 * Paints the zone with a hump or a ramp that spreads from the top of a ring, or the middle of a line
 * or a matrix. The place there is `start`, and at the far end it is `fall` less.
 */
export function paintAround(
  { pixels, count, shape, width, height, around = width }: Surface,
  { color, background }: Inks,
  start: number,
  fall: number,
  hump?: Hump,
): void {
  const to = color < 0 ? BLACK : color;
  const from = background < 0 ? BLACK : background;
  const base = (color & background) < 0 ? CLEAR : from;
  const red = ((to >> 20) - (from >> 20)) << 10;
  const green = ((to >> 10) & 1023) - ((from >> 10) & 1023);
  const blue = (to & 1023) - (from & 1023);
  const beyond = hump ? background : color;
  const ring = shape === "ring";
  // x, y and this count half pixels, since the middle may lie between two.
  const farthest = height > 1 ? Math.sqrt(width * width + (height - 1) * (height - 1)) : around;
  const step = ((fall * END) / farthest) | 0;
  const fineStep = (step + 128) >> 8;
  const middle = ((start * END) | 0) + HALF_STEP;
  for (let row = 0, y = height - 1; y >= 0; row += width, y -= 2) {
    // A ring's top has no twin, nor has any pixel of a mirrored one: those writes miss the array.
    let twin = ring ? around : row + ((width - 1) >> 1);
    let i = ring ? 0 : row + (width >> 1);
    for (let x = ring ? 0 : ~width & 1; x <= around; x += 2) {
      let at = middle - x * step;
      if (y) {
        const square = x * x + y * y;
        at = middle - (square < 1024 ? ROOTS[square] : (256 * Math.sqrt(square)) | 0) * fineStep;
      }
      let pixel = background;
      if (at >= END) pixel = beyond;
      else if (at >> 12 > 0) {
        const light = hump ? hump[at >> 12] : at >> 12;
        pixel = base + ((red * light) & RED) + ((green * light) & GREEN) + ((blue * light) >> 10);
      }
      pixels[twin--] = pixels[i++] = pixel;
    }
    if (y) pixels.copyWithin(count - width - row, row, row + width);
  }
}

/**
 * Paints the pixels from `first` to `end` with a loop of colours, blended. The first pixel is at
 * `start`, counted in colours, and each is `stride` further.
 */
export function paintColors(
  pixels: Int32Array,
  first: number,
  end: number,
  colors: Int32Array,
  start: number,
  stride: number,
): void {
  const count = colors.length;
  // Rounded up, so that no pixel is left just short of its colour.
  const step = Math.ceil(stride * END);
  let at = Math.ceil(start * END);
  for (let i = first; i < end;) {
    const index = at >> 22;
    const one = colors[index % count];
    const next = colors[(index + 1) % count];
    const to = next < 0 ? BLACK : next;
    const from = one < 0 ? BLACK : one;
    const base = (one & next) < 0 ? CLEAR : from;
    const red = ((to >> 20) - (from >> 20)) << 10;
    const green = ((to >> 10) & 1023) - ((from >> 10) & 1023);
    const blue = (to & 1023) - (from & 1023);
    do {
      const light = (at >> 12) & 1023;
      pixels[i] = base + ((red * light) & RED) + ((green * light) & GREEN) + ((blue * light) >> 10);
      at += step;
    } while (++i < end && at >> 22 === index);
  }
}

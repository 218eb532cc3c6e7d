/**
 * The ovals of an eye on a matrix. Each column is covered from a top to a bottom, and each pixel is
 * lit by the share of it that this covers. As in paint.ts, the loops keep to integers: places and
 * sizes count 256ths of a pixel.
 */
import { BLACK, type Color } from "./color.js";
import type { Canvas } from "./effect.js";
import type { Pose } from "./eye-poses.js";
import { LIT } from "./humps.js";
import { GREEN, type Inks, RED } from "./paint.js";

/** A circle has 2. A little squarer fills the corners of a small grid better. */
const SQUARENESS = 2.4;

/** From an oval's middle to its side, half its height. Both are in 256ths. */
const OVAL = Int16Array.from({ length: 258 }, (_, x) =>
  Math.round(256 * Math.max(0, 1 - (x / 256) ** SQUARENESS) ** (1 / SQUARENESS)),
);

/** The middle of the row on which the lids meet, a little below that of the zone. */
export function shutLine(height: number): number {
  return (((5 * height) >> 3) << 8) + 128;
}

/**
 * Paints the zone with the white of an eye: an oval round `x` and `y`, cut by the pose's lids. As
 * `open` falls from 256 to 0, it is pressed to a line.
 */
export function paintWhite(
  canvas: Canvas,
  inks: Inks,
  pose: Pose,
  x: number,
  y: number,
  halfX: number,
  halfY: number,
  open: number,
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
  const flipped = canvas.flipped;
  const floor = canvas.height << 8;
  // The lids rest between two rows, where they are sharp.
  const upper = y - halfY + ((((pose.upper + 1) * halfY + 128) >> 8) << 8);
  const cheek = y - halfY + ((((pose.cheek + 1) * halfY + 128) >> 8) << 8);
  const arch = (pose.arch * halfY) | 0;
  const cheekArch = (pose.cheekArch * halfY) | 0;
  const slant = (pose.slant * halfY) | 0;
  const side = canvas.side;
  // A single row has no line to shut to, so it dims.
  const slit = floor > 256 ? 128 : 32;
  const shutTop = (shutLine(canvas.height) - slit) * (256 - open);
  const shutBottom = shutTop + 2 * slit * (256 - open);
  const end = x + halfX < width << 8 ? x + halfX : width << 8;
  const scale = (0x800000 / halfX) | 0;
  const middle = 2 * x * scale - 0x8000;
  let right: number, at: number, half: number, lid: number, top: number, bottom: number;
  let rest: number, cover: number, i: number, light: number, inner: Color;
  pixels.fill(background);
  for (let left = x > halfX ? x - halfX : 0; left < end; left = right) {
    if ((right = (left | 255) + 1) > end) right = end;
    // From -256 to 256 across the oval.
    at = ((left + right) * scale - middle) >> 16;
    top = y - (half = (OVAL[at < 0 ? -at : at] * halfY) >> 8);
    bottom = y + half;
    // An eye without a side has its nose in the middle.
    lid = upper - ((slant * (side ? side * at : 2 * (at < 0 ? -at : at) - 192)) >> 8);
    if (arch) {
      lid += (arch * (at = (at * at) >> 8)) >> 8;
      if (bottom > (half = cheek + ((cheekArch * at) >> 8))) bottom = half;
    }
    if (top < lid) top = lid < bottom ? lid : bottom;
    if (open < 256) {
      top = (shutTop + top * open) >> 8;
      bottom = (shutBottom + bottom * open) >> 8;
    }
    if (top < 0) top = 0;
    if (bottom > floor) bottom = floor;
    if (bottom <= top) continue;

    // The column's first pixel, those that it covers from top to bottom, and its last.
    i = (top >> 8) * width + (flipped ? width - 1 - (left >> 8) : left >> 8);
    if ((rest = bottom - (top | 255) - 1) < 0) rest = 0;
    if ((light = ((bottom - rest - top) * (cover = right - left)) >> 6)) {
      pixels[i] =
        light === LIT
          ? color
          : from + ((red * light) & RED) + ((green * light) & GREEN) + ((blue * light) >> 10);
    }
    inner =
      (light = cover << 2) === LIT
        ? color
        : from + ((red * light) & RED) + ((green * light) & GREEN) + ((blue * light) >> 10);
    while ((rest -= 256) >= 0) pixels[(i += width)] = inner;
    if ((light = ((rest + 256) * cover) >> 6)) {
      pixels[i + width] =
        from + ((red * light) & RED) + ((green * light) & GREEN) + ((blue * light) >> 10);
    }
  }
}

/** Lays an oval over what is there, with a `strength` of up to 256. */
export function paintOval(
  canvas: Canvas,
  color: Color,
  x: number,
  y: number,
  halfX: number,
  halfY: number,
  strength: number,
): void {
  if (halfX <= 0 || halfY <= 0 || strength <= 0) return;
  const to = color < 0 ? BLACK : color;
  const red = to >> 20;
  const green = (to >> 10) & 1023;
  const blue = to & 1023;
  const pixels = canvas.pixels;
  const width = canvas.width;
  const flipped = canvas.flipped;
  const end = x + halfX < width << 8 ? x + halfX : width << 8;
  const scale = (0x800000 / halfX) | 0;
  let right: number, out: number, half: number, top: number, bottom: number, below: number;
  let cover: number, i: number, light: number, under: Color;
  for (let left = x > halfX ? x - halfX : 0; left < end; left = right) {
    if ((right = (left | 255) + 1) > end) right = end;
    out = ((left + right - 2 * x) * scale + 0x8000) >> 16;
    half = (OVAL[out < 0 ? -out : out] * halfY) >> 8;
    top = y > half ? y - half : 0;
    bottom = y + half;
    cover = ((right - left) * strength) >> 8;
    i = (top >> 8) * width + (flipped ? width - 1 - (left >> 8) : left >> 8);
    for (; top < bottom; top = below, i += width) {
      if ((below = (top | 255) + 1) > bottom) below = bottom;
      if ((light = ((below - top) * cover) >> 6) === LIT) pixels[i] = color;
      else if (light && (under = pixels[i]) !== color) {
        if (under < 0) under = BLACK;
        pixels[i] =
          under +
          ((((red - (under >> 20)) * light) >> 10) << 20) +
          (((green - ((under >> 10) & 1023)) * light) & GREEN) +
          (((blue - (under & 1023)) * light) >> 10);
      }
    }
  }
}

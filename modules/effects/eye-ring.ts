/** An eye on a ring: its rim, between the lids, and brightest on the side to which it looks. */
import type { Canvas } from "./effect.js";
import type { EyeInks, Pose } from "./eye-poses.js";
import { ARCH, LIT } from "./humps.js";
import { shade } from "./paint.js";

/** Where the lids meet, and half of what is left between them, in `LIT`ths of the radius. */
const SHUT_AT = LIT >> 3;
const SLIT = LIT >> 2;

/** Of a whole turn in `2 * LIT` steps. */
function sine(at: number): number {
  return at & LIT ? -ARCH[at & (LIT - 1)] : ARCH[at & (LIT - 1)];
}

/** The gaze is from -1 to 1 each way. */
export function paintEyeRing(
  canvas: Canvas,
  inks: EyeInks,
  pose: Pose,
  gazeX: number,
  gazeY: number,
  open: number,
): void {
  const pixels = canvas.pixels;
  const count = canvas.count;
  const flipped = canvas.flipped;
  const step = ((LIT << 13) / (canvas.around ?? count)) | 0;
  const upper = (SHUT_AT - SLIT + (pose.ringUpper * LIT - SHUT_AT + SLIT) * open) | 0;
  const lower = (SHUT_AT + SLIT + (pose.ringLower * LIT - SHUT_AT - SLIT) * open) | 0;
  const slant = (1.3 * pose.slant * open * LIT) | 0;
  const nose = 0 - (canvas.side ?? 0);
  const towardsX = (gazeX * 360) | 0;
  const towardsY = (gazeY * 360) | 0;
  const far = Math.sqrt(towardsX * towardsX + towardsY * towardsY) | 0;
  let x: number, y: number, light: number, lid: number;
  for (let i = 0, at = 1 << 11; i < count; i++, at += step) {
    x = flipped ? -sine(at >> 12) : sine(at >> 12);
    y = -sine((at >> 12) + (LIT >> 1));
    lid = upper + ((slant * (nose ? nose * x : (LIT >> 1) - (x < 0 ? -x : x))) >> 10);
    light = 3 * (y - lid < lower - y ? y - lid : lower - y) + (LIT >> 1);
    if (light > LIT) light = LIT;
    pixels[i] = light > 0 ? (light * (LIT - far + ((x * towardsX + y * towardsY) >> 10))) >> 10 : 0;
  }
  shade(pixels, 0, count, inks);
  if (canvas.upward) pixels.reverse();
}

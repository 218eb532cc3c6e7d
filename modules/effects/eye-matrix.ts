/**
 * An eye on a matrix or a line. Each column is lit from a top to a bottom, less the pupil, and each
 * pixel by the share of it that this covers. As in paint.ts, the loops keep to integers and call
 * nothing: places count 256ths of a pixel.
 */
import { BLACK } from "./color.js";
import type { Canvas } from "./effect.js";
import type { EyeInks, Pose } from "./eye-poses.js";
import { GREEN, RED } from "./paint.js";

/** From an oval's middle to its side, half its height in 256ths. It is a little squarer than round. */
const OVAL = Int16Array.from({ length: 258 }, (_, x) =>
  Math.round(256 * Math.max(0, 1 - (x / 256) ** 2.4) ** (1 / 2.4)),
);

/** An eye that is smaller than this either way has no room for a pupil. */
const LEAST_FOR_PUPIL = 4;

/** The whole number next to `size` that can be centred in `room` pixels with sharp edges. */
function fit(size: number, room: number): number {
  const margin = ((room - size + 1) / 2) | 0;
  return margin <= 0 ? room : 2 * margin < room ? room - 2 * margin : 2 - (room & 1);
}

/** The gaze is from -1 to 1 each way. */
export function paintEyeMatrix(
  canvas: Canvas,
  inks: EyeInks,
  pose: Pose,
  gazeX: number,
  gazeY: number,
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
  const height = canvas.height;
  const flipped = canvas.flipped;
  const across = canvas.across ?? width;

  // The oval. It follows the gaze as far as the zone lets it, and without a pupil a little further.
  const wide = fit(height > 1 ? pose.aspect * height : 0.6 * across, across);
  const tall = height > 1.4 * across ? fit(1.4 * across, height) : height;
  const size = wide < LEAST_FOR_PUPIL || tall < LEAST_FOR_PUPIL ? 0 : pose.pupil * inks.pupil;
  const halfX = wide << 7;
  const halfY = tall << 7;
  const spare = (across - wide) << 7;
  const middleX = (across << 7) + ((gazeX * (size || spare > 255 ? spare : halfX >> 2)) | 0);
  const middleY = (height << 7) + (size ? 0 : (gazeY * (halfY >> 2)) | 0);

  // The pupil. At the end of its way, it touches the rim.
  const usual = pose.pupil * (wide < tall ? wide : tall);
  const pupilHalfX = size && (fit(usual, across) * inks.pupil * 128) | 0;
  const pupilHalfY = size && (fit(usual, height) * inks.pupil * 128) | 0;
  const wayX = halfX - pupilHalfX - 256;
  const wayY = halfY - pupilHalfY - 256;
  const rest = ((pose.pupilAt * halfY + 128) >> 8) << 8;
  const pupilX = middleX + (wayX > 0 ? (gazeX * wayX) | 0 : 0);
  const pupilY = middleY + rest + (wayY > 0 ? (gazeY * (gazeY > 0 ? wayY - rest : wayY)) | 0 : 0);

  // The lids. They shut on one row below the middle, which the pupil does not break.
  const upper = middleY + (((pose.upper * halfY + 128) >> 8) << 8);
  const lower = middleY + (((pose.lower * halfY + 128) >> 8) << 8);
  const upperBend = (pose.upperBend * halfY) | 0;
  const lowerBend = (pose.lowerBend * halfY) | 0;
  const slant = (pose.slant * halfY) | 0;
  const nose = 0 - (canvas.side ?? 0);
  const shutTop = height > 1 ? ((0.62 * height) | 0) << 8 : 96;
  const shutBottom = height > 1 ? shutTop + 256 : 160;
  const opening = (open * 256) | 0;
  const depth = opening > 128 ? 256 : opening > 64 ? (opening - 64) << 2 : 0;

  const leftmost = middleX - halfX;
  const rightmost = middleX + halfX < width << 8 ? middleX + halfX : width << 8;
  const scale = (0x800000 / halfX) | 0;
  const pupilScale = pupilHalfX && (0x800000 / pupilHalfX) | 0;
  const pupilLeft = pupilX - pupilHalfX;
  const pupilRight = pupilX + pupilHalfX;
  let left = leftmost > 0 ? leftmost : 0;
  let right: number, at: number, out: number, half: number, lid: number, top: number;
  let bottom: number, cover: number, hole: number, holeTop: number, holeBottom: number;
  let y: number, below: number, i: number, light: number;
  pixels.fill(background);
  for (; left < rightmost; left = right) {
    if ((right = (left | 255) + 1) > rightmost) right = rightmost;
    cover = right - left;
    // `at` is from -256 to 256 across the oval, and `out` is the same from its middle outwards.
    at = ((left + right - 2 * middleX) * scale + 0x8000) >> 16;
    out = at < 0 ? -at : at;
    half = (OVAL[out] * halfY) >> 8;
    // An eye without a side has its nose in the middle.
    lid = upper + ((slant * (nose ? nose * at : 160 - 2 * out)) >> 8);
    if ((top = middleY - half) < (lid += (upperBend * ((out * out) >> 8)) >> 8)) top = lid;
    if ((bottom = middleY + half) > (lid = lower + ((lowerBend * ((out * out) >> 8)) >> 8))) {
      bottom = lid;
    }
    if (bottom < top) bottom = top;
    if ((top = shutTop + (((top - shutTop) * opening) >> 8)) < 0) top = 0;
    if ((bottom = shutBottom + (((bottom - shutBottom) * opening) >> 8)) > height << 8) {
      bottom = height << 8;
    }

    holeTop = left > pupilLeft ? left : pupilLeft;
    holeBottom = right < pupilRight ? right : pupilRight;
    if ((hole = holeBottom - holeTop) > 0) {
      at = ((holeTop + holeBottom - 2 * pupilX) * pupilScale + 0x8000) >> 16;
      half = (OVAL[at < 0 ? -at : at] * pupilHalfY) >> 8;
      hole = (hole * depth) >> 8;
      if ((holeTop = pupilY - half) < top) holeTop = top;
      if ((holeBottom = pupilY + half) > bottom) holeBottom = bottom;
    } else holeBottom = 0;

    i = (top >> 8) * width + (flipped ? width - 1 - (left >> 8) : left >> 8);
    for (y = top; y < bottom; y = below, i += width) {
      if ((below = (y | 255) + 1) > bottom) below = bottom;
      light = (below - y) * cover;
      if (y < holeBottom && below > holeTop) {
        light -= ((below < holeBottom ? below : holeBottom) - (y > holeTop ? y : holeTop)) * hole;
      }
      if ((light >>= 6) === 1024) pixels[i] = color;
      else if (light > 0) {
        pixels[i] =
          from + ((red * light) & RED) + ((green * light) & GREEN) + ((blue * light) >> 10);
      }
    }
  }
}

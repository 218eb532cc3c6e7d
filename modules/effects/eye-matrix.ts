/** Where the parts of an eye lie on a matrix or a line, in 256ths of a pixel. */
import type { Canvas } from "./effect.js";
import { paintOval, paintWhite, shutLine } from "./eye-ovals.js";
import type { EyeInks, Pose } from "./eye-poses.js";

const PIXEL = 256;

/** An eye that has fewer pixels than this either way has no room for a pupil. */
const LEAST_FOR_PUPIL = 5;

/** The whole number next to `size` that can be centred in `room` pixels with sharp edges. */
function fit(size: number, room: number): number {
  const margin = ((room - size + 1) / 2) | 0;
  return margin <= 0 ? room : 2 * margin < room ? room - 2 * margin : 2 - (room & 1);
}

/** A pupil rests on whole pixels, and the gaze takes it as near to the rim as one pixel. */
function pupilOffset(rest: number, gaze: number, half: number, pupilHalf: number): number {
  const way = half - pupilHalf - PIXEL;
  if (way <= 0) return 0;
  const offset = (((rest * half + 128) >> 8) << 8) + ((gaze * way) | 0);
  return offset > way ? way : offset < -way ? -way : offset;
}

/** The gaze is from -1 to 1 each way. */
export function paintEyeMatrix(
  canvas: Canvas,
  inks: EyeInks,
  pose: Pose,
  gazeX: number,
  gazeY: number,
  openness: number,
): void {
  const height = canvas.height;
  const across = canvas.across ?? canvas.width;
  // A zone that is hardly wider than the eye has no pixel to spare.
  const wanted = height > 1 ? pose.aspect * height : 0.6 * across;
  const wide = height > 1 && wanted > across - 3 ? across : fit(wanted, across);
  const tall = 2 * height > 3 * across ? fit(1.5 * across, height) : height;
  const least = wide < tall ? wide : tall;
  const hasPupil = least >= LEAST_FOR_PUPIL && pose.pupil > 0 && inks.pupil > 0;
  const halfX = wide << 7;
  const halfY = tall << 7;
  const open = (openness * 256) | 0;

  // The eye follows the gaze as far as the zone lets it, and without a pupil even off the zone.
  const spare = (across - wide) << 7;
  const x = (across << 7) + ((gazeX * (hasPupil || spare >= PIXEL ? spare : halfX >> 2)) | 0);
  const y = (height << 7) + (hasPupil ? 0 : (gazeY * (halfY >> 2)) | 0);
  paintWhite(canvas, inks, pose, x, y, halfX, halfY, open);
  if (!hasPupil) return;

  const usual = pose.pupil * least;
  const factor = (inks.pupil * 128) | 0;
  const pupilHalfX = fit(usual, across) * factor;
  const pupilHalfY = (across ^ height) & 1 ? fit(usual, height) * factor : pupilHalfX;
  const restX = pose.pupilOut * (canvas.side ?? 0);
  const pupilX = x + pupilOffset(restX, gazeX * pose.reach, halfX, pupilHalfX);
  const openY = y + pupilOffset(pose.pupilDown, gazeY * pose.reach, halfY, pupilHalfY);

  // The pupil sinks with the lids, and fades before they meet, so that a shut eye is a whole line.
  const shut = shutLine(height);
  const pupilY = shut + (((openY - shut) * open) >> 8);
  const strength = open > 160 ? 256 : (open - 96) << 2;
  if (pose.hollow) {
    const middle = shut + (((y - shut) * open) >> 8);
    const inside = (((halfY - 128) * open) >> 8) - 128;
    paintOval(canvas, inks.background, x, middle, halfX - PIXEL, inside, 256);
  }
  const ink = pose.hollow ? inks.color : inks.background;
  paintOval(canvas, ink, pupilX, pupilY, pupilHalfX, pupilHalfY, strength);
}

/** The CIE 1931 lightness curve: from a level as the eye sees it to the light that makes it. */
import { type Color, FULL } from "../effects/color.js";

/** The share of full light for a level of 10 bits. */
export function lightOf(level: number): number {
  const lightness = (level < FULL ? level : FULL) * (100 / FULL);
  const root = (lightness + 16) / 116;
  return lightness <= 8 ? lightness / 903.3 : root * root * root;
}

/**
 * For each level, the square root of its light, from 0 to 2047. It goes on past 10 bits, for an
 * effect that draws what is no colour. `| 0` has XS keep integers.
 */
export const ROOTS: readonly number[] = Object.freeze(
  Array.from({ length: 2048 }, (_, level) => Math.min(2047, 2048 * Math.sqrt(lightOf(level))) | 0),
);

function dimLevel(level: number, share: number): number {
  if (level === 0) return 0;
  const light = lightOf(level) * share;
  const lightness = light <= 8 / 903.3 ? light * 903.3 : 116 * Math.cbrt(light) - 16;
  return Math.round((lightness * FULL) / 100);
}

/** The colour that gives `share` of this one's light, as a chip's own ramp does. */
export function dimLight(color: Color, share: number): Color {
  return (
    (dimLevel(color >> 20, share) << 20) |
    (dimLevel((color >> 10) & 1023, share) << 10) |
    dimLevel(color & 1023, share)
  );
}

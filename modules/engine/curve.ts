/** The CIE 1931 lightness curve: from a level as the eye sees it to the light that makes it. */
import { type Color, FULL } from "../effects/color.js";

/** Full light. With 17 bits the darkest 8-bit level is 57, and a 14-bit gain still fits 31. */
export const LIGHT_BITS = 17;
const FULL_LIGHT = 1 << LIGHT_BITS;

function lightOf(level: number): number {
  const lightness = (100 * Math.min(level, FULL)) / FULL;
  const root = (lightness + 16) / 116;
  return Math.round(FULL_LIGHT * (lightness <= 8 ? lightness / 903.3 : root * root * root));
}

/** Light for each 10-bit level. `| 0` has XS keep it as an integer. */
export const CURVE: readonly number[] = Object.freeze(
  Array.from({ length: 1024 }, (_, level) => lightOf(level) | 0),
);

function dimLevel(level: number, share: number): number {
  const light = (CURVE[level] * share) / FULL_LIGHT;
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

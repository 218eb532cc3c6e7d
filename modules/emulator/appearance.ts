/** How an LED looks on a screen, worked back from its currents. */
import type { Strip } from "../base/board.js";

/** CIE 1931 lightness, 0 to 1, of a share of full light. */
function lightness(light: number): number {
  if (light >= 1) return 1;
  return light > 0.008856 ? 1.16 * Math.cbrt(light) - 0.16 : 9.033 * light;
}

/** The share of full light that an 8-bit level stands for: the inverse of `lightness`. */
function lightOf(level: number): number {
  const share = level / 255;
  return share > 0.08 ? ((share + 0.16) / 1.16) ** 3 : share / 9.033;
}

/** The most that one die of an LED may take, in mA at the peak. */
export function ratingOf({ rating, ratings }: Strip, color: number): number {
  return ratings?.[color] ?? rating;
}

function pack(red: number, green: number, blue: number): number {
  return (Math.round(red) << 16) | (Math.round(green) << 8) | Math.round(blue);
}

/**
 * 0xRRGGBB for the average currents of one LED of `strip`, on a chip of this `duty`. The curve is
 * the inverse of the engine's, so a colour that no limit has dimmed looks as it was asked for.
 */
export function appearance(strip: Strip, currents: readonly number[], duty: number): number {
  const [red, green, blue, white = 0] = currents.map(
    (current, color) => current && current / (ratingOf(strip, color) * strip.balance[color] * duty),
  );
  if (strip.type === "single") {
    const { tint } = strip;
    const level = lightness(red);
    return pack((tint >> 16) * level, ((tint >> 8) & 0xff) * level, (tint & 0xff) * level);
  }
  const { white: tint = 0xffffff } = strip;
  const shown = (light: number, shift: number): number =>
    255 * lightness(light + (white && white * lightOf((tint >> shift) & 0xff)));
  return pack(shown(red, 16), shown(green, 8), shown(blue, 0));
}

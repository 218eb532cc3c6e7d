/** The white of a colour temperature. */
import { type Color, rgb } from "./color.js";

export const LOWEST_KELVIN = 1000;
export const HIGHEST_KELVIN = 40_000;

/** The 8-bit level that gives this share of full light, by CIE 1931. */
function levelOf(light: number): number {
  const lightness = light > 8 / 903.3 ? 116 * Math.cbrt(light) - 16 : 903.3 * Math.max(0, light);
  return Math.round(2.55 * lightness);
}

/** A black body's colour, as bright as it can be, on LEDs whose white is balanced to daylight. */
export function fromKelvin(kelvin: number): Color {
  // Krystek's approximation of the Planckian locus, in CIE 1960 coordinates.
  const t = kelvin / 1000;
  const u = (0.860118 + t * (0.154118 + t * 0.128641)) / (1 + t * (0.84242 + t * 0.708145));
  const v = (0.317399 + t * (0.042281 + t * 0.042048)) / (1 + t * (-0.028974 + t * 0.161456));
  // To CIE XYZ with a Y of 1, and on to the primaries of sRGB.
  const x = (1.5 * u) / v;
  const z = (2 - 0.5 * u - 5 * v) / v;
  const red = 3.2406 * x - 1.5372 - 0.4986 * z;
  const green = -0.9689 * x + 1.8758 + 0.0415 * z;
  const blue = 0.0557 * x - 0.204 + 1.057 * z;
  const most = Math.max(red, green, blue);
  return rgb(levelOf(red / most), levelOf(green / most), levelOf(blue / most));
}

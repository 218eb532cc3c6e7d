/** Mixes colours that are not CLEAR, in 32-bit integers: the ESP32 has no unit for doubles. */
import type { Color } from "../effects/color.js";

/** All of the second colour, as an amount. */
export const WHOLE = 1024;

const RED = 0x3ff00000;
const GREEN = 0xffc00;
const BLUE = 0x3ff;

export function mixWhole(a: Color, b: Color, more: number): Color {
  const less = WHOLE - more;
  return (
    ((((a >> 20) * less + (b >> 20) * more) << 10) & RED) |
    ((((a & GREEN) * less + (b & GREEN) * more) >> 10) & GREEN) |
    (((a & BLUE) * less + (b & BLUE) * more) >> 10)
  );
}

/** The lighter of each of the three parts. */
export function lighter(a: Color, b: Color): Color {
  return (
    ((a > b ? a : b) & RED) |
    (((a & GREEN) > (b & GREEN) ? a : b) & GREEN) |
    (((a & BLUE) > (b & BLUE) ? a : b) & BLUE)
  );
}

/** From `from` at `amount` 0 to `to` at 1. `out` may be either. */
export function mixRows(from: Int32Array, to: Int32Array, amount: number, out: Int32Array): void {
  const more = (amount * WHOLE) | 0;
  const less = WHOLE - more;
  let a: Color, b: Color;
  let i = out.length;
  // `mixWhole` written out, since a call for each pixel would cost a quarter more.
  do {
    out[--i] =
      (((((a = from[i]) >> 20) * less + ((b = to[i]) >> 20) * more) << 10) & 0x3ff00000) |
      ((((a & 0xffc00) * less + (b & 0xffc00) * more) >> 10) & 0xffc00) |
      (((a & 0x3ff) * less + (b & 0x3ff) * more) >> 10);
  } while (i);
}

function onward(a: number, b: number, more: number): number {
  return a > b ? a + (((b - a) * more) >> 10) : a - (((a - b) * more) >> 10);
}

/**
 * The same, rounded towards `to`. A fade that is interrupted again and again goes on from this, so
 * it gains at least one level each time, and arrives.
 */
export function mixOnward(from: Int32Array, to: Int32Array, amount: number, out: Int32Array): void {
  const more = Math.ceil(amount * WHOLE);
  for (let i = out.length; i-- > 0;) {
    const a = from[i];
    const b = to[i];
    out[i] =
      (onward(a >> 20, b >> 20, more) << 20) |
      (onward((a >> 10) & BLUE, (b >> 10) & BLUE, more) << 10) |
      onward(a & BLUE, b & BLUE, more);
  }
}

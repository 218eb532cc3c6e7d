/**
 * A colour in one number: red, green and blue, 10 bits each, in lightness as the eye sees it. The
 * 8-bit level n is 4n; the two further bits keep slow, dark fades moving.
 */
export type Color = number;

/** The top level of one of a colour's three parts. */
export const FULL = 1020;
export const BLACK: Color = 0;
/** No colour: what lies under the pixel shows. Black, unlike this, is opaque. */
export const CLEAR: Color = -1;

const RED_AND_BLUE = 0x3ff003ff;
const GREEN = 0xffc00;

/** From levels of 0 to 255, which may have fractions. */
export function rgb(red: number, green: number, blue: number): Color {
  return ((red * 4) << 20) | ((green * 4) << 10) | (blue * 4);
}

/** From 0xRRGGBB. */
export function fromHex(hex: number): Color {
  return ((hex & 0xff0000) << 6) | ((hex & 0xff00) << 4) | ((hex & 0xff) << 2);
}

/**
 * `from` at `amount` 0, `to` at 1. CLEAR counts as black, except at its own end. Red and blue lie
 * 10 bits apart, so one product scales both.
 */
export function mix(from: Color, to: Color, amount: number): Color {
  if (amount <= 0) return from;
  if (amount >= 1) return to;
  if (from < 0) {
    if (to < 0) return CLEAR;
    from = BLACK;
  } else if (to < 0) to = BLACK;
  const more = (amount * 1024) | 0;
  const less = 1024 - more;
  return (
    ((((from & RED_AND_BLUE) * less + (to & RED_AND_BLUE) * more) / 1024) & RED_AND_BLUE) |
    ((((from & GREEN) * less + (to & GREEN) * more) >> 10) & GREEN)
  );
}

/** `color` at a share of its lightness, from 0 to 1: `mix` from black, at half the cost. */
export function dim(color: Color, amount: number): Color {
  if (color < 0) return CLEAR;
  const more = (amount * 1024) | 0;
  return (
    ((((color & RED_AND_BLUE) * more) / 1024) & RED_AND_BLUE) |
    ((((color & GREEN) * more) >> 10) & GREEN)
  );
}

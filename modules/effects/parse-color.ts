import { checkNumber, refuse } from "../base/check.js";
import { nearestName, quote } from "../base/names.js";
import { COLOR_NAMES, NAMED_COLORS } from "./color-names.js";
import { CLEAR, rgb, type Color } from "./color.js";

/** "#F80", "#ff8800", "ff8800", a CSS name, "transparent", 0xRRGGBB, or [red, green, blue]. */
export type ColorInput = string | number | readonly [number, number, number];

const FORMS = 'a colour such as "#ff8800", "#F80", "orange", 0xff8800 or [255, 136, 0]';
const LONGEST_TEXT = 32;

function fromNumber(hex: number): Color {
  return ((hex & 0xff0000) << 6) | ((hex & 0xff00) << 4) | ((hex & 0xff) << 2);
}

/** Undefined unless `digits` are six hex digits, or three that each stand for two. */
function fromDigits(digits: string): Color | undefined {
  if (digits.length !== 3 && digits.length !== 6) return undefined;
  let hex = 0;
  for (let i = 0; i < digits.length; i++) {
    const digit = "0123456789abcdef".indexOf(digits[i]);
    if (digit < 0) return undefined;
    hex = digits.length === 3 ? hex * 256 + digit * 17 : hex * 16 + digit;
  }
  return fromNumber(hex);
}

function fromText(name: string, value: string): Color {
  const text = value.trim().toLowerCase();
  if (text === "transparent") return CLEAR;
  // Three digits need their "#": "255" is as likely a decimal number, and "bed" a slip for "red".
  let color: Color | undefined;
  if (text.startsWith("#")) color = fromDigits(text.slice(1));
  else if (text.length === 8 && text.startsWith("0x")) color = fromDigits(text.slice(2));
  else if (text.length === 6) color = fromDigits(text);
  if (color !== undefined) return color;

  const index = COLOR_NAMES.indexOf(text);
  if (index >= 0) return fromNumber(NAMED_COLORS[index]);
  const nearest = nearestName(text, COLOR_NAMES.concat("transparent"));
  if (nearest === undefined) return refuse(name, FORMS, value);
  throw new RangeError(`${name} must be a colour, not ${quote(value)}; did you mean "${nearest}"?`);
}

/** A `ColorInput` as a `Color`; `name` is what an error calls it. A number allocates nothing. */
export function parseColor(name: string, value: unknown): Color {
  if (typeof value === "number" && (value & 0xffffff) === value) return fromNumber(value);
  if (typeof value === "string" && value.length <= LONGEST_TEXT) return fromText(name, value);
  if (!Array.isArray(value) || value.length !== 3) return refuse(name, FORMS, value);
  return rgb(
    checkNumber(`the red of ${name}`, value[0], 0, 255),
    checkNumber(`the green of ${name}`, value[1], 0, 255),
    checkNumber(`the blue of ${name}`, value[2], 0, 255),
  );
}

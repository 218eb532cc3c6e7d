/** From the ways in which people and programs write a colour to a `Color`. */
import { checkKeys, checkNumber, refuse } from "../base/check.js";
import { freeze } from "../base/freeze.js";
import { quote } from "../base/names.js";
import { NAMED_COLORS, nearestColorName } from "./color-names.js";
import { fromHex, rgb, type Color } from "./color.js";
import { fromKelvin, HIGHEST_KELVIN, LOWEST_KELVIN } from "./kelvin.js";

/**
 * "#F80", "#ff8800", "ff8800", a CSS name, "transparent", "rgb(255, 136, 0)", "2700K", 0xRRGGBB,
 * [red, green, blue] or { r, g, b }.
 */
export type ColorInput =
  | string
  | number
  | readonly [number, number, number]
  | { readonly r: number; readonly g: number; readonly b: number };

/** The keys of a colour that is given as an object. */
export const COLOR_KEYS: readonly string[] = freeze(["r", "g", "b"]);

const FORMS = 'a colour such as "#ff8800", "#F80", "orange", 0xff8800 or [255, 136, 0]';

/** Room for "rgb(...)" with three numbers that were printed in full. */
const LONGEST_TEXT = 72;

/** Some mean white by a fourth number and some alpha, so it is not guessed at. */
function refuseFourth(name: string): never {
  throw new RangeError(
    `${name} must be red, green and blue, not four numbers; leave out the fourth: ` +
      `an RGBW LED's white is worked out from the three, and "opacity" blends a layer`,
  );
}

function checkLevel(name: string, part: string, value: unknown): number {
  // The name is put together only for the error.
  if (typeof value === "number" && value >= 0 && value <= 255) return value;
  return checkNumber(`the ${part} of ${name}`, value, 0, 255);
}

function fromLevels(name: string, red: unknown, green: unknown, blue: unknown): Color {
  return rgb(
    checkLevel(name, "red", red),
    checkLevel(name, "green", green),
    checkLevel(name, "blue", blue),
  );
}

function fromList(name: string, list: readonly unknown[]): Color | undefined {
  if (list.length === 3) return fromLevels(name, list[0], list[1], list[2]);
  return list.length === 4 && list.every(Number.isFinite) ? refuseFourth(name) : undefined;
}

function fromObject(name: string, value: Record<string, unknown>): Color | undefined {
  if (ArrayBuffer.isView(value) || Object.keys(value).length === 0) return undefined;
  if (value.w !== undefined || value.a !== undefined) refuseFourth(name);
  checkKeys(`key of ${name}`, value, COLOR_KEYS);
  return fromLevels(name, value.r, value.g, value.b);
}

/** Undefined unless `digits` are six hex digits, or three that each stand for two. */
function fromDigits(name: string, digits: string): Color | undefined {
  const hex = +`0x${digits}`;
  if (!(hex >= 0)) return undefined;
  const count = digits.length;
  if (count === 6) return fromHex(hex);
  if (count === 3) return fromHex((((hex & 0xf00) << 8) | ((hex & 0xf0) << 4) | (hex & 0xf)) * 17);
  return count === 8 ? refuseFourth(name) : undefined;
}

/** A number or a percentage of "rgb(...)". Anything else stays text, for the error. */
function readLevel(word: string): number | string {
  const level = word.endsWith("%") ? (+word.slice(0, -1) * 255) / 100 : +word;
  return word === "" || word === "%" || Number.isNaN(level) ? word : level;
}

/** "rgb(255, 136, 0)" or "rgb(100% 50% 0%)", as in CSS. */
function fromFunction(name: string, text: string): Color {
  const inside = text.slice(text.indexOf("(") + 1, -1);
  const words = inside.includes(",")
    ? inside.split(",").map((word) => word.trim())
    : inside.split(" ").filter((word) => word !== "" && word !== "/");
  const color = text.endsWith(")") ? fromList(name, words.map(readLevel)) : undefined;
  return color ?? refuse(name, 'three levels, as in "rgb(255, 136, 0)"', text);
}

/** Undefined unless `digits` are a plain number. */
function fromTemperature(name: string, digits: string): Color | undefined {
  const kelvin = +digits;
  if (!Number.isFinite(kelvin) || String(kelvin) !== digits) return undefined;
  if (kelvin >= LOWEST_KELVIN && kelvin <= HIGHEST_KELVIN) return fromKelvin(kelvin);
  return refuse(name, `a white from "${LOWEST_KELVIN}K" to "${HIGHEST_KELVIN}K"`, `${digits}K`);
}

/** `text` is trimmed, and in lower case. */
function fromNotation(name: string, text: string): Color | undefined {
  // Three digits need their "#": "255" is as likely a decimal number, and "bed" a slip for "red".
  if (text[0] === "#") return fromDigits(name, text.slice(1));
  if (text.startsWith("rgb(") || text.startsWith("rgba(")) return fromFunction(name, text);
  if (text.endsWith("k")) return fromTemperature(name, text.slice(0, -1).trim());
  if (text.length === 8 && text.startsWith("0x")) return fromDigits(name, text.slice(2));
  return text.length === 6 ? fromDigits(name, text) : undefined;
}

function fromText(name: string, value: string): Color | undefined {
  if (value.length > LONGEST_TEXT) return undefined;
  const text = value.trim().toLowerCase();
  const color = NAMED_COLORS.get(text) ?? fromNotation(name, text);
  if (color !== undefined) return color;
  const nearest = nearestColorName(text);
  if (nearest === undefined) return undefined;
  throw new RangeError(`${name} must be a colour, not ${quote(value)}; did you mean "${nearest}"?`);
}

/** A `ColorInput` as a `Color`; `name` is what an error calls it. A number allocates nothing. */
export function parseColor(name: string, value: unknown): Color {
  if (typeof value === "number" && (value & 0xffffff) === value) return fromHex(value);
  let color: Color | undefined;
  if (typeof value === "string") color = NAMED_COLORS.get(value) ?? fromText(name, value);
  else if (Array.isArray(value)) color = fromList(name, value);
  else if (typeof value === "object" && value !== null) {
    color = fromObject(name, value as Record<string, unknown>);
  }
  return color ?? refuse(name, FORMS, value);
}

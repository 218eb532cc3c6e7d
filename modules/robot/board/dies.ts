/** What the dies of an LED may take, and how they look. */
import type { Strip } from "../../base/board.js";
import { freeze } from "../../base/freeze.js";
import { BLACK, CLEAR } from "../../effects/color.js";
import { parseColor } from "../../effects/parse-color.js";
import type { Field } from "./field.js";

export const COLORS = freeze(["red", "green", "blue", "white"]);

type DieFields = Record<"rating" | "balance" | "color" | "white", Field>;

/** What a run of LEDs takes from the board unless it has its own. */
export interface LedDefaults {
  readonly rating: number;
  readonly balance: readonly number[];
}

export function readRating(field: Field, fallback: number): number {
  return field.or(fallback).number(0.1, 160, "mA") ?? fallback;
}

/** Red, green, blue and white's shares, written by name. */
export function readBalance(field: Field, fallback: readonly number[]): number[] {
  const shares = field.or({}).object(COLORS);
  return COLORS.map((color, i) => shares?.[color].or(fallback[i]).number(0, 1) ?? fallback[i]);
}

/** One rating for all dies, or one for each by its colour. */
function readRatings(
  field: Field,
  dies: number,
  fallback: number,
): Pick<Strip, "rating" | "ratings"> {
  if (dies === 1 || typeof field.value !== "object") return { rating: readRating(field, fallback) };
  const colors = COLORS.slice(0, dies);
  const byColor = field.object(colors);
  const ratings = colors.map((color) =>
    byColor ? readRating(byColor[color], fallback) : fallback,
  );
  const rating = Math.max(...ratings);
  return ratings.every((one) => one === rating) ? { rating } : { rating, ratings };
}

/** The colour that a die glows in, as 0xRRGGBB. */
function readGlow(field: Field): number | undefined {
  const color = field.check(parseColor);
  if (color === undefined) return undefined;
  if (color === CLEAR) {
    return field.fail("an LED cannot be transparent; give the colour that it glows in");
  }
  return (((color >> 22) & 255) << 16) | (((color >> 12) & 255) << 8) | ((color >> 2) & 255);
}

function readTint(field: Field, dies: number | undefined): number | undefined {
  if (!field.given) return undefined;
  if (dies === 1 || dies === undefined) return readGlow(field);
  const cure = dies === 4 ? 'the white die\'s tint is "white"' : 'remove "color"';
  return field.fail(`only LEDs of type "single" have a fixed colour; ${cure}`);
}

function readWhite(field: Field, dies: number | undefined): number | undefined {
  if (!field.given) return undefined;
  if (dies !== 4 && dies !== undefined) {
    return field.fail('only RGBW LEDs have a white die; remove "white", or set "type": "rgbw"');
  }
  const white = readGlow(field);
  return white === BLACK ? field.fail("a white die cannot be black; give its tint") : white;
}

/** `dies` is how many one LED has, or undefined where a mistake in its type leaves that open. */
export function readDies(
  run: DieFields,
  dies: number | undefined,
  defaults: LedDefaults,
): Omit<Strip, "chip" | "type" | "channels"> {
  const ratings = readRatings(run.rating, dies ?? COLORS.length, defaults.rating);
  const tint = readTint(run.color, dies) ?? 0xffffff;
  const white = readWhite(run.white, dies);
  const balance =
    dies === 1
      ? [run.balance.or(1).number(0, 1) ?? 1]
      : readBalance(run.balance, defaults.balance).slice(0, dies);
  return { ...ratings, balance, tint, ...(white !== undefined && { white }) };
}

/** From a zone's positions to what `frames` and `pixels` take, and back. */
import type { Zone } from "../../../modules/base/board.js";
import { USUAL_TIME } from "../../../modules/effects/reel.js";

export const LETTERS = "abcdefghijklmnopqrstuvwxyz";
export const NO_INK = ".";

export interface Frame {
  ms: number;
  /** A letter or "." for each pixel. Those past the zone's edge are kept, for other boards. */
  rows: string[];
}

export function readFrames(texts: readonly string[]): Frame[] {
  let ms = USUAL_TIME;
  return texts.map((text) => {
    const colon = text.indexOf(":");
    if (colon >= 0) ms = Number(text.slice(0, colon));
    const pixels = text
      .slice(colon + 1)
      .replace(/(\d+)(\D)/g, (_, count, ink) => ink.repeat(Number(count)));
    return { ms, rows: pixels.split("/") };
  });
}

export function writeFrame({ ms, rows }: Frame): string {
  const pixels = rows
    .map((row) => row.replace(/\.+$/, ""))
    .join("/")
    .replace(/\/+$/, "");
  return `${ms}:${pixels.replace(/([a-z.])\1{2,999}/g, (run, ink) => run.length + ink)}`;
}

/** `frames` draws on the LEDs as they lie, and on the left half of a zone that has `mirror`. */
function placeOf({ columns, width, pixels }: Zone, position: number): [number, number] {
  const y = Math.floor(position / columns);
  if (width === columns) return [position % columns, y];
  const x = pixels[position] % width;
  return [pixels[0] === 0 ? x : width - 1 - x, y];
}

export function inkAt({ rows }: Frame, zone: Zone, position: number): string {
  const [x, y] = placeOf(zone, position);
  return rows[y]?.[x] ?? NO_INK;
}

export function paintFrame({ rows }: Frame, zone: Zone, position: number, ink: string): void {
  const [x, y] = placeOf(zone, position);
  while (rows.length <= y) rows.push("");
  rows[y] = rows[y].padEnd(x, NO_INK).slice(0, x) + ink + rows[y].slice(x + 1);
}

/** Erases what the first `count` colours cannot show. Frames that have none of it stay as written. */
export function withinPalette(texts: readonly string[], count: number): string[] {
  return texts.map((text) =>
    text.replace(/[a-z]/g, (ink) => (LETTERS.indexOf(ink) < count ? ink : NO_INK)),
  );
}

/** The list of `pixels` with one position painted, and no longer than it must be. */
export function paintPixel<Color>(
  colors: readonly Color[],
  background: Color,
  { pixels }: Zone,
  position: number,
  color: Color,
): Color[] {
  const length = Math.max(colors.length, pixels[position] + 1);
  const painted = Array.from({ length }, (_, index) => colors[index] ?? background);
  painted[pixels[position]] = color;
  while (painted.length > 1 && painted.at(-1) === background) painted.pop();
  return painted;
}

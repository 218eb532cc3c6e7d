/** Finds room for the zones' names on a small screen. */
import type { Label, Spot } from "../shared/geometry.js";

/** In pixels: the height of the font's letters, and the space beside them. */
const HEIGHT = 14;
const SPACE = 4;

/** A name, and the top left of its letters. */
export interface Caption {
  readonly name: string;
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

/** Under its zone; or beside or over it, where that keeps it off the LEDs and the other names. */
export function placeCaptions(
  labels: readonly Label[],
  spots: readonly Spot[],
  screenWidth: number,
  widthOf: (name: string) => number,
): Caption[] {
  const captions: Caption[] = [];
  for (const { name, x, y, left, right, top } of labels) {
    const width = widthOf(name);
    const at = (x: number, y: number): Caption => {
      return { name, x: Math.max(0, Math.min(screenWidth - width, x)), y, width };
    };
    const hits = (it: Caption, x: number, y: number, across: number, down: number): boolean =>
      it.x < x + across && x < it.x + width && it.y < y + down && y < it.y + HEIGHT;
    const isFree = (it: Caption): boolean =>
      !spots.some((spot) => hits(it, spot.x - 2, spot.y - 2, 4, 4)) &&
      !captions.some((other) =>
        hits(it, other.x - SPACE, other.y, other.width + 2 * SPACE, HEIGHT),
      );
    const middle = (top + y - HEIGHT) / 2;
    const choices = [
      at(x - width / 2, y + 2),
      ...[middle, y + 2, top - HEIGHT].flatMap((row) => [
        at(right + SPACE, row),
        at(left - SPACE - width, row),
      ]),
    ];
    captions.push(choices.find(isFree) ?? choices[0]);
  }
  return captions;
}

/** Finds room for the zones' names among the characters of the picture. */
import type { Label } from "../../shared/geometry.js";
import { cells } from "./screen.js";

/** The rows that are tried, from the one at a zone's lower edge: under it, and then within a ring. */
const OFFSETS = [0, 1, -1, -2, -3, 2];

/** A wide character leaves an empty text in its second cell. */
function spell(name: string): string[] {
  return Array.from(new Intl.Segmenter().segment(name)).flatMap(({ segment }) =>
    cells(segment) > 1 ? [segment, ""] : segment,
  );
}

/** Each label's characters by cell, counted along the rows. None hides an LED or touches another. */
export function placeLabels(
  labels: readonly Label[],
  taken: ReadonlySet<number>,
  columns: number,
  rows: number,
): Map<number, string> {
  const letters = new Map<number, string>();
  for (const { name, x, y } of labels) {
    const spelt = spell(name);
    if (spelt.length > columns) continue;
    const left = Math.max(0, Math.min(columns - spelt.length, Math.round(x - spelt.length / 2)));
    const isFree = (first: number): boolean =>
      spelt.every((_, i) => !taken.has(first + i)) &&
      [...spelt, "", ""].every((_, i) => !letters.has(first + i - 1));
    const first = OFFSETS.map((offset) => Math.floor(y / 2) + offset)
      .filter((row) => row >= 0 && row < rows)
      .map((row) => row * columns + left)
      .find(isFree);
    if (first !== undefined) spelt.forEach((letter, i) => letters.set(first + i, letter));
  }
  return letters;
}

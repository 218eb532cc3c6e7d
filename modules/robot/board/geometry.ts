/** From the order in which a zone is wired to how it lies, and to the picture that it shows. */
import type { Shape, Zone } from "../../base/board.js";
import { freeze } from "../../base/freeze.js";

export const CORNERS = freeze(["top-left", "top-right", "bottom-left", "bottom-right"]);

export interface MatrixWiring {
  readonly columns: number;
  readonly byColumn: boolean;
  readonly serpentine: boolean;
  /** Where the first LED is. */
  readonly corner: (typeof CORNERS)[number];
}

/** The LEDs by rows, from the top left. */
export function layMatrix(wired: readonly number[], wiring: MatrixWiring): number[] {
  const { columns, byColumn, serpentine, corner } = wiring;
  const rows = wired.length / columns;
  const length = byColumn ? rows : columns;
  return wired.map((_, i) => {
    let x = i % columns;
    let y = (i - x) / columns;
    if (corner.endsWith("right")) x = columns - 1 - x;
    if (corner.startsWith("bottom")) y = rows - 1 - y;
    const run = byColumn ? x : y;
    const along = byColumn ? y : x;
    return wired[run * length + (serpentine && run % 2 === 1 ? length - 1 - along : along)];
  });
}

/** The LEDs clockwise, from the one at `top`. */
export function layRing(wired: readonly number[], top: number, clockwise: boolean): number[] {
  const count = wired.length;
  return wired.map((_, i) => wired[(top + (clockwise ? i : count - i)) % count]);
}

/** Both `reverse` and `mirror` work from left to right, so the top of a ring stays its top. */
export function picture(
  shape: Shape,
  count: number,
  columns: number,
  { reverse, mirror }: { reverse: boolean; mirror: boolean },
): Pick<Zone, "pixels" | "width" | "height"> {
  const ring = shape === "ring";
  const opposite = (x: number): number => (ring ? (columns - x) % columns : columns - 1 - x);
  const half = ring ? (columns >> 1) + 1 : (columns + 1) >> 1;
  const width = mirror ? half : columns;
  const pixels = Array.from({ length: count }, (_, i) => {
    const x = i % columns;
    const row = ((i - x) / columns) * width;
    if (!mirror) return row + (reverse ? opposite(x) : x);
    const folded = Math.min(x, opposite(x));
    return row + (reverse ? width - 1 - folded : folded);
  });
  return { pixels, width, height: count / columns };
}

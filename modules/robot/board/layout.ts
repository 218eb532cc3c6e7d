/** Places in a picture of the board for the zones that the file gives none. */
import type { Zone } from "../../base/board.js";

/** In the unit of the automatic layout, neighbouring LEDs are this far apart. */
const PITCH = 10;
const GAP = 2 * PITCH;
const ROW_WIDTH = 20 * PITCH;

type Outline = Pick<Zone, "shape" | "leds" | "columns">;

export type Draft = Omit<Zone, "place"> & { readonly place?: Zone["place"] };

/** The width at which a zone's LEDs are one pitch apart. */
export function naturalSize({ shape, columns }: Outline): number {
  return shape === "ring" ? Math.round((columns / Math.PI + 1) * PITCH) : columns * PITCH;
}

function heightOf({ shape, leds, columns }: Outline, size: number): number {
  return shape === "ring" ? size : (size / columns) * (leds.length / columns);
}

/** Sets the zones without a place in centred rows, under those that have one and at their scale. */
export function layOut(drafts: readonly Draft[]): Zone[] {
  let top = -Infinity;
  let middle = 0;
  let scale = 0;
  let placed = 0;
  for (const zone of drafts) {
    if (!zone.place) continue;
    top = Math.max(top, zone.place.y + heightOf(zone, zone.place.size) / 2);
    middle += zone.place.x;
    scale += zone.place.size / naturalSize(zone);
    placed++;
  }
  middle = placed > 0 ? middle / placed : 0;
  scale = placed > 0 ? scale / placed : 1;
  top = placed > 0 ? top + GAP * scale : 0;

  const places = new Map<Draft, Zone["place"]>();
  const waiting = drafts.filter(({ place }) => !place);
  while (waiting.length > 0) {
    let count = 1;
    let width = naturalSize(waiting[0]);
    while (count < waiting.length && width + GAP + naturalSize(waiting[count]) <= ROW_WIDTH) {
      width += GAP + naturalSize(waiting[count++]);
    }
    const row = waiting.splice(0, count);
    const height = Math.max(...row.map((zone) => heightOf(zone, naturalSize(zone) * scale)));
    let left = middle - (width * scale) / 2;
    for (const zone of row) {
      const size = naturalSize(zone) * scale;
      places.set(zone, { x: left + size / 2, y: top + height / 2, size });
      left += size + GAP * scale;
    }
    top += height + GAP * scale;
  }
  return drafts.map((zone) => ({ ...zone, place: zone.place ?? places.get(zone) }) as Zone);
}

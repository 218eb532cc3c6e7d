/** Places in a picture of the board for the zones that the file gives none. */
import type { Zone } from "../../base/board.js";

/** In the unit of the automatic layout, neighbouring LEDs are this far apart. */
const PITCH = 10;
const SPACING = 2 * PITCH;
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

function widthOf(row: readonly Draft[]): number {
  return row.reduce((width, zone) => width + SPACING + naturalSize(zone), -SPACING);
}

/** A zone and the one whose name has "right" for its "left", or the other way round: left first. */
function pairOf(zone: Draft, zones: readonly Draft[]): Draft[] | undefined {
  const isPair = (left: Draft, right: Draft): boolean =>
    left !== right && left.name.toLowerCase().replace("left", "right") === right.name.toLowerCase();
  const other = zones.find((it) => isPair(zone, it) || isPair(it, zone));
  return other && (isPair(zone, other) ? [zone, other] : [other, zone]);
}

/** A pair has a row to itself, however wide. The other zones fill rows in their order. */
function rowsOf(zones: readonly Draft[]): Draft[][] {
  const rows: Draft[][] = [];
  let open: Draft[] | undefined;
  let waiting = zones;
  while (waiting.length > 0) {
    const [zone] = waiting;
    const pair = pairOf(zone, waiting);
    if (pair) {
      rows.push(pair);
      open = undefined;
    } else if (open && widthOf([...open, zone]) <= ROW_WIDTH) open.push(zone);
    else {
      open = [zone];
      rows.push(open);
    }
    waiting = waiting.filter((it) => it !== zone && !pair?.includes(it));
  }
  return rows;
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
  top = placed > 0 ? top + SPACING * scale : 0;

  const places = new Map<Draft, Zone["place"]>();
  for (const row of rowsOf(drafts.filter(({ place }) => !place))) {
    const width = widthOf(row);
    const height = Math.max(...row.map((zone) => heightOf(zone, naturalSize(zone) * scale)));
    let left = middle - (width * scale) / 2;
    for (const zone of row) {
      const size = naturalSize(zone) * scale;
      places.set(zone, { x: left + size / 2, y: top + height / 2, size });
      left += size + SPACING * scale;
    }
    top += height + SPACING * scale;
  }
  return drafts.map((zone) => ({ ...zone, place: zone.place ?? places.get(zone) }) as Zone);
}

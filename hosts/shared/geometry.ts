/** Where a picture of the board puts each LED. */
import { type Board, GAP, type Zone } from "../../modules/base/board.js";

/** One LED in a picture. `pitch` is the distance to its neighbours: the room that it has. */
export interface Spot {
  readonly led: number;
  /** The index of the zone that placed it. */
  readonly zone: number;
  readonly x: number;
  readonly y: number;
  readonly pitch: number;
}

/** A zone's LEDs fill its `place.size`, each with half a pitch round it. */
function zoneSpots({ shape, leds, columns, place }: Zone, zone: number): Spot[] {
  if (shape === "ring" && leds.length > 1) {
    const chord = 2 * Math.sin(Math.PI / leds.length);
    const radius = place.size / (2 + chord);
    return leds.map((led, i) => {
      const angle = (2 * Math.PI * i) / leds.length;
      const x = place.x + radius * Math.sin(angle);
      return { led, zone, x, y: place.y - radius * Math.cos(angle), pitch: radius * chord };
    });
  }
  const pitch = place.size / columns;
  const rows = leds.length / columns;
  return leds.map((led, i) => ({
    led,
    zone,
    x: place.x + ((i % columns) - (columns - 1) / 2) * pitch,
    y: place.y + (Math.floor(i / columns) - (rows - 1) / 2) * pitch,
    pitch,
  }));
}

/** Each LED once, in the board's own unit. Where zones overlap, the first one places it. */
export function ledSpots(board: Board): Spot[] {
  const placed = new Set<number>([GAP]);
  return board.zones.flatMap(zoneSpots).filter(({ led }) => !placed.has(led) && placed.add(led));
}

/** A zone's name, the middle of the lower edge of its LEDs, and their other edges. */
export interface Label {
  readonly name: string;
  readonly x: number;
  readonly y: number;
  readonly left: number;
  readonly right: number;
  readonly top: number;
}

/** One for each zone that has placed an LED. */
export function zoneLabels({ zones }: Board, spots: readonly Spot[]): Label[] {
  return zones.flatMap(({ name }, index) => {
    const own = spots.filter(({ zone }) => zone === index);
    if (own.length === 0) return [];
    const edge = (axis: "x" | "y", sign: number): number =>
      sign * own.reduce((most, it) => Math.max(most, sign * it[axis] + it.pitch / 2), -Infinity);
    const [left, right] = [edge("x", -1), edge("x", 1)];
    return { name, x: (left + right) / 2, y: edge("y", 1), left, right, top: edge("y", -1) };
  });
}

/** Scales and centres spots in a box at (0, 0), with `margin` pitches round each LED's centre. */
export function fitSpots(
  spots: readonly Spot[],
  width: number,
  height: number,
  margin = 1,
): Spot[] {
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { x, y, pitch } of spots) {
    left = Math.min(left, x - pitch * margin);
    right = Math.max(right, x + pitch * margin);
    top = Math.min(top, y - pitch * margin);
    bottom = Math.max(bottom, y + pitch * margin);
  }
  const scale = Math.min(width / (right - left), height / (bottom - top));
  return spots.map((spot) => ({
    ...spot,
    x: width / 2 + (spot.x - (left + right) / 2) * scale,
    y: height / 2 + (spot.y - (top + bottom) / 2) * scale,
    pitch: spot.pitch * scale,
  }));
}

/** Where the board lies on the canvas. */
import a2 from "../../../boards/a2.json" with { type: "json" };
import type { Board } from "../../../modules/base/board.js";
import { ledSpots, type Spot } from "../../shared/geometry.js";
import { SHELL_BOX } from "../../shared/shell.js";

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** In pixels. */
export interface Layout {
  readonly spots: readonly Spot[];
  /** Where the robot's shell stands, for a board that fits it. */
  readonly shell?: Box;
}

/** The most of the canvas's shorter side that one LED gets, so that a lone one is no moon. */
const LARGEST_PITCH = 1 / 6;
const FILL = 0.9;

/** Whether the zones lie as the default robot's do, whatever their chips. */
export function fitsShell({ zones }: Board): boolean {
  const sameAs = ({ shape, place }: (typeof a2.zones)[number], index: number): boolean => {
    const { x, y, size } = zones[index].place;
    return zones[index].shape === shape && x === place.x && y === place.y && size === place.size;
  };
  return zones.length === a2.zones.length && a2.zones.every(sameAs);
}

/** The box round some LEDs, with `margin` pitches round each one's centre. */
export function boxOf(spots: readonly Spot[], margin: number): Box {
  const x = Math.min(...spots.map((it) => it.x - it.pitch * margin));
  const y = Math.min(...spots.map((it) => it.y - it.pitch * margin));
  const right = Math.max(...spots.map((it) => it.x + it.pitch * margin));
  const bottom = Math.max(...spots.map((it) => it.y + it.pitch * margin));
  return { x, y, width: right - x, height: bottom - y };
}

export function layOut(board: Board, width: number, height: number): Layout {
  const spots = ledSpots(board);
  const shelled = fitsShell(board);
  const box = shelled ? SHELL_BOX : boxOf(spots, 1);
  const scale = Math.min(
    (width * FILL) / box.width,
    (height * FILL) / box.height,
    (Math.min(width, height) * LARGEST_PITCH) / Math.max(...spots.map(({ pitch }) => pitch)),
  );
  const size = { width: box.width * scale, height: box.height * scale };
  const corner = { x: (width - size.width) / 2, y: (height - size.height) / 2 };
  return {
    spots: spots.map((spot) => ({
      ...spot,
      x: corner.x + (spot.x - box.x) * scale,
      y: corner.y + (spot.y - box.y) * scale,
      pitch: spot.pitch * scale,
    })),
    shell: shelled ? { ...corner, ...size } : undefined,
  };
}

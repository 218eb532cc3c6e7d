/** The LEDs as glowing dots, two pixels to a character. */
import type { Board } from "../../../modules/base/board.js";
import { fitSpots, ledSpots, type Spot, zoneLabels } from "../../shared/geometry.js";
import { placeLabels } from "./labels.js";

const BACKDROP = [11, 13, 18];
/** What an LED that is off adds to the backdrop, so that the board shows in the dark. */
const UNLIT = 20;
const LABEL_COLOR = "120;128;145";
/** In pitches. */
const BODY_WIDTH = 0.6;
const GLOW_RADIUS = 1.15;
const GLOW_STRENGTH = 0.2;
/** Settles which way half a pixel is rounded. */
const HAIR = 0.01;

/** The pixels that one LED lights, with how much of each its body covers and its glow reaches. */
interface Footprint {
  readonly led: number;
  readonly pixels: { readonly at: number; readonly body: number; readonly glow: number }[];
}

/** Moves a zone's LEDs onto whole pixels, so that a ring stays symmetric and a row even. */
function snap(spots: readonly Spot[], ring: boolean): Spot[] {
  const { pitch } = spots[0];
  const along = (values: number[]): number[] => {
    const centre = values.reduce((sum, value) => sum + value) / values.length;
    const offsets = values.map((value) => value - centre);
    const reach = Math.max(...offsets) || 1;
    // A row may grow into its margin to reach a whole pitch; else it shrinks.
    const whole = Math.floor(pitch * (1 + pitch / (2 * reach + pitch))) || pitch;
    const stretch = ring ? Math.round(reach) / reach : Math.min(whole, Math.ceil(pitch)) / pitch;
    return offsets.map((offset) => {
      const inwards = ring ? Math.sign(offset) : 1;
      return Math.round(centre) + Math.round(offset * stretch - inwards * HAIR);
    });
  };
  const [xs, ys] = [along(spots.map(({ x }) => x)), along(spots.map(({ y }) => y))];
  return spots.map((spot, i) => ({ ...spot, x: xs[i], y: ys[i] }));
}

function footprint({ led, x, y, pitch }: Spot, width: number, height: number): Footprint {
  const across = Math.max(1, Math.floor(pitch * BODY_WIDTH));
  // A body that is an odd number of pixels across has its centre in the middle of one.
  const shift = across % 2 === 0 ? 0.5 : 0;
  const reach = Math.max(pitch * GLOW_RADIUS, 1);
  const pixels = [];
  for (let row = Math.max(0, Math.floor(y - reach)); row < Math.min(height, y + reach); row++) {
    for (let col = Math.max(0, Math.floor(x - reach)); col < Math.min(width, x + reach); col++) {
      const distance = Math.hypot(col + shift - x, row + shift - y);
      const body = Math.min(1, Math.max(0, across / 2 + 0.55 - distance));
      const glow = GLOW_STRENGTH * Math.max(0, 1 - (distance / reach) ** 2) ** 2;
      pixels.push({ at: (row * width + col) * 3, body, glow });
    }
  }
  return { led, pixels };
}

export class Picture {
  readonly #columns: number;
  readonly #rows: number;
  readonly #footprints: Footprint[];
  /** The labels' characters, by cell. */
  readonly #letters: Map<number, string>;

  /** The size is in characters. */
  constructor(board: Board, columns: number, rows: number) {
    this.#columns = columns;
    this.#rows = rows;
    // The last row is left for labels.
    const spots = fitSpots(ledSpots(board), columns, Math.max(1, rows - 1) * 2);
    const snapped = board.zones.flatMap(({ shape }, index) => {
      const own = spots.filter(({ zone }) => zone === index);
      return own.length > 0 ? snap(own, shape === "ring") : [];
    });
    this.#footprints = snapped.map((spot) => footprint(spot, columns, rows * 2));
    const bodies = this.#footprints.flatMap(({ pixels }) =>
      pixels.filter(({ body }) => body > 0.2),
    );
    const cellOf = (pixel: number): number =>
      Math.floor(pixel / columns / 2) * columns + (pixel % columns);
    const taken = new Set(bodies.map(({ at }) => cellOf(at / 3)));
    this.#letters = placeLabels(zoneLabels(board, snapped), taken, columns, rows);
  }

  /** One string a row. `colors` has 0xRRGGBB for each LED. */
  draw(colors: readonly number[]): string[] {
    const stride = this.#columns * 3;
    const light = new Float32Array(stride * this.#rows * 2).map((_, i) => BACKDROP[i % 3]);
    const lit = this.#footprints.map(({ led, pixels }) => {
      const color = colors[led];
      return { pixels, parts: [color >> 16, (color >> 8) & 255, color & 255] };
    });
    for (const { pixels, parts } of lit) {
      for (const { at, glow } of pixels) parts.forEach((part, i) => (light[at + i] += part * glow));
    }
    for (const { pixels, parts } of lit) {
      const unlit = 1 - Math.max(...parts) / 255;
      for (const { at, body } of pixels) {
        parts.forEach((part, i) => {
          light[at + i] += (part + (BACKDROP[i] + UNLIT) * unlit - light[at + i]) * body;
        });
      }
    }

    const levels = Uint8ClampedArray.from(light);
    const rgb = (at: number): string => `${levels[at]};${levels[at + 1]};${levels[at + 2]}`;
    return Array.from({ length: this.#rows }, (_, row) => {
      let text = "";
      let pen = "";
      for (let at = row * 2 * stride; at < (row * 2 + 1) * stride; at += 3) {
        const letter = this.#letters.get((at - row * stride) / 3);
        const ink = letter === undefined ? rgb(at) : LABEL_COLOR;
        const next = `\x1b[38;2;${ink};48;2;${rgb(at + stride)}m`;
        text += (next === pen ? "" : next) + (letter ?? "▀");
        pen = next;
      }
      return `${text}\x1b[0m`;
    });
  }
}

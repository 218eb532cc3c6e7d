/** Frames as SVG: small, sharp at any size, and the same text on every machine. */
import { fitSpots, ledSpots, type Spot } from "../../hosts/shared/geometry.js";
import type { Board } from "../../modules/base/board.js";
import type { Frame } from "./film.js";

const NIGHT = "#0b0e14";
export const SOCKET = "#1b202b";

export function css(color: number): string {
  return `#${color.toString(16).padStart(6, "0")}`;
}

export function svg(width: number, height: number, title: string, parts: string[]): string {
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" text-anchor="middle">`,
    `<title>${title}</title>`,
    `<rect width="100%" height="100%" rx="10" fill="${NIGHT}"/>`,
    ...parts,
    "</svg>\n",
  ].join("\n");
}

/** Opens a group whose content glows, with one halo for each radius, and only ever adds light. */
export function glowing(...radii: number[]): string {
  const blurs = radii.map(
    (radius, i) => `<feGaussianBlur in="SourceGraphic" stdDeviation="${radius}" result="b${i}"/>`,
  );
  const adds = radii.map(
    (_, i) => `<feBlend mode="screen" ${i ? "" : 'in="SourceGraphic" '}in2="b${i}"/>`,
  );
  const area = 'filterUnits="userSpaceOnUse" color-interpolation-filters="sRGB"';
  return (
    `<filter id="glow" ${area}>${blurs.join("")}${adds.join("")}</filter>\n` +
    '<g filter="url(#glow)" style="mix-blend-mode:screen">'
  );
}

/** A line of no length with round caps is the shortest way to write a dot. */
function dots(spots: readonly Spot[], color: string): string {
  const moves = spots.map(({ x, y }) => `M${+x.toFixed(1)} ${+y.toFixed(1)}h0`);
  return `<path stroke="${color}" d="${moves.join("")}"/>`;
}

function lights(spots: readonly Spot[], frame: Frame): string {
  const colors = [...new Set(spots.map(({ led }) => frame[led]))].filter(Boolean);
  return colors
    .map((color) =>
      dots(
        spots.filter(({ led }) => frame[led] === color),
        css(color),
      ),
    )
    .join("");
}

export interface Strip {
  readonly title: string;
  readonly board: Board;
  readonly frames: readonly Frame[];
  /** What stands under each frame. */
  readonly labels: readonly string[];
  /** The room for one frame, and how many stand in a row. */
  readonly cell?: { readonly width: number; readonly height: number };
  readonly columns?: number;
}

const CELL = { width: 104, height: 124 };
const LABEL = 18;

/** Frames side by side. */
export function filmStrip(strip: Strip): string {
  const { title, board, frames, labels, cell = CELL, columns = frames.length } = strip;
  const spots = fitSpots(ledSpots(board), cell.width, cell.height, 1.3);
  const rowHeight = cell.height + LABEL;
  const corner = (i: number): string =>
    `${(i % columns) * cell.width} ${Math.floor(i / columns) * rowHeight}`;
  const size = 0.62 * Math.min(...spots.map(({ pitch }) => pitch));
  const cells = (content: (index: number) => string): string[] =>
    frames.map((_, i) => `<g transform="translate(${corner(i)})">${content(i)}</g>`);
  return svg(cell.width * columns, rowHeight * Math.ceil(frames.length / columns), title, [
    `<g stroke-linecap="round" stroke-width="${size.toFixed(1)}" fill="#8a94a6" font-size="11">`,
    `<defs><g id="sockets">${dots(spots, SOCKET)}</g></defs>`,
    ...cells(
      (i) =>
        `<use href="#sockets"/><text x="${cell.width / 2}" y="${cell.height + 8}">${labels[i]}</text>`,
    ),
    glowing(3),
    ...cells((i) => lights(spots, frames[i])),
    "</g></g>",
  ]);
}

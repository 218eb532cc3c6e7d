/** The README's picture: the default robot in several moods, moving where SVG may move. */
import { ledSpots } from "../../hosts/shared/geometry.js";
import { SHELL } from "../../hosts/shared/shell.js";
import type { Board } from "../../modules/base/board.js";
import type { Robot } from "../../modules/robot/robot.js";
import { every, film, type Frame } from "./film.js";
import { css, glowing, SOCKET, svg } from "./svg.js";

interface Pose {
  readonly label: string;
  readonly act: (robot: Robot) => void;
  /** The loop: its first moment, which is also the still picture, and its length. */
  readonly from: number;
  readonly length: number;
}

function mood(name: string, from: number, length: number): Pose {
  return { label: `state("${name}")`, act: (robot) => robot.state(name), from, length };
}

const POSES: readonly Pose[] = [
  mood("listening", 2000, 2800),
  mood("thinking", 1000, 3600),
  mood("success", 750, 800),
  {
    label: 'effect: "rainbow"',
    act: (robot) => robot.play({ zone: "all", effect: "rainbow", period: 2400 }),
    from: 0,
    length: 2400,
  },
];

const FRAMES = 36;
const WIDTH = 210;
const HEIGHT = 288;
const SCALE = 1.12;
const EYE_LINE = 92;

function lamp(place: string, led: number, frames: readonly Frame[], length: number): string {
  const colors = frames.map((frame) => css(frame[led]));
  if (new Set(colors).size === 1) return `<circle ${place} fill="${colors[0]}"/>`;
  const loop = `values="${colors.concat(colors[0]).join(";")}" dur="${length}ms" repeatCount="indefinite"`;
  return `<circle ${place} fill="${colors[0]}"><animate attributeName="fill" ${loop}/></circle>`;
}

export function portrait(board: Board): string {
  const spots = ledSpots(board);
  const places = spots.map(({ x, y }) => `cx="${+x.toFixed(1)}" cy="${+y.toFixed(1)}" r="3.2"`);
  const stand = (index: number, content: string[]): string =>
    `<g transform="translate(${WIDTH * (index + 0.5)} ${EYE_LINE}) scale(${SCALE})">\n${content.join("\n")}\n</g>`;
  const sockets = places.map((place) => `<circle ${place}/>`).join("");
  return svg(WIDTH * POSES.length, HEIGHT, "The robot, lit by its emulated LED drivers", [
    `<defs>${SHELL}<g id="sockets" fill="${SOCKET}">${sockets}</g></defs>`,
    ...POSES.map(({ label }, i) =>
      stand(i, [
        '<use href="#shell"/><use href="#sockets"/>',
        `<text y="156" font-family="monospace" font-size="12" fill="#9aa5b8">${label}</text>`,
      ]),
    ),
    glowing(2.5, 7, 18),
    ...POSES.map(({ act, from, length }, i) => {
      const frames = film(board, [[0, act]], every(length / FRAMES, FRAMES, from));
      return stand(
        i,
        spots.map(({ led }, at) => lamp(places[at], led, frames, length)),
      );
    }),
    "</g>",
  ]);
}

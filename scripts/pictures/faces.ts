/** The pictures that need matrices: the effects that are made for them, and the moods of a face. */
import type { Board } from "../../modules/base/board.js";
import { EXPRESSIONS } from "../../modules/effects/eye-poses.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { every, film } from "./film.js";
import { labelsOf } from "./strips.js";
import { filmStrip } from "./svg.js";

interface Panel {
  readonly columns?: number;
  readonly count: number;
  readonly type: "rgb" | "single";
  /** Its middle, in LEDs from the top. */
  readonly y: number;
}

/** A row of `across` zones for each panel, with an AW20144 for each zone. */
function boardOf(panels: readonly Panel[], across: readonly string[]): Board {
  const parts = panels.flatMap(({ columns, count, type, y }, row) =>
    across.map((side, i) => {
      const name = `${side}-${row}`;
      const size = columns ?? 5;
      const place = { x: (i - 0.5) * (size + 2), y, size };
      return {
        leds: { chip: name, type, count, ...(type === "single" && { color: "#ffb030" }) },
        zone: { name, place, ...(columns ? { columns } : { shape: "ring" }) },
      };
    }),
  );
  return resolveBoard({
    budget: 10_000,
    buses: [{ hz: 1_000_000 }],
    chips: parts.map(({ zone }, i) => ({ name: zone.name, kind: "AW20144", address: 0x20 + i })),
    leds: parts.map(({ leds }) => leds),
    zones: parts.map(({ zone }) => zone),
  });
}

const SMALL: Panel = { columns: 8, count: 48, type: "rgb", y: 0 };
const WIDE: Panel = { columns: 18, count: 144, type: "single", y: 18 };
const SIZES: readonly Panel[] = [
  SMALL,
  { columns: 11, count: 77, type: "single", y: 8.5 },
  WIDE,
  { count: 12, type: "rgb", y: 26.5 },
];

function expressions(): string {
  const board = boardOf(SIZES, ["left", "right"]);
  const request = { zone: "all", effect: "eye", color: "#30c8ff" };
  const frames = EXPRESSIONS.flatMap((expression) =>
    film(board, [[0, (robot) => robot.play({ ...request, expression })]], [100]),
  );
  const cell = { width: 278, height: 240 };
  return filmStrip({ title: "eye", board, frames, labels: EXPRESSIONS, cell, columns: 3 });
}

function onPanel(effect: string, panel: Panel, times: readonly number[]): string {
  const board = boardOf([panel], ["panel"]);
  const frames = film(board, [[0, (robot) => robot.play({ zone: "all", effect })]], times);
  const cell = { width: 208, height: 100 };
  return filmStrip({ title: effect, board, frames, labels: labelsOf(times), cell });
}

export const FACE_PICTURES: Readonly<Record<string, (() => string) | undefined>> = {
  eye: expressions,
  frames: () => onPanel("frames", SMALL, every(250, 4, 100)),
  text: () =>
    onPanel("text", { ...SMALL, columns: 11, count: 77, type: "single" }, every(400, 4, 500)),
};

/** For each mood, a moment that is typical of it. */
const MOMENTS = {
  boot: 500,
  idle: 1900,
  listening: 700,
  thinking: 400,
  speaking: 400,
  success: 900,
  error: 600,
  charging: 1200,
  "low-battery": 700,
};

export function faceStates(board: Board): string {
  const frames = Object.entries(MOMENTS).flatMap(([name, time]) =>
    film(board, [[0, (robot) => robot.state(name)]], [time]),
  );
  const cell = { width: 278, height: 150 };
  const title = "The built-in states on two 18 x 8 eyes";
  return filmStrip({ title, board, frames, labels: Object.keys(MOMENTS), cell, columns: 3 });
}

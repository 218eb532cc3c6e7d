import { readFileSync } from "node:fs";
import type { Board } from "../modules/base/board.js";
import { resolveBoard } from "../modules/robot/board/resolve.js";

function shipped(name: string): Record<string, unknown> {
  return JSON.parse(readFileSync(new URL(`../boards/${name}.json`, import.meta.url), "utf8"));
}

const a2 = shipped("a2");

export const A2 = resolveBoard(a2);
export const A2_FADE_ONLY = resolveBoard({ ...a2, precision: "fade" });

/** `count` AW20144 at 1 MHz, each a zone of 48 RGB LEDs, with the default budget for each. */
export function matrixBoard(count: number): Board {
  const chips = Array.from({ length: count }, (_, i) => ({
    name: `panel-${i}`,
    kind: "AW20144",
    address: 0x20 + i,
  }));
  const leds = chips.map(({ name }) => ({ chip: name, count: 48 }));
  return resolveBoard({ budget: 500 * count, buses: [{ hz: 1_000_000 }], chips, leds });
}

/** Two AW20144 with 288 single LEDs: too large for 50 frames a second. */
function tooLarge(): Board {
  const chips = [0x20, 0x21].map((address, i) => ({
    name: `panel-${i}`,
    kind: "AW20144",
    address,
  }));
  const leds = chips.map(({ name }) => ({ chip: name, type: "single", count: 144 }));
  return resolveBoard({ budget: 1000, buses: [{ hz: 1_000_000 }], uart: a2.uart, chips, leds });
}

/** The face with its eyes wired otherwise: in snaking columns, each from its outer corner. */
function rewiredFace(): Board {
  const face = shipped("face");
  const [left, right, ...others] = face.zones as object[];
  const wiring = { byColumn: true, serpentine: true };
  const eyes = [
    { ...left, ...wiring },
    { ...right, ...wiring, corner: "top-right" },
  ];
  return resolveBoard({ ...face, zones: [...eyes, ...others] });
}

/** Those that the meter runs. */
export const BOARDS = {
  a2: A2,
  "too-large": tooLarge(),
  face: resolveBoard(shipped("face")),
  "rewired-face": rewiredFace(),
};

/** What the built-in effects draw. */
import { EFFECTS } from "../../modules/effects/index.js";
import { line, matrix, ring, view } from "../support/effects.js";

const ZONES = { "ring 12": ring(12), "line 7": line(7), "matrix 4x3": matrix(4, 3) };
const LONE = { "line 1": line(1) };
const TIMES = [137, 905.5, 2 ** 32 + 3871];

/** Far from each default. An effect takes those that it has. */
const OTHER = {
  ...{ color: "#ff9030", background: "#102060", colors: ["red", "#20c0ff", "white", "#400080"] },
  ...{ period: 977, reverse: true, seed: 7, cycles: 2.5, size: 0.55, tail: 0.8, heads: 2 },
  ...{ spacing: 3, duty: 0.2, density: 0.7, depth: 0.9, progress: 0.37, level: 0.83 },
  ...{ direction: -110, open: 0.6, blink: 700 },
};

/** For each effect, set of options, zone and time: the pixels, as hex with 8 bits a part. */
export function observePictures() {
  const found = {};
  for (const { name, options, draw } of EFFECTS) {
    const other = Object.fromEntries(Object.entries(OTHER).filter(([key]) => key in options));
    const times = "period" in options ? TIMES : [0];
    for (const [label, given] of Object.entries({ defaults: {}, other })) {
      for (const [shape, zone] of Object.entries(draw ? { ...ZONES, ...LONE } : LONE)) {
        const film = times.map((time) => view(name, given, zone).hex(time).join(" "));
        found[`${name}, ${label}, ${shape}`] = film;
      }
    }
  }
  return found;
}

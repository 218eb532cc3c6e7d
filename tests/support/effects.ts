/** Draws effects by themselves, without an engine. */
import { CLEAR } from "../../modules/effects/color.js";
import { EFFECTS } from "../../modules/effects/index.js";
import { parseOptions } from "../../modules/effects/options.js";

export const ring = (width) => ({ shape: "ring", width, height: 1 });
export const line = (width) => ({ shape: "line", width, height: 1 });
export const matrix = (width, height) => ({ shape: "matrix", width, height });

/** No effect draws this, so a pixel that still has it was left out. */
const UNDRAWN = -2;

export function effectNamed(name) {
  return EFFECTS.find((effect) => effect.name === name);
}

/** The pixels at `time`, as `Color`s. */
export function draw(effect, values, zone, time) {
  const count = zone.width * zone.height;
  const pixels = new Int32Array(count).fill(UNDRAWN);
  if (effect.draw) effect.draw({ ...zone, count, pixels }, time, values);
  else pixels.fill(effect.color(time, values));
  return Array.from(pixels);
}

/** Red, green and blue, from 0 to 1020. */
export function parts(color) {
  return [color >> 20, (color >> 10) & 1023, color & 1023];
}

export function hex(color) {
  if (color === CLEAR) return "clear";
  return parts(color)
    .map((part) => (part >> 2).toString(16).padStart(2, "0"))
    .join("");
}

/** A built-in effect with these options, to be looked at in several ways. */
export function view(name, options = {}, zone = line(12)) {
  const effect = effectNamed(name);
  const values = parseOptions(effect, options);
  const at = (time) => draw(effect, values, zone, time);
  const mark = (color) => {
    const top = Math.max(...parts(color));
    return color === CLEAR ? " " : top === 0 ? "." : top === 1020 ? "#" : "+";
  };
  return {
    at,
    hex: (time = 0) => at(time).map(hex),
    /** Each pixel's brightest part. */
    light: (time = 0) => at(time).map((color) => Math.max(...parts(color))),
    /** "#" is full, "+" lit in part, "." dark and " " transparent; "/" parts a matrix's rows. */
    text: (time = 0) =>
      at(time)
        .map((color, i) => (i > 0 && i % zone.width === 0 ? "/" : "") + mark(color))
        .join(""),
    next: (time) => effect.next(time, values, zone),
  };
}

/** Pictures that do not move. */
import { BACKGROUND, COLOR } from "./common.js";
import { defineEffect, MOST_COLORS } from "./define.js";
import { blendAt, repeatRow } from "./paint.js";
import { never } from "./time.js";

export const solid = defineEffect({
  name: "solid",
  description: "One steady colour.",
  options: { color: COLOR },
  color: (_time, { color }) => color,
  next: never,
});

export const pixels = defineEffect({
  name: "pixels",
  description: "A colour for each pixel, in order. Pixels past the list show the background.",
  options: {
    colors: {
      kind: "colors",
      default: ["red", "lime", "blue"],
      max: MOST_COLORS,
      description: "From the first pixel on; a matrix row by row.",
    },
    background: BACKGROUND,
  },
  shapeless: true,
  draw(canvas, _time, options) {
    const pixels = canvas.pixels;
    const colors = options.colors;
    if (colors.length < pixels.length) pixels.fill(options.background, colors.length);
    if (colors.length <= pixels.length) pixels.set(colors);
    else for (let i = 0; i < pixels.length; i++) pixels[i] = colors[i];
  },
  next: never,
});

export const gradient = defineEffect({
  name: "gradient",
  description: "Colours that blend from end to end. On a ring, the last leads back to the first.",
  options: {
    colors: {
      kind: "colors",
      default: ["#ff4000", "#4000ff"],
      max: 16,
      description: "The colours, evenly spaced.",
    },
  },
  draw(canvas, _time, { colors }) {
    const { pixels, width, shape } = canvas;
    const step = shape === "ring" ? colors.length / width : (colors.length - 1) / (width - 1 || 1);
    // The nudge keeps rounding from leaving a pixel just short of its colour.
    for (let i = 0; i < width; i++) pixels[i] = blendAt(colors, i * step + 1e-9);
    repeatRow(canvas);
  },
  next: never,
});

/** Pictures that do not move. */
import { BACKGROUND, COLOR } from "./common.js";
import { defineEffect, MOST_COLORS } from "./define.js";
import { paintColors } from "./paint.js";
import { repeatRow } from "./shapes.js";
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
  draw({ pixels, count }, _time, { colors, background }) {
    const given = colors.length;
    if (given < count) pixels.fill(background, given);
    if (given <= count) pixels.set(colors);
    else for (let i = 0; i < count; i++) pixels[i] = colors[i];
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
    const { pixels, width, shape, around } = canvas;
    // Half a ring has two ends, as a line has.
    const closed = shape === "ring" && !around;
    const stride = closed ? colors.length / width : (colors.length - 1) / (width - 1 || 1);
    paintColors(pixels, 0, width, colors, 0, stride);
    repeatRow(canvas);
  },
  next: never,
});

/** Effects that show a value. They draw again only when it is changed. */
import { mix } from "./color.js";
import { BACKGROUND, COLOR, REVERSE, share } from "./common.js";
import { defineEffect } from "./define.js";
import { blendAt, fillBar } from "./paint.js";
import { never, TURN } from "./time.js";

export const progress = defineEffect({
  name: "progress",
  description: "A bar that fills clockwise, or from the left.",
  options: {
    progress: share(0.5, "How full the bar is."),
    color: COLOR,
    background: BACKGROUND,
    reverse: REVERSE,
  },
  shapeless: true,
  draw(canvas, _time, { progress, color, background, reverse }) {
    fillBar(canvas, progress, color, background, reverse);
  },
  next: never,
});

export const level = defineEffect({
  name: "level",
  description: "A meter: it rises up both sides of a ring, up a matrix, and along a line.",
  options: {
    level: share(0.5, "The reading."),
    colors: {
      kind: "colors",
      default: ["lime", "yellow", "red"],
      max: 16,
      description: "The scale's colours, from low to high.",
    },
    background: BACKGROUND,
  },
  draw({ pixels, count, shape, width, height }, _time, { level, colors, background }) {
    const ring = shape === "ring";
    const top = ring ? width >> 1 : height > 1 ? height - 1 : width - 1;
    const lit = level * (top + 1);
    for (let i = 0; i < count; i++) {
      const mark = ring ? top - Math.min(i, width - i) : height > 1 ? top - ((i / width) | 0) : i;
      // A lone pixel has no scale, so it takes the colour of the reading.
      const color = blendAt(colors, (top > 0 ? mark / top : level) * (colors.length - 1));
      pixels[i] = mix(background, color, lit - mark);
    }
  },
  next: never,
});

export const pointer = defineEffect({
  name: "pointer",
  description: "A spot that points in a direction, such as towards whoever speaks.",
  options: {
    direction: {
      kind: "number",
      default: 0,
      min: -360,
      max: 360,
      unit: "degrees",
      description: "Clockwise from the top. A line shows -90 at its left end and 90 at its right.",
    },
    color: COLOR,
    background: BACKGROUND,
    size: share(0.3, "The spot's width, as a share of the zone."),
  },
  draw({ pixels, count, shape, width, height }, _time, { direction, color, background, size }) {
    const ring = shape === "ring";
    const turns = direction / 360;
    const x = ring ? (turns + 1) * width : ((1 + Math.sin(turns * TURN)) * (width - 1)) / 2;
    const y = ((1 - Math.cos(turns * TURN)) * (height - 1)) / 2;
    const reach = Math.max(1, (size * Math.max(width, height)) / 2);
    for (let i = 0; i < count; i++) {
      let dx = Math.abs((i % width) - x);
      if (ring) dx = Math.min(dx % width, width - (dx % width));
      const dy = ((i / width) | 0) - y;
      // Rounded, so that an error in the last bit neither dims the middle nor lights the rim.
      const away = Math.round((1024 * (dx * dx + dy * dy)) / (reach * reach)) / 1024;
      pixels[i] = mix(background, color, 1 - away);
    }
  },
  next: never,
});

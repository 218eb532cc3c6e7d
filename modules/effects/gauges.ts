/** Effects that show a value. They draw again only when it is changed. */
import { mix } from "./color.js";
import { BACKGROUND, COLOR, REVERSE, share } from "./common.js";
import { defineEffect } from "./define.js";
import type { Canvas } from "./effect.js";
import { LIT } from "./humps.js";
import { type Inks, paintColors, shade } from "./paint.js";
import { fillBar, rungsOf, spreadRungs } from "./shapes.js";
import { never, swell, TURN } from "./time.js";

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
  draw(canvas, _time, options) {
    fillBar(canvas, options, options.progress, options.reverse);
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
  draw(canvas, _time, { level, colors, background }) {
    const pixels = canvas.pixels;
    const rungs = rungsOf(canvas);
    const marks = rungs || canvas.width;
    const reading = level * marks;
    const lit = Math.ceil(reading);
    const span = colors.length - 1;
    const stride = marks > 1 ? span / (marks - 1) : 0;
    // A lone pixel has no scale, so it takes the colour of the reading.
    const low = marks > 1 ? 0 : level * span;
    pixels.fill(background, 0, marks);
    // Rungs count from the top, so there the scale is painted from the reading down.
    if (rungs) paintColors(pixels, marks - lit, marks, colors, low + (lit - 1) * stride, -stride);
    else paintColors(pixels, 0, lit, colors, low, stride);
    const edge = rungs ? marks - lit : lit - 1;
    if (lit > 0) pixels[edge] = mix(background, pixels[edge], reading - lit + 1);
    if (rungs) spreadRungs(canvas);
  },
  next: never,
});

/** A spot's reach, where distances are counted in whole numbers. */
const REACH = 1 << 20;

/** Adds a round spot with its middle at `x` and `y`. All three are in pixels. */
function paintSpot(canvas: Canvas, inks: Inks, x: number, y: number, reach: number): void {
  const { pixels, width, height } = canvas;
  const left = x > reach ? Math.ceil(x - reach) : 0;
  const right = x + reach < width ? Math.ceil(x + reach) : width;
  if (left >= right) return;
  const top = y > reach ? Math.ceil(y - reach) : 0;
  const bottom = y + reach < height ? Math.ceil(y + reach) : height;
  const step = (REACH / reach) | 0;
  const firstDx = ((left - x) * step) | 0;
  let dy = ((top - y) * step) | 0;
  for (let row = top * width; row < bottom * width; row += width, dy += step) {
    // Rounded, so that an error in the last bit neither dims the middle nor lights the rim.
    const most = (LIT << 20) + (1 << 19) - (dy >> 5) * (dy >> 5);
    for (let i = row + left, end = row + right, dx = firstDx; i < end; i++, dx += step) {
      pixels[i] = (most - (dx >> 5) * (dx >> 5)) >> 20;
    }
    shade(pixels, row + left, row + right, inks);
  }
}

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
  draw(canvas, _time, options) {
    const { pixels, shape, width, height, around } = canvas;
    const turns = (options.direction / 360 + 1) % 1;
    const reach = Math.max(1, (options.size * Math.max(around ?? width, height)) / 2);
    pixels.fill(options.background);
    if (around) {
      // A mirrored ring shows left and right alike.
      paintSpot(canvas, options, Math.min(turns, 1 - turns) * around, 0, reach);
      if (canvas.upward) pixels.reverse();
    } else if (shape === "ring") {
      // Once from each side of the top, where the ring's two ends meet.
      const x = (turns < 0.5 ? turns : turns - 1) * width;
      paintSpot(canvas, options, x + width, 0, reach);
      paintSpot(canvas, options, x, 0, reach);
    } else {
      const x = ((1 + Math.sin(turns * TURN)) * (width - 1)) / 2;
      const y = height > 1 ? swell(turns) * (height - 1) : 0;
      paintSpot(canvas, options, x, y, reach);
    }
  },
  next: never,
});

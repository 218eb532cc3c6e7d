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

/** A round spot with its middle at `x` and `y`. All three are in pixels. */
function paintSpot(canvas: Canvas, inks: Inks, x: number, y: number, reach: number): void {
  const { pixels, shape, width, height, around = width } = canvas;
  const step = Math.round(REACH / reach);
  // On a ring, what is more than half a lap ahead lies behind.
  const lap = shape === "ring" ? around * step : 0;
  const half = Math.floor(lap / 2);
  const left = Math.round(-x * step);
  const top = Math.max(0, Math.ceil(y - reach));
  const bottom = Math.min(height, Math.ceil(y + reach));
  let dy = Math.round((top - y) * step);
  pixels.fill(inks.background);
  for (let i = top * width, end = bottom * width; i < end; dy += step) {
    // Rounded, so that an error in the last bit neither dims the middle nor lights the rim.
    const row = (LIT << 20) + (1 << 19) - (dy >> 5) * (dy >> 5);
    for (let dx = left < -half ? left + lap : left, next = i + width; i < next; i++, dx += step) {
      if (dx > half) dx -= lap;
      pixels[i] = dx < REACH && dx > -REACH ? (row - (dx >> 5) * (dx >> 5)) >> 20 : 0;
    }
  }
  shade(pixels, top * width, bottom * width, inks);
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
    if (shape === "ring") {
      // A mirrored ring shows left and right alike.
      const x = around ? Math.min(turns, 1 - turns) * around : turns * width;
      paintSpot(canvas, options, x, 0, reach);
      if (canvas.upward) pixels.reverse();
    } else {
      const x = ((1 + Math.sin(turns * TURN)) * (width - 1)) / 2;
      const y = height > 1 ? swell(turns) * (height - 1) : 0;
      paintSpot(canvas, options, x, y, reach);
    }
  },
  next: never,
});

/** From one row or one column of pixels to a whole zone. Nothing here allocates. */
import { mix } from "./color.js";
import type { Canvas } from "./effect.js";
import type { Inks } from "./paint.js";

/** Copies the first row down a matrix, so that what runs along a line sweeps across it. */
export function repeatRow(canvas: Canvas): void {
  for (let done = canvas.width; done < canvas.count; done *= 2) {
    canvas.pixels.copyWithin(done, 0, done);
  }
}

/** How many heights a ring or a matrix has, from its top to its bottom. 0 for a single row. */
export function rungsOf(canvas: Canvas): number {
  if (canvas.shape === "ring") return ((canvas.around ?? canvas.width) >> 1) + 1;
  return canvas.height > 1 ? canvas.height : 0;
}

/** Takes the first pixels as the colours of the rungs, and spreads each over its rung. */
export function spreadRungs(canvas: Canvas): void {
  const { pixels, width } = canvas;
  if (canvas.shape !== "ring") {
    for (let y = canvas.height; y--;) pixels.fill(pixels[y], y * width, (y + 1) * width);
  } else if (!canvas.around) {
    for (let i = (width - 1) >> 1; i > 0; i--) pixels[width - i] = pixels[i];
  } else if (canvas.upward) pixels.reverse();
}

/** Fills a share of the zone from one end. The pixel at the edge is lit in part. */
export function fillBar(canvas: Canvas, inks: Inks, share: number, reverse: boolean): void {
  const { pixels, width } = canvas;
  const { color, background } = inks;
  const filled = share < 1 ? share * width : width;
  const whole = filled | 0;
  const edge = reverse ? width - 1 - whole : whole;
  const split = reverse ? edge + 1 : edge;
  pixels.fill(reverse ? background : color, 0, split);
  pixels.fill(reverse ? color : background, split, width);
  if (whole < width) pixels[edge] = mix(background, color, filled - whole);
  repeatRow(canvas);
}

/** What the built-in effects draw with. Nothing here allocates. */
import { mix, type Color } from "./color.js";
import type { Canvas } from "./effect.js";

/** Copies the first row down a matrix, so that what runs along a line sweeps across it. */
export function repeatRow({ pixels, count, width }: Canvas): void {
  for (let at = width; at < count; at += width) pixels.copyWithin(at, 0, width);
}

/** The colour at `at`, from 0 to `colors.length`, where the last colour leads back to the first. */
export function blendAt(colors: Int32Array, at: number): Color {
  const index = at | 0;
  return mix(colors[index % colors.length], colors[(index + 1) % colors.length], at - index);
}

/** Fills a share of the zone from one end. The pixel at the edge is lit in part. */
export function fillBar(
  canvas: Canvas,
  share: number,
  color: Color,
  background: Color,
  reverse: boolean,
): void {
  const { pixels, width } = canvas;
  const filled = share * width;
  for (let i = 0; i < width; i++) {
    pixels[reverse ? width - 1 - i : i] = mix(background, color, filled - i);
  }
  repeatRow(canvas);
}

/**
 * How far a pixel lies from where the zone's light spreads from, 0 to 1: the top of a ring, the
 * middle of a line or a matrix.
 */
export function fromMiddle({ shape, width, height }: Canvas, i: number): number {
  if (shape === "ring") return (2 * Math.min(i, width - i)) / width;
  const x = 2 * (i % width) - (width - 1);
  const y = 2 * ((i / width) | 0) - (height - 1);
  return Math.sqrt((x * x + y * y) / (width * width + (height - 1) * (height - 1)));
}

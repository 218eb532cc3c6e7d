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

import { BACKGROUND, COLOR, period, share } from "./common.js";
import { defineEffect } from "./define.js";
import type { Canvas } from "./effect.js";
import { ARCH, LIT } from "./humps.js";
import { type Inks, paintAround, shade } from "./paint.js";
import { rungsOf, spreadRungs } from "./shapes.js";
import { stepAt, swell } from "./time.js";

/**
 * The light is three times the `gap` where the lids meet, and 2 less at the top and the bottom, so
 * an open eye is lit all over. On a line, the lids come in from both ends.
 */
function paintEye(canvas: Canvas, inks: Inks, gap: number): void {
  const rungs = rungsOf(canvas);
  if (rungs === 0) return paintAround(canvas, inks, 3 * gap, 2);
  const pixels = canvas.pixels;
  const slit = (3 * LIT * gap) | 0;
  // `at` counts 4,096ths of a light, or of a step of the arch.
  if (canvas.shape === "ring") {
    const step = ((LIT << 13) / (canvas.around ?? canvas.width)) | 0;
    for (let i = 0, at = (LIT + 1) << 11; i < rungs; i++, at += step) {
      pixels[i] = slit - 2 * ARCH[(at >> 12) % LIT];
    }
  } else {
    const step = ((LIT << 14) / (rungs - 1)) | 0;
    for (let i = 0, at = LIT << 13; 2 * i < rungs; i++, at -= step) {
      pixels[rungs - 1 - i] = pixels[i] = slit - (at >> 12);
    }
  }
  shade(pixels, 0, rungs, inks);
  spreadRungs(canvas);
}

export const eyeBlink = defineEffect({
  name: "eye-blink",
  description: "An open eye that blinks at the end of each period. It draws no frames in between.",
  options: {
    color: COLOR,
    background: BACKGROUND,
    period: period(4000, "From one blink to the next."),
    blink: period(280, "How long the lids take to close and open."),
    open: share(1, "How wide the eye is: less looks sleepy."),
  },
  draw(canvas, time, options) {
    const { period, blink, open } = options;
    const left = (period - (time % period)) / (blink < period ? blink : period);
    paintEye(canvas, options, left < 1 ? open * (1 - swell(left)) : open);
  },
  next: (time, { period, blink }) => Math.max(time, (stepAt(time, period) + 1) * period - blink),
});

import { mix } from "./color.js";
import { BACKGROUND, COLOR, period, share } from "./common.js";
import { defineEffect } from "./define.js";
import type { Canvas } from "./effect.js";
import { fromMiddle } from "./paint.js";
import { stepAt, swell, TURN } from "./time.js";

/** How far a pixel lies from where the lids meet, 0 to 1. */
function fromSlit(canvas: Canvas, i: number): number {
  const { shape, width, height } = canvas;
  if (shape === "ring") return Math.abs(Math.cos((i / width) * TURN));
  return height > 1 ? Math.abs((2 * ((i / width) | 0)) / (height - 1) - 1) : fromMiddle(canvas, i);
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
  draw(canvas, time, { color, background, period, blink, open }) {
    const { pixels, count } = canvas;
    const left = ((stepAt(time, period) + 1) * period - time) / Math.min(blink, period);
    const gap = open * (left < 1 ? 1 - swell(left) : 1);
    for (let i = 0; i < count; i++) {
      pixels[i] = mix(background, color, 3 * gap - 2 * fromSlit(canvas, i));
    }
  },
  next: (time, { period, blink }) => Math.max(time, (stepAt(time, period) + 1) * period - blink),
});

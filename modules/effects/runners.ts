/** A light that travels over a background. */
import { mix } from "./color.js";
import { BACKGROUND, COLOR, period, REVERSE, share } from "./common.js";
import { defineEffect } from "./define.js";
import { fillBar, fromMiddle, repeatRow } from "./paint.js";
import { phase, stepAt, swell } from "./time.js";

export const chase = defineEffect({
  name: "chase",
  description: "Evenly spaced lights that step along, as on a theatre sign.",
  options: {
    color: COLOR,
    background: BACKGROUND,
    period: period(600, "Until each light stands where the next one stood."),
    spacing: {
      kind: "integer",
      default: 4,
      min: 2,
      max: 1024,
      unit: "pixels",
      description: "From one light to the next.",
    },
    reverse: REVERSE,
  },
  shapeless: true,
  draw(canvas, time, { color, background, period, spacing, reverse }) {
    const { pixels, width } = canvas;
    pixels.fill(background, 0, width);
    for (let i = stepAt(time, period / spacing) % spacing; i < width; i += spacing) {
      pixels[reverse ? width - 1 - i : i] = color;
    }
    repeatRow(canvas);
  },
  next: (time, { period, spacing }) => (stepAt(time, period / spacing) + 1) * (period / spacing),
});

export const comet = defineEffect({
  name: "comet",
  description: "A bright head with a fading tail. On a ring, it is a spinner.",
  options: {
    color: COLOR,
    background: BACKGROUND,
    period: period(1200, "One lap."),
    tail: share(0.5, "The tail's length, as a share of the way to the next head."),
    heads: { kind: "integer", default: 1, min: 1, max: 8, description: "How many comets." },
    reverse: REVERSE,
  },
  shapeless: true,
  draw(canvas, time, { color, background, period, tail, heads, reverse }) {
    const { pixels, width } = canvas;
    // A lap of two pixels at least, so that a lone LED pulses.
    const lap = Math.max(2, width / heads);
    const length = Math.max(1, tail * (lap - 1));
    const head = phase(time, period) * heads * lap + lap * width + 1;
    for (let i = 0; i < width; i++) {
      // The pixel ahead of the head fades in, so the comet glides and does not step.
      const behind = ((head - i) % lap) - 1;
      const light = behind < 0 ? 1 + behind : 1 - behind / length;
      pixels[reverse ? width - 1 - i : i] = mix(background, color, light);
    }
    repeatRow(canvas);
  },
});

export const scanner = defineEffect({
  name: "scanner",
  description: "A spot that sweeps from end to end and back.",
  options: {
    color: COLOR,
    background: BACKGROUND,
    period: period(2000, "There and back."),
    size: share(0.4, "The spot's width, as a share of the zone."),
  },
  shapeless: true,
  draw(canvas, time, { color, background, period, size }) {
    const { pixels, width } = canvas;
    const middle = swell(phase(time, period)) * (width - 1 || 1);
    const reach = Math.max(1, (size * width) / 2);
    for (let i = 0; i < width; i++) {
      const away = (i - middle) / reach;
      pixels[i] = mix(background, color, 1 - away * away);
    }
    repeatRow(canvas);
  },
});

export const wipe = defineEffect({
  name: "wipe",
  description: "Fills the zone from one end. With `repeat: 1` and `hold: true`, it stays full.",
  options: {
    color: COLOR,
    background: BACKGROUND,
    period: period(1000, "From empty to full."),
    reverse: REVERSE,
  },
  shapeless: true,
  draw(canvas, time, { color, background, period, reverse }) {
    // Full a moment early: the frame that is held lies just before the period's end.
    fillBar(canvas, phase(time, period) * 1.001, color, background, reverse);
  },
});

export const ripple = defineEffect({
  name: "ripple",
  description: "A wave that spreads from the middle of a line or matrix, or the top of a ring.",
  options: {
    color: COLOR,
    background: BACKGROUND,
    period: period(1400, "From one wave to the next."),
    size: { ...share(0.8, "The wave's width, as a share of the way that it goes."), min: 0.1 },
    reverse: { kind: "boolean", default: false, description: "Runs inwards." },
  },
  draw(canvas, time, { color, background, period, size, reverse }) {
    const { pixels, count } = canvas;
    const front = (reverse ? 1 - phase(time, period) : phase(time, period)) * (1 + size);
    for (let i = 0; i < count; i++) {
      const at = (front - fromMiddle(canvas, i)) / size;
      pixels[i] = at > 0 && at < 1 ? mix(background, color, Math.sin(at * Math.PI)) : background;
    }
  },
});

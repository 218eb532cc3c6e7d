/** A light that travels over a background. */
import { BACKGROUND, COLOR, period, REVERSE, share } from "./common.js";
import { defineEffect } from "./define.js";
import { ARCH, DOME } from "./humps.js";
import { paintAround, paintHump, paintRamps } from "./paint.js";
import { fillBar, repeatRow } from "./shapes.js";
import { phase, stepAt, swell } from "./time.js";

/** Of the two counts next to `width / spacing`, the one that parts a ring exactly, or the nearer. */
function lightsOnRing(width: number, spacing: number): number {
  const fewer = (width / spacing) | 0;
  const more = fewer + 1;
  if (fewer === 0) return 1;
  const fewerFit = width % fewer === 0;
  if (fewerFit !== (width % more === 0)) return fewerFit ? fewer : more;
  return width / fewer - spacing < spacing - width / more ? fewer : more;
}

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
      description: "From one light to the next. A ring takes the nearest that closes it evenly.",
    },
    reverse: REVERSE,
  },
  draw(canvas, time, { color, background, period, spacing, reverse }) {
    const { pixels, width, shape } = canvas;
    const ring = shape === "ring" && width > 1;
    const first = stepAt(time, period / spacing) % (ring ? width : spacing);
    // In 65,536ths of a pixel, since not every ring can be parted into equal gaps.
    const gap = Math.ceil(0x10000 * (ring ? width / lightsOnRing(width, spacing) : spacing));
    const end = (ring ? first + width : width) << 16;
    pixels.fill(background, 0, width);
    for (let at = first << 16; at < end; at += gap) {
      const i = (at >> 16) % width;
      pixels[reverse ? width - 1 - i : i] = color;
    }
    if (canvas.height > 1) repeatRow(canvas);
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
  draw(canvas, time, options) {
    const heads = options.heads;
    // A gap of two pixels at least, so that a lone LED pulses.
    const gap = canvas.width > 2 * heads ? canvas.width / heads : 2;
    const tail = options.tail * (gap - 1);
    const moved = phase(time * heads, options.period);
    paintRamps(canvas, options, tail > 1 ? tail : 1, gap, moved, options.reverse);
    if (canvas.height > 1) repeatRow(canvas);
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
  draw(canvas, time, options) {
    const width = canvas.width;
    const middle = swell(phase(time, options.period)) * (width - 1 || 1);
    const spot = Math.max(2, options.size * width);
    paintHump(canvas, options, DOME, 0.5 - middle / spot, 1 / spot, false);
    if (canvas.height > 1) repeatRow(canvas);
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
  draw(canvas, time, options) {
    // Full a moment early: the frame that is held lies just before the period's end.
    fillBar(canvas, options, phase(time, options.period) * 1.001, options.reverse);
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
  draw(canvas, time, options) {
    const moved = phase(time, options.period);
    const front = (options.reverse ? 1 - moved : moved) * (1 + options.size);
    paintAround(canvas, options, front / options.size, 1 / options.size, ARCH);
  },
});

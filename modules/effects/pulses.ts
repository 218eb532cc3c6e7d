/** The whole zone in one colour that comes and goes. */
import { dim, mix } from "./color.js";
import { BACKGROUND, COLOR, period, share } from "./common.js";
import { defineEffect } from "./define.js";
import { phase, stepAt, swell, TURN } from "./time.js";

export const blink = defineEffect({
  name: "blink",
  description: "On, then off.",
  options: {
    color: COLOR,
    background: BACKGROUND,
    period: period(1000, "From one flash to the next."),
    duty: share(0.5, "The share of the period that is lit."),
  },
  color: (time, { color, background, period, duty }) =>
    time < (stepAt(time, period) + duty) * period ? color : background,
  next(time, { period, duty }) {
    if (duty === 0 || duty === 1) return Infinity;
    const step = stepAt(time, period);
    const off = (step + duty) * period;
    return time < off ? off : (step + 1) * period;
  },
});

export const breathe = defineEffect({
  name: "breathe",
  description: "Rises from dark and sinks back. The one effect that can run on the chips.",
  options: { color: COLOR, period: period(4000, "One breath.") },
  // swell(phase()) written out: the two calls would add a third to the cost.
  color: (time, options) =>
    dim(options.color, 0.5 - 0.5 * Math.cos((time / options.period) * TURN)),
});

export const pulse = defineEffect({
  name: "pulse",
  description: "Swells from the background to the colour and back: a breath that need not go dark.",
  options: { color: COLOR, background: BACKGROUND, period: period(1500, "One swell.") },
  color: (time, { color, background, period }) =>
    mix(background, color, swell(phase(time, period))),
});

/** Each of a heartbeat's two beats takes this share of the period. */
const BEAT = 0.28;

export const heartbeat = defineEffect({
  name: "heartbeat",
  description: "A strong beat, a softer one, and a rest.",
  options: {
    color: { ...COLOR, default: "red" },
    background: BACKGROUND,
    period: period(1200, "Both beats and the rest."),
  },
  color(time, { color, background, period }) {
    const beats = (time / period - stepAt(time, period)) / BEAT;
    return beats < 2 ? mix(background, color, swell(beats) * (beats < 1 ? 1 : 0.7)) : background;
  },
  next(time, { period }) {
    const step = stepAt(time, period);
    return (time / period - step) / BEAT < 2 ? time : (step + 1) * period;
  },
});

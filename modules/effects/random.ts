/** Effects that look random. Each is a function of time and a seed, so it can be played again. */
import { dim, mix } from "./color.js";
import { BACKGROUND, COLOR, period, SEED, share } from "./common.js";
import { defineEffect } from "./define.js";
import { fromMiddle } from "./paint.js";
import { chance, noise } from "./time.js";

export const sparkle = defineEffect({
  name: "sparkle",
  description: "Pixels flare up here and there, and fade.",
  options: {
    color: COLOR,
    background: BACKGROUND,
    period: period(700, "The life of one spark."),
    density: share(0.3, "The share of the pixels that have a spark."),
    seed: SEED,
  },
  shapeless: true,
  draw({ pixels, count }, time, { color, background, period, density, seed }) {
    const lives = time / period;
    for (let i = 0; i < count; i++) {
      // Each pixel's own offset keeps the sparks from starting together.
      const own = chance(i, seed);
      const at = lives + own;
      const age = at % 1;
      pixels[i] =
        chance(at - age, own * 0x1000000) < density
          ? mix(background, color, age < 0.2 ? age * 5 : (1 - age) * 1.25)
          : background;
    }
  },
});

export const flicker = defineEffect({
  name: "flicker",
  description: "The unsteady light of a candle.",
  options: {
    color: { ...COLOR, default: "#ff9030" },
    period: period(140, "From one change of the flame to the next."),
    depth: share(0.6, "How far the light may dip."),
    seed: SEED,
  },
  color(time, { color, period, depth, seed }) {
    // A product of a quick and a slow wander: mostly bright, with a deep dip now and then.
    const dip = noise(time / period, seed) * (0.3 + 0.7 * noise(time / period / 4, seed + 1));
    return dim(color, 1 - depth * dip);
  },
});

export const voice = defineEffect({
  name: "voice",
  description: "Light that leaps from the middle in the rhythm of speech, without needing sound.",
  options: {
    color: COLOR,
    background: BACKGROUND,
    period: period(220, "One syllable."),
    seed: SEED,
  },
  draw(canvas, time, { color, background, period, seed }) {
    const { pixels, count } = canvas;
    const at = time / period;
    const syllable = chance(Math.floor(at), seed) * Math.sin((at % 1) * Math.PI);
    const reach = 0.2 + 0.6 * syllable + 0.5 * noise(at / 2, seed + 1);
    for (let i = 0; i < count; i++) {
      pixels[i] = mix(background, color, (reach - fromMiddle(canvas, i)) * 1.6);
    }
  },
});

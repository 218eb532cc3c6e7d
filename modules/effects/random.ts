/** Effects that look random. Each is a function of time and a seed, so it can be played again. */
import {
  chance,
  FIRST_FACTOR,
  imul,
  LAST_FACTOR,
  MIXING_FACTOR,
  noise,
  scramble,
  SCRAMBLES,
  SECOND_FACTOR,
} from "./chance.js";
import { dim } from "./color.js";
import { BACKGROUND, COLOR, period, SEED, share } from "./common.js";
import { defineEffect } from "./define.js";
import { ARCH, LIT } from "./humps.js";
import { paintAround, shade } from "./paint.js";

/** A spark is brightest at a fifth of its life, which is `SCRAMBLES` long. */
const PEAK = (SCRAMBLES / 5) | 0;

function keyOf(own: number): number {
  return imul(own + 1, SECOND_FACTOR);
}

/** With the usual seed, what follows from a pixel alone is worked out ahead, for the largest chip. */
const KNOWN = 144;
const OWN = Int32Array.from({ length: KNOWN }, (_, i) => chance(i, 0) * SCRAMBLES);
const KEYS = OWN.map(keyOf);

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
  draw({ pixels, count }, time, options) {
    const lives = time / options.period;
    const life = Math.floor(lives);
    const lived = ((lives - life) * SCRAMBLES) | 0;
    const density = Math.ceil(options.density * SCRAMBLES);
    // What follows is chance(i, seed) and chance(life, own), less the work that all pixels share.
    const seed = imul(options.seed + 1, SECOND_FACTOR);
    const thisLife = imul(life, FIRST_FACTOR);
    const nextLife = imul(life + 1, FIRST_FACTOR);
    const known = options.seed === 0 ? KNOWN : 0;
    let own: number, age: number, luck: number;
    for (let i = 0; i < count; i++) {
      // Each pixel's own head start keeps the sparks from starting together.
      own = i < known ? OWN[i] : scramble(imul(i, FIRST_FACTOR) ^ seed);
      age = (lived + own) & (SCRAMBLES - 1);
      // This is scramble(), spelt out.
      luck = (age < lived ? nextLife : thisLife) ^ (i < known ? KEYS[i] : keyOf(own));
      luck = imul(luck ^ ((luck >> 15) & 0x1ffff), MIXING_FACTOR);
      luck = (imul(luck ^ ((luck >> 13) & 0x7ffff), LAST_FACTOR) >> 8) & (SCRAMBLES - 1);
      if (luck >= density) pixels[i] = 0;
      else pixels[i] = age < PEAK ? (5 * age) >> 14 : (5 * (SCRAMBLES - age)) >> 16;
    }
    shade(pixels, 0, count, options);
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
  draw(canvas, time, options) {
    const at = time / options.period;
    const syllable = Math.floor(at);
    const stress = chance(syllable, options.seed) * ARCH[((at - syllable) * LIT + 0.5) | 0];
    const reach = 0.2 + (0.6 * stress) / LIT + 0.5 * noise(at / 2, options.seed + 1);
    paintAround(canvas, options, 1.6 * reach, 1.6);
  },
});

/**
 * The baseline: the same rainbow written the plain way. Pixels are objects, the maths is in floats,
 * and each channel takes two register writes, DIM and FADE, as in the mainline Linux driver.
 */
import type { I2C } from "../../modules/base/io.js";

interface Pixel {
  r: number;
  g: number;
  b: number;
}

const PERIOD = 2000;
const PIXELS = 12;

function hue(turn: number): Pixel {
  const part = (sixths: number): number =>
    Math.min(1, Math.max(0, Math.abs(((turn * 6 + sixths) % 6) - 3) - 1));
  return { r: part(0), g: part(4), b: part(2) };
}

function light(level: number): number {
  return level <= 0.08 ? level / 9.033 : ((level * 100 + 16) / 116) ** 3;
}

export function plainRainbow(chips: readonly I2C[], time: number): void {
  for (const chip of chips) {
    const pixels = Array.from({ length: PIXELS }, (_, i) => hue(i / PIXELS + time / PERIOD));
    const lights = pixels.flatMap(({ r, g, b }) => [r, g, b].map(light));
    lights.forEach((share, channel) => {
      const dim = Math.ceil(share * 63);
      const fade = dim === 0 ? 0 : Math.round((share * 63 * 255) / dim);
      chip.write(Uint8Array.of(2 * channel, dim));
      chip.write(Uint8Array.of(2 * channel + 1, fade));
    });
  }
}

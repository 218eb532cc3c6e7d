/**
 * The loops that run for every changed pixel of every frame. They call nothing, and take their
 * constants from a closure, which is free on XS where a property is not. The benchmark's "apart"
 * scenes show what any addition costs.
 */
import type { Output } from "../base/output.js";
import { CURVE } from "./curve.js";

/** All but `codes` and `shift` have one entry for each die. `gains` changes between frames. */
export interface Tables {
  readonly channels: readonly (readonly number[])[];
  readonly gains: readonly number[];
  readonly weights: readonly number[];
  readonly codes: Output["codes"];
  readonly shift: number;
}

/** Encodes LEDs `first` to `last`, notes their loads, and returns by how much the sum has grown. */
export type Loop = (
  pixels: Int32Array,
  levels: Output["levels"] | Int32Array,
  loads: Int32Array,
  first: number,
  last: number,
) => number;

export function rgbLoop({ channels, gains, weights, codes, shift }: Tables): Loop {
  const [redAt, greenAt, blueAt] = channels;
  const [redWeight, greenWeight, blueWeight] = weights;
  const half = 1 << (shift - 1);
  return (pixels, levels, loads, i, last) => {
    const redGain = gains[0];
    const greenGain = gains[1];
    const blueGain = gains[2];
    let growth = 0;
    let pixel: number, red: number, green: number, blue: number;
    do {
      if ((pixel = pixels[i]) < 0) pixel = 0;
      levels[redAt[i]] = codes[((red = CURVE[(pixel >> 20) & 1023]) * redGain + half) >> shift];
      levels[greenAt[i]] =
        codes[((green = CURVE[(pixel >> 10) & 1023]) * greenGain + half) >> shift];
      levels[blueAt[i]] = codes[((blue = CURVE[pixel & 1023]) * blueGain + half) >> shift];
      growth -= loads[i] - (loads[i] = red * redWeight + green * greenWeight + blue * blueWeight);
    } while (++i <= last);
    return growth;
  };
}

/** The light that red, green and blue have in common goes to the white die. */
export function rgbwLoop({ channels, gains, weights, codes, shift }: Tables): Loop {
  const half = 1 << (shift - 1);
  return (pixels, levels, loads, i, last) => {
    let growth = 0;
    do {
      const pixel = Math.max(0, pixels[i]);
      const red = CURVE[(pixel >> 20) & 1023];
      const green = CURVE[(pixel >> 10) & 1023];
      const blue = CURVE[pixel & 1023];
      const white = Math.min(red, green, blue);
      let load = 0;
      for (let die = 0; die < 4; die++) {
        const light = die === 3 ? white : (die === 0 ? red : die === 1 ? green : blue) - white;
        levels[channels[die][i]] = codes[(light * gains[die] + half) >> shift];
        load += light * weights[die];
      }
      growth -= loads[i] - (loads[i] = load);
    } while (++i <= last);
    return growth;
  };
}

/** An LED of one colour shows a pixel's brightest part, so that any colour lights it. */
export function singleLoop({ channels, gains, weights, codes, shift }: Tables): Loop {
  const [at] = channels;
  const [weight] = weights;
  const half = 1 << (shift - 1);
  return (pixels, levels, loads, i, last) => {
    const gain = gains[0];
    let growth = 0;
    do {
      const pixel = pixels[i] < 0 ? 0 : pixels[i];
      const light = CURVE[Math.max((pixel >> 20) & 1023, (pixel >> 10) & 1023, pixel & 1023)];
      levels[at[i]] = codes[(light * gain + half) >> shift];
      growth -= loads[i] - (loads[i] = light * weight);
    } while (++i <= last);
    return growth;
  };
}

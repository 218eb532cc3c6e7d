/** Shapes of light, as tables: each rises from dark to full and sinks back. */
import { swell } from "./time.js";

/** Full light, where light is counted in whole numbers; also the steps of a hump. */
export const LIT = 1024;

/** The light at each of 0 to `LIT` steps. A plain array is read sooner, but is 8 times as large. */
export type Hump = Readonly<Int16Array>;

function tabulate(light: (at: number) => number): Hump {
  return Int16Array.from({ length: LIT + 1 }, (_, step) => Math.round(LIT * light(step / LIT)));
}

/** A whole turn of a cosine, with soft feet. */
export const SWELL = tabulate(swell);

/** Half a turn of a sine. */
export const ARCH = tabulate((at) => Math.sin(at * Math.PI));

/** A parabola. */
export const DOME = tabulate((at) => 4 * at * (1 - at));

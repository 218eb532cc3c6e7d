import { BACKGROUND, COLOR } from "./common.js";
import { defineEffect } from "./define.js";
import { CAPITAL_HEIGHT, type Columns, LONGEST_TEXT } from "./font.js";

/** A text that scrolls first stands for so many steps, so that its beginning can be read. */
const PAUSE = 8;

interface Banner {
  readonly text: Columns;
  readonly speed: number;
}

/** The steps of one pass, which ends when the text has left. */
function stepsOf(banner: Banner): number {
  return PAUSE + banner.text.length;
}

/** In whole ms, so that the effect finds itself past the edge at which it asked to be woken. */
function stepTime(banner: Banner): number {
  return (1000 / banner.speed + 0.5) | 0;
}

export const text = defineEffect({
  name: "text",
  description: "Letters on a matrix: centred if they fit, and else scrolling to the left.",
  options: {
    text: { kind: "text", default: "Hello", max: LONGEST_TEXT, description: "What it says." },
    color: COLOR,
    background: BACKGROUND,
    speed: {
      kind: "number",
      default: 12,
      min: 1,
      max: 100,
      unit: "columns a second",
      description: "How fast it scrolls.",
    },
  },
  sided: true,
  symmetric: () => true,
  periodOf: (options) => stepsOf(options) * stepTime(options),
  draw(canvas, time, options) {
    const columns = options.text;
    const color = options.color;
    const pixels = canvas.pixels;
    const width = canvas.width;
    const height = canvas.height;
    const count = canvas.count;
    const flipped = canvas.flipped;
    const length = columns.length;
    const step = stepTime(options);
    const steps = ((time % (stepsOf(options) * step)) / step) | 0;
    const first =
      length <= width ? -((width - length) >> 1) : steps < PAUSE ? 0 : steps - PAUSE + 1;
    const top = height > CAPITAL_HEIGHT ? ((height - CAPITAL_HEIGHT) >> 1) * width : 0;
    let bits: number, i: number;
    pixels.fill(options.background);
    for (let x = first < 0 ? -first : 0; x < width && first + x < length; x++) {
      bits = columns[first + x];
      if (height === 1 && bits) bits = 1;
      for (i = top + (flipped ? width - 1 - x : x); bits && i < count; bits >>= 1, i += width) {
        if (bits & 1) pixels[i] = color;
      }
    }
  },
  next(time, options, canvas) {
    if (options.text.length <= (canvas?.width ?? 0)) return Infinity;
    const step = stepTime(options);
    const into = time % (stepsOf(options) * step);
    const steps = (into / step) | 0;
    return time - into + (steps < PAUSE ? PAUSE : steps + 1) * step;
  },
});

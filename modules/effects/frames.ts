import { BACKGROUND } from "./common.js";
import { defineEffect } from "./define.js";
import {
  endOf,
  FRAME_COUNT,
  frameAt,
  INK,
  INK_BITS,
  INK_COUNT,
  MOST_FRAMES,
  MOST_INKS,
  type Reel,
  runsOf,
} from "./reel.js";
import { stepAt } from "./time.js";

function lengthOf(reel: Reel): number {
  return endOf(reel, reel[FRAME_COUNT] - 1);
}

/** A ring turns about its top, which a turned row has at its end. */
function keepTop(pixels: Int32Array, width: number): void {
  const top = pixels[width - 1];
  pixels.copyWithin(1, 0);
  pixels[0] = top;
}

export const frames = defineEffect({
  name: "frames",
  description: "Your own pixel pictures, one after another, in a loop.",
  options: {
    frames: {
      kind: "frames",
      default: ["250:a", "ba/2a", "cba/2ba/3a", "500:.cba/2cba/3ba"],
      max: MOST_FRAMES,
      description: 'A text for each: its ms and ":", then rows of palette letters, parted by "/".',
    },
    palette: {
      kind: "colors",
      default: ["white", "#20c0ff", "#4000ff"],
      max: MOST_INKS,
      description: "The colours of the letters a, b, c and so on.",
    },
    background: BACKGROUND,
    mirror: {
      kind: "boolean",
      default: false,
      description: "The right zone of a pair, such as the eyes, shows the mirror image.",
    },
  },
  sided: true,
  symmetric: (options) => !options.mirror,
  check(options) {
    const used = options.frames[INK_COUNT];
    const given = options.palette.length;
    if (used <= given) return;
    const letter = (10 + used - 1).toString(36);
    throw new RangeError(`frames use "${letter}", so palette needs ${used} colours, not ${given}`);
  },
  periodOf: (options) => lengthOf(options.frames),
  draw(canvas, time, options) {
    const reel = options.frames;
    const palette = options.palette;
    const pixels = canvas.pixels;
    const width = canvas.width;
    const count = canvas.count;
    const turned = (options.mirror && canvas.side === 1) !== (canvas.flipped === true);
    const step = turned ? -1 : 1;
    let at = runsOf(reel, frameAt(reel, time % lengthOf(reel)));
    // The next pixel, and how many its row has left.
    let row = turned ? width - 1 : 0;
    let i = row;
    let room = width;
    let run: number, length: number, color: number;
    pixels.fill(options.background);
    while ((run = reel[at++])) {
      if ((length = run >> INK_BITS) === 0) {
        if ((i = row += width) >= count) break;
        room = width;
      } else if ((room -= length) >= 0 || (length += room) > 0) {
        if ((run &= INK) === 0) i += step * length;
        else for (color = palette[run - 1]; length--; i += step) pixels[i] = color;
      }
    }
    if (turned && canvas.shape === "ring" && !canvas.around) keepTop(pixels, width);
  },
  next(time, options) {
    const reel = options.frames;
    if (reel[FRAME_COUNT] === 1) return Infinity;
    const length = lengthOf(reel);
    return stepAt(time, length) * length + endOf(reel, frameAt(reel, time % length));
  },
});

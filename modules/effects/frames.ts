import { BACKGROUND } from "./common.js";
import { defineEffect } from "./define.js";
import {
  endOf,
  FRAME_COUNT,
  FRAME_END,
  frameAt,
  INK_BITS,
  INK_COUNT,
  MOST_FRAMES,
  MOST_INKS,
  type Reel,
  ROW_END,
  runsOf,
} from "./reel.js";
import { stepAt } from "./time.js";

function lengthOf(reel: Reel): number {
  return endOf(reel, reel[FRAME_COUNT] - 1);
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
    // A ring turns about its top, which stays its first pixel.
    const last = canvas.shape === "ring" && !canvas.around ? width : width - 1;
    let at = runsOf(reel, frameAt(reel, time % lengthOf(reel)));
    let row = 0;
    let x = 0;
    let run: number, end: number, color: number;
    pixels.fill(options.background);
    while ((run = reel[at++]) !== FRAME_END) {
      if (run === ROW_END) {
        if ((row += width) === count) return;
        x = 0;
        continue;
      }
      if ((end = x + (run >> INK_BITS)) > width) end = width;
      if ((run &= (1 << INK_BITS) - 1) === 0) {
        x = end;
        continue;
      }
      color = palette[run - 1];
      for (; x < end; x++) pixels[row + (turned ? (last - x) % width : x)] = color;
    }
  },
  next(time, options) {
    const reel = options.frames;
    if (reel[FRAME_COUNT] === 1) return Infinity;
    const length = lengthOf(reel);
    return stepAt(time, length) * length + endOf(reel, frameAt(reel, time % length));
  },
});

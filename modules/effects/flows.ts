/** Colours that stream along a zone. */
import { rgb } from "./color.js";
import { BACKGROUND, COLOR, period, REVERSE } from "./common.js";
import { defineEffect } from "./define.js";
import type { NumberOption } from "./effect.js";
import { SWELL } from "./humps.js";
import { paintColors, paintHump } from "./paint.js";
import { repeatRow } from "./shapes.js";
import { phase } from "./time.js";

function cycles(description: string): NumberOption {
  return { kind: "number", default: 1, min: 0, max: 16, description };
}

/** One of red, green and blue on the colour wheel, `sixths` of a turn past its own hue. */
function wheelPart(sixths: number): number {
  return 255 * Math.min(1, Math.max(0, Math.abs((sixths % 6) - 3) - 1));
}

/** 1,024 hues: at 50 frames a second, each frame has a new one for periods up to 20 s. */
const WHEEL = Int32Array.from({ length: 1024 }, (_, i) => {
  const sixths = (i * 6) / 1024;
  return rgb(wheelPart(sixths), wheelPart(sixths + 4), wheelPart(sixths + 2));
});

export const rainbow = defineEffect({
  name: "rainbow",
  description: "The colour wheel, turning.",
  options: {
    period: period(4000, "One turn."),
    cycles: cycles("How many wheels lie along the zone. With 0, all pixels have the same hue."),
    reverse: REVERSE,
  },
  shapeless: true,
  draw(canvas, time, options) {
    // A turn is 2^22, so that the loop needs no fraction.
    const pixels = canvas.pixels;
    const step = ((options.cycles * 0x400000) / canvas.width) | 0;
    const start = (phase(time, options.period) * (options.reverse ? 0x400000 : -0x400000)) | 0;
    let i = canvas.width;
    do pixels[--i] = WHEEL[((start + i * step) >> 12) & 1023];
    while (i);
    if (canvas.height > 1) repeatRow(canvas);
  },
});

export const palette = defineEffect({
  name: "palette",
  description: "Your own colours, blended and flowing.",
  options: {
    colors: {
      kind: "colors",
      default: ["#0040ff", "#00ffc0", "#c000ff"],
      max: 16,
      description: "The colours, in a loop.",
    },
    period: period(4000, "Until the same colour comes by again."),
    cycles: cycles("How often the palette lies along the zone. With 0, all pixels are alike."),
    reverse: REVERSE,
  },
  shapeless: true,
  draw(canvas, time, options) {
    const count = options.colors.length;
    const moved = phase(time, options.period);
    const start = (options.reverse ? moved : 1 - moved) * count;
    const stride = (options.cycles * count) / canvas.width;
    paintColors(canvas.pixels, 0, canvas.width, options.colors, start, stride);
    if (canvas.height > 1) repeatRow(canvas);
  },
});

export const wave = defineEffect({
  name: "wave",
  description: "Soft crests of light that roll along.",
  options: {
    color: COLOR,
    background: BACKGROUND,
    period: period(2000, "From one crest to the next."),
    cycles: cycles("How many crests lie along the zone."),
    reverse: REVERSE,
  },
  shapeless: true,
  draw(canvas, time, options) {
    const moved = phase(time, options.period);
    const start = (options.reverse ? 0.5 + moved : 1.5 - moved) % 1;
    paintHump(canvas, options, SWELL, start, (options.cycles / canvas.width) % 1, true);
    if (canvas.height > 1) repeatRow(canvas);
  },
});

import { BACKGROUND, COLOR, period, SEED, share } from "./common.js";
import { defineEffect } from "./define.js";
import type { Canvas, NumberOption } from "./effect.js";
import { EXPRESSIONS, POSES } from "./eye-poses.js";
import { paintEyeMatrix } from "./eye-matrix.js";
import { glancesAt, nextMove, openAt, strayAt } from "./eye-motion.js";
import { paintEyeRing } from "./eye-ring.js";

function gaze(description: string): NumberOption {
  return { kind: "number", default: 0, min: -1, max: 1, description };
}

/** A ring of three LEDs or fewer has no rim to speak of, and counts as a line. */
function isRound(canvas: Canvas): boolean {
  return canvas.shape === "ring" && (canvas.around ?? canvas.width) > 3;
}

function within(gaze: number): number {
  return gaze < -1 ? -1 : gaze > 1 ? 1 : gaze;
}

export const eye = defineEffect({
  name: "eye",
  description: "An eye with an expression and a gaze. It blinks, and glances about by itself.",
  options: {
    expression: {
      kind: "choice",
      default: "neutral",
      choices: EXPRESSIONS,
      description: "The eye's shape.",
    },
    color: COLOR,
    background: BACKGROUND,
    gazeX: gaze("Where it looks: -1 is left and 1 right, for someone who faces the robot."),
    gazeY: gaze("Where it looks: -1 is up and 1 down."),
    open: share(1, "How far the lids are open. At 0 the eye is a line."),
    pupil: {
      kind: "number",
      default: 1,
      min: 0,
      max: 2,
      description: "A factor on the pupil's size. With 0 there is none.",
    },
    period: period(4000, "It blinks once in each, at a moment that looks random."),
    blink: { ...period(240, "How long a blink takes. With 0 it never blinks."), min: 0 },
    glance: share(0.3, "How far its own glances stray from the gaze. With 0 it stares."),
    seed: SEED,
  },
  sided: true,
  symmetric: (options) => POSES[options.expression].slant === 0,
  draw(canvas, time, options) {
    const glances = glancesAt(time, options);
    // A mirrored zone shows one half twice, so it cannot look to a side.
    const x = canvas.across ? 0 : within(options.gazeX + strayAt(glances, options, 0));
    const y = within(options.gazeY + strayAt(glances, options, 1) / 2);
    const open = options.open * openAt(time, options);
    const paint = isRound(canvas) ? paintEyeRing : paintEyeMatrix;
    paint(canvas, options, POSES[options.expression], x, y, open);
  },
  next: nextMove,
});

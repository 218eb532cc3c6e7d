import { freeze } from "../base/freeze.js";
import type { Effect } from "./effect.js";
import { eyeBlink } from "./eye-blink.js";
import { eye } from "./eye.js";
import { palette, rainbow, wave } from "./flows.js";
import { frames } from "./frames.js";
import { level, pointer, progress } from "./gauges.js";
import { blink, breathe, heartbeat, pulse } from "./pulses.js";
import { flicker, sparkle, voice } from "./random.js";
import { chase, comet, ripple, scanner, wipe } from "./runners.js";
import { gradient, pixels, solid } from "./still.js";
import { text } from "./text.js";

export { defineEffect } from "./define.js";

const BUILT_IN = freeze([
  solid,
  pixels,
  gradient,
  blink,
  breathe,
  pulse,
  heartbeat,
  rainbow,
  palette,
  wave,
  chase,
  comet,
  scanner,
  wipe,
  ripple,
  sparkle,
  flicker,
  voice,
  progress,
  level,
  pointer,
  eyeBlink,
  eye,
  frames,
  text,
]);

export type BuiltInEffect = (typeof BUILT_IN)[number];

/** The built-in effects, in the manual's order. */
export const EFFECTS: readonly Effect[] = BUILT_IN;

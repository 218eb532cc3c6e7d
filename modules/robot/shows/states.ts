/**
 * The built-in moods. Each begins with a step for "all", which is what a board shows on the zones
 * that the later steps do not know. The descriptions are of rings.
 */
import { freeze } from "../../base/freeze.js";
import type { Shows } from "./show.js";

const fallback = freeze({ eyes: null, "right-eye": null, chest: null, base: null });

/** Eyes that are a matrix show a face. Rings and lines have steps of their own. */
const FACE = freeze({ zone: "eyes", matrix: true, effect: "eye" });
const RINGS = freeze({ zone: "eyes", matrix: false });
const STILL = freeze({ blink: 0, glance: 0 });

const SKY = "#30a8ff";
const DUSK = "#2078b8";
const CYAN = "#20f0ff";
const DEEP_CYAN = "#084050";
const VIOLET = "#b060ff";
const DEEP_VIOLET = "#281050";
const WARM = "#ffe8c0";
const DEEP_WARM = "#40301c";
const GREEN = "#20ff50";
const DEEP_GREEN = "#084018";
const RED = "#ff1810";
const DEEP_RED = "#480400";
const AMBER = "#ff8000";
const DEEP_AMBER = "#502400";

// One step a line reads as a score.
// prettier-ignore
export const STATES: Shows = freeze({
  boot: {
    version: 1,
    description: "A spark circles the chest, the base fills, the eyes open and blink.",
    length: 2600,
    next: "idle",
    fade: 200,
    fallback,
    steps: [
      { zone: "all", effect: "wipe", color: SKY, period: 1400, repeat: 1, hold: true },
      { ...RINGS, effect: "solid", color: "black" },
      { ...FACE, color: SKY, ...STILL, open: 0 },
      { zone: "chest", effect: "comet", color: "#c0f0ff", period: 550, tail: 0.8 },
      { at: 800, ...RINGS, effect: "eye-blink", color: SKY, open: 0.35, fade: 300 },
      { at: 800, ...FACE, color: SKY, ...STILL, expression: "sleepy" },
      { at: 1100, zone: "chest", effect: "solid", color: "#c0f0ff", fade: 300 },
      { at: 1200, ...RINGS, effect: "eye-blink", color: SKY, period: 1100, fade: 300 },
      { at: 1200, ...FACE, color: SKY, period: 1100, glance: 0 },
      { at: 1500, zone: "chest", effect: "solid", color: SKY, fade: 700 },
    ],
  },
  idle: {
    version: 1,
    description: "Slow blue breathing, which the chips run by themselves.",
    fade: 700,
    fallback,
    steps: [
      { zone: "all", effect: "breathe", color: SKY, period: 4200, hardware: true },
      { ...FACE, color: DUSK, period: 6000, glance: 0.7 },
    ],
  },
  listening: {
    version: 1,
    description: "Wide cyan eyes that blink now and then, and waves that draw inwards.",
    fade: 200,
    fallback,
    steps: [
      { zone: "all", effect: "ripple", color: CYAN, background: DEEP_CYAN, reverse: true },
      { ...RINGS, effect: "eye-blink", color: CYAN, period: 3400 },
      { ...FACE, color: CYAN, period: 3400, pupil: 1.25, glance: 0 },
    ],
  },
  thinking: {
    version: 1,
    description: "Violet spinners, the eyes turning against each other.",
    fade: 300,
    fallback,
    steps: [
      { zone: "all", effect: "comet", color: VIOLET, background: DEEP_VIOLET, tail: 0.7 },
      { zone: "right-eye", effect: "comet", color: VIOLET, background: DEEP_VIOLET, tail: 0.7, reverse: true },
      { ...FACE, color: VIOLET, period: 2700, gazeX: 0.7, gazeY: -1, glance: 0.4, blink: 0 },
      { zone: "chest", effect: "palette", colors: [VIOLET, DEEP_VIOLET, "#3050ff", DEEP_VIOLET], period: 3600 },
      { zone: "base", effect: "scanner", color: VIOLET, background: DEEP_VIOLET, period: 2400 },
    ],
  },
  speaking: {
    version: 1,
    description: "Warm white eyes, and light that moves like a voice.",
    fade: 150,
    fallback,
    steps: [
      { zone: "all", effect: "voice", color: WARM, background: DEEP_WARM },
      { ...RINGS, effect: "eye-blink", color: WARM, period: 2900, open: 0.9 },
      { ...FACE, color: WARM, period: 1800, open: 0.8, glance: 0.25 },
    ],
  },
  success: {
    version: 1,
    description: "Green sweeps round, the eyes smile, the chest sparkles. Then the mood before.",
    length: 1600,
    next: "previous",
    fade: 120,
    fallback,
    steps: [
      { zone: "all", effect: "wipe", color: GREEN, background: DEEP_GREEN, period: 450, repeat: 1, hold: true },
      { ...FACE, color: GREEN, ...STILL, expression: "happy" },
      { at: 500, ...RINGS, effect: "pointer", color: GREEN, size: 0.6, fade: 200 },
      { at: 500, zone: "chest", effect: "sparkle", background: GREEN, density: 0.5, period: 450, fade: 200 },
    ],
  },
  error: {
    version: 1,
    description: "Three red flashes under narrowed eyes. Then the mood before.",
    length: 1500,
    next: "previous",
    fade: 60,
    fallback,
    steps: [
      { zone: "all", effect: "blink", color: RED, background: DEEP_RED, period: 500 },
      { ...RINGS, effect: "eye-blink", color: RED, open: 0.55 },
      { ...FACE, color: RED, ...STILL, expression: "angry" },
    ],
  },
  charging: {
    version: 1,
    description: "Drowsy green eyes, and green that flows through the body.",
    fade: 600,
    fallback,
    steps: [
      { zone: "all", effect: "wave", color: GREEN, background: DEEP_GREEN, period: 2400 },
      { ...RINGS, effect: "eye-blink", color: GREEN, open: 0.55, period: 7200, blink: 1600 },
      { ...FACE, color: GREEN, expression: "sleepy", period: 7200, blink: 1600, glance: 0 },
      { zone: "chest", effect: "ripple", color: GREEN, background: DEEP_GREEN, period: 2400, size: 1, reverse: true },
    ],
  },
  "low-battery": {
    version: 1,
    description: "Heavy amber eyes, a slow heartbeat, and a nearly empty bar.",
    fade: 600,
    fallback,
    steps: [
      { zone: "all", effect: "heartbeat", color: AMBER, background: DEEP_AMBER, period: 2400 },
      { ...RINGS, effect: "eye-blink", color: AMBER, open: 0.5, period: 4800, blink: 1200 },
      { ...FACE, color: AMBER, expression: "sad", period: 4800, blink: 1200, glance: 0.2 },
      { zone: "base", effect: "progress", color: RED, progress: 0.17 },
    ],
  },
  shutdown: {
    version: 1,
    description: "The light drains away and the eyes close. Then off.",
    length: 2000,
    next: "off",
    fade: 200,
    fallback,
    steps: [
      { zone: "all", effect: "wipe", color: "black", background: SKY, period: 1700, reverse: true, repeat: 1, hold: true },
      { ...RINGS, effect: "solid", color: SKY },
      { ...FACE, color: SKY, ...STILL },
      { at: 400, ...RINGS, effect: "eye-blink", color: SKY, open: 0.55, fade: 400 },
      { at: 400, ...FACE, color: SKY, ...STILL, expression: "sleepy" },
      { at: 900, ...RINGS, effect: "eye-blink", color: SKY, open: 0.25, fade: 400 },
      { at: 900, ...FACE, color: SKY, ...STILL, open: 0 },
      { at: 1400, zone: "eyes", effect: "solid", color: "black", fade: 500 },
    ],
  },
  off: {
    version: 1,
    description: "Dark. No frames are drawn.",
    // Black, not nothing, so that it also covers what was played at its priority before.
    steps: [{ zone: "all", effect: "solid", color: "black" }],
  },
});

/** What is played on the two 18 x 8 eyes of boards/face.json. */
import { EXPRESSIONS } from "../../modules/effects/eye-poses.js";

/** It hardly rests, and its widest glances fall into its blinks. */
const RESTLESS = { effect: "eye", period: 500, glance: 1 };

/** Every pixel is a run of its own, and changes with every frame. */
const CHEQUERS = ["ab", "ba"].map((pair) => `20:${Array(8).fill(pair.repeat(9)).join("/")}`);

export const FACES: Readonly<Record<string, object>> = {
  ...Object.fromEntries(
    EXPRESSIONS.map((expression) => [`eye:${expression}`, { ...RESTLESS, expression }]),
  ),
  frames: {
    effect: "frames",
    mirror: true,
    frames: [
      "100:5.3a2.3a/4.10a/4.10a/4.10a/5.8a/6.6a/7.4a/8.2a",
      "/6.2b2.2b/5.8b/5.8b/6.6b/7.4b/8.2b",
    ],
  },
  chequers: { effect: "frames", frames: CHEQUERS },
  text: { effect: "text", text: "BATTERY 80%, WELCOME HOME", speed: 50 },
};

/** Those that are also played on eyes whose wiring follows no row. */
export const REWIRED = ["eye:neutral", "eye:sad", "eye:surprised", "frames", "text"];

/** As `from:to`. The eyes of `low-battery` are drawn one by one, and those of the others as a pair. */
export const FACE_FADES = ["listening:thinking", "thinking:low-battery", "low-battery:speaking"];

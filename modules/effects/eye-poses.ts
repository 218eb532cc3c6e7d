/** The eye's expressions, as outlines that fit any size. */
import { freeze } from "../base/freeze.js";
import type { Inks } from "./paint.js";

/** An oval under a lid. Heights run from -1 at the oval's top to 1 at its bottom. */
export interface Pose {
  /** The oval's width, in heights, where the zone has the room. */
  readonly aspect: number;
  /** The lid's height in the middle of the eye. */
  readonly upper: number;
  /** How much lower the lid is at the nose, and higher at the temple. */
  readonly slant: number;
  /** How much lower it is at both corners. Under such an arch, the cheek rises in one of its own. */
  readonly arch: number;
  readonly cheek: number;
  readonly cheekArch: number;
  /** The pupil's size, as a share of the oval's height, and how far out and down it rests. */
  readonly pupil: number;
  readonly pupilOut: number;
  readonly pupilDown: number;
  /** The share of the way to the rim that the gaze may take it, so that no lid hides it. */
  readonly reach: number;
  /** Whether only the oval's rim is lit, round a lit pupil. */
  readonly hollow: boolean;
  /** A ring has only the oval's rim to show, so there the lids have heights of their own. */
  readonly ringUpper: number;
  readonly ringLower: number;
}

const WIDE: Pose = freeze({
  aspect: 1.45,
  upper: -1,
  slant: 0,
  arch: 0,
  cheek: 1,
  cheekArch: 0,
  pupil: 0.4,
  pupilOut: 0,
  pupilDown: 0,
  reach: 1,
  hollow: false,
  ringUpper: -2,
  ringLower: 2,
});

// prettier-ignore
export const POSES = freeze({
  neutral: { ...WIDE, ringUpper: -0.8 },
  happy: { ...WIDE, upper: -0.72, arch: 1.1, cheek: 0, cheekArch: 1.6, pupil: 0, ringLower: 0.1 },
  sad: { ...WIDE, aspect: 1.3, upper: -0.55, slant: -0.7, pupil: 0.3, pupilOut: -0.2, pupilDown: 0.3, reach: 0.45, ringUpper: -0.3 },
  angry: { ...WIDE, aspect: 1.3, upper: -0.45, slant: 0.8, pupil: 0.3, pupilDown: 0.3, reach: 0.45, ringUpper: -0.4 },
  surprised: { ...WIDE, aspect: 1.3, pupil: 0.3, reach: 0.5, hollow: true },
  sleepy: { ...WIDE, upper: 0, ringUpper: 0.2 },
});

export const EXPRESSIONS = freeze(Object.keys(POSES) as (keyof typeof POSES)[]);

/** What an eye is painted with. */
export interface EyeInks extends Inks {
  readonly pupil: number;
}

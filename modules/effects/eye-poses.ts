/** The eye's expressions, as outlines that fit any size. */
import { freeze } from "../base/freeze.js";

/**
 * An oval between two lids. Heights run from -1 at the oval's top to 1 at its bottom. A lid lies at
 * its height in the middle of the eye, and `bend` lower at both corners.
 */
export interface Pose {
  /** The oval's width, in heights, where the zone has the room. */
  readonly aspect: number;
  readonly upper: number;
  readonly upperBend: number;
  /** How much lower the upper lid is at the nose, and higher at the temple. */
  readonly slant: number;
  readonly lower: number;
  readonly lowerBend: number;
  /** The pupil's size, as a share of the oval's height, and the height at which it rests. */
  readonly pupil: number;
  readonly pupilAt: number;
  /** A ring has only the oval's rim to show, so there the lids have heights of their own. */
  readonly ringUpper: number;
  readonly ringLower: number;
}

const WIDE: Pose = freeze({
  aspect: 1.45,
  upper: -1,
  upperBend: 0,
  slant: 0,
  lower: 1,
  lowerBend: 0,
  pupil: 0.4,
  pupilAt: 0,
  ringUpper: -2,
  ringLower: 2,
});

// prettier-ignore
export const POSES = freeze({
  neutral: { ...WIDE, ringUpper: -0.9 },
  happy: { ...WIDE, upper: -0.75, upperBend: 1.1, lower: -0.1, lowerBend: 1.3, pupil: 0, ringLower: 0.1 },
  sad: { ...WIDE, upper: -0.45, upperBend: 0.1, slant: -0.7, pupilAt: 0.33, ringUpper: -0.25 },
  angry: { ...WIDE, upper: -0.35, slant: 0.8, lower: 0.75, pupilAt: 0, ringUpper: -0.25 },
  surprised: { ...WIDE, aspect: 1.1, pupil: 0.7 },
  sleepy: { ...WIDE, upper: 0, lower: 1, pupilAt: 0, ringUpper: 0.2 },
});

export const EXPRESSIONS = freeze(Object.keys(POSES) as (keyof typeof POSES)[]);

/** What an eye is painted with. */
export interface EyeInks {
  readonly color: number;
  readonly background: number;
  readonly pupil: number;
}

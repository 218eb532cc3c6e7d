import type { Picture } from "./picture.js";

/** A cross-fade to a layer's present picture, or to nothing. */
export interface Fade {
  readonly start: number;
  readonly end: number;
  /** The picture that is going, and still moves meanwhile. */
  readonly from?: Picture;
  /** Or, after an interruption, what was showing then: the pixels of each segment by its index. */
  readonly frozen?: readonly (Int32Array | undefined)[];
  /** Whether any frame has shown it yet. */
  seen: boolean;
}

/** One owner's place at one priority of one zone. */
export interface Layer {
  readonly zone: number;
  readonly priority: number;
  readonly owner: string;
  /** Absent while the layer fades out. */
  picture: Picture | undefined;
  fade: Fade | undefined;
}

/** Whether nothing under the layer shows, neither now nor later in its fade. */
export function hides({ picture, fade }: Layer): boolean {
  if (!picture?.play.opaque) return false;
  return !fade || fade.frozen !== undefined || fade.from?.play.opaque === true;
}

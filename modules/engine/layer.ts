import type { Picture } from "./picture.js";
import type { Play } from "./play.js";

/** Who has put a layer up. An owner's layers are apart from everyone else's. */
export interface Owner {
  /** As `status` gives it. */
  readonly name: string;
  readonly kind: "play" | "pixel" | "state" | "show" | "warning";
  /** For a warning: whether it shows at any brightness, and during sleep. */
  readonly urgent?: boolean;
}

/** A cross-fade to a layer's present picture, or to nothing. */
export interface Fade {
  readonly start: number;
  readonly end: number;
  /** The picture that is going, and still moves meanwhile. */
  readonly from: Picture | undefined;
  /** Or, after an interruption, what was showing then: the pixels of each segment by its index. */
  readonly frozen: readonly (Int32Array | undefined)[] | undefined;
  /** Whether any frame has shown it yet. */
  seen: boolean;
  /** For the fade of an update: the options that it changes. */
  options?: readonly string[];
  /** For a fade to nothing: the play that is going, whose handle may still hurry it. */
  play?: Play;
}

/** One owner's place at one priority of one zone. */
export interface Layer {
  readonly zone: number;
  readonly priority: number;
  readonly owner: Owner;
  /** Both are absent while the layer fades out. */
  picture: Picture | undefined;
  play: Play | undefined;
  fade: Fade | undefined;
}

/** Whether nothing under the layer shows, neither now nor later in its fade. */
export function hides({ picture, fade }: Layer): boolean {
  if (!picture?.look.opaque) return false;
  return !fade || fade.frozen !== undefined || fade.from?.look.opaque === true;
}

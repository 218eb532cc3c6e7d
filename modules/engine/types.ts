import type { ColorInput } from "../effects/parse-color.js";

/** What to play, and where. Any further key is an option of the effect. Times are in ms. */
export interface PlayRequest {
  /** A zone or a group. */
  zone: string;
  effect: string;
  /** Higher lies on top, and among equals the newest. 0 by default. */
  priority?: number;
  /** The cross-fade from what shows now, and back to what lies under when it ends. */
  fade?: number;
  duration?: number;
  /** Ends after this many of the effect's periods. */
  repeat?: number;
  /** Keeps the last frame once it has ended. */
  hold?: boolean;
  opacity?: number;
  /** "cover" or "lighten", which never darkens what lies under it. */
  blend?: unknown;
  /**
   * If true, and this effect already plays on that zone at that priority, it keeps its phase, takes
   * the new options and renews its duration. (This and `blend` have no narrower type, because an
   * effect may have an option of either name, which then takes the key.)
   */
  keep?: unknown;
  /** Asks to run `breathe` on the chips' pattern controllers. */
  hardware?: boolean;
  /** Called once, from a timer, when the effect has ended on all its zones. */
  onDone?: (ending: Ending, error?: string) => void;
  [option: string]: unknown;
}

export type Ending = "done" | "replaced" | "stopped" | "failed";

/** New options for what is playing. Any further key is an option of the effect, or `opacity`. */
export interface UpdateRequest {
  zone: string;
  /** Without it, each zone's top layer that has those options and is no warning. */
  priority?: number;
  /** The cross-fade to the new options. */
  fade?: number;
  [option: string]: unknown;
}

/** One LED's colour. The rest of the zone stays as it is. */
export interface PixelRequest {
  zone: string;
  /** Counted as the `pixels` effect does, from 0. */
  index: number;
  /** "transparent" shows what lies under it. */
  color: ColorInput;
  /** Without it, that of the zone's top layer. It never covers a warning. */
  priority?: number;
}

export interface BrightnessRequest {
  /** A factor on the currents, from 0 to 1. */
  value: number;
  /** Sets a second factor, for this zone or group only. */
  zone?: string;
  fade?: number;
}

export interface StopRequest {
  zone: string;
  /** Without it, every priority. */
  priority?: number;
  fade?: number;
}

/** An effect that was started. */
export interface Playing {
  /** False once it shows on no zone any more. */
  readonly active: boolean;
  /** Whether the chips run it, on one of its zones at least. */
  readonly hardware: boolean;
  /** Why they do not run all of it, if that was asked. */
  readonly reason: string | undefined;
  /** The period really used, for an effect that has one. */
  readonly period: number | undefined;
  /** Changes one option, or `opacity`, while it plays. A number allocates nothing. */
  set(option: string, value: unknown): void;
  /** Changes one colour of an option that is a list, such as the `colors` of `pixels`. */
  setItem(option: string, index: number, color: unknown): void;
  stop(fade?: number): void;
}

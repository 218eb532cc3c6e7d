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
  /** Without it, each zone's top layer that has those options. */
  priority?: number;
  [option: string]: unknown;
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
  /** Whether the chips run it. */
  readonly hardware: boolean;
  /** Why they do not, if that was asked. */
  readonly reason: string | undefined;
  /** The period really used, for an effect that has one. */
  readonly period: number | undefined;
  /** Changes one option, or `opacity`, while it plays. A number allocates nothing. */
  set(option: string, value: unknown): void;
  /** Changes one colour of an option that is a list, such as the `colors` of `pixels`. */
  setItem(option: string, index: number, color: unknown): void;
  stop(fade?: number): void;
}

/** What states and shows need of the engine. An owner's layers are apart from everyone else's. */
export interface Stage {
  /** Whether the board has a zone or group of this name. */
  has(zone: string): boolean;
  /** Throws what `play` would throw for a bad request, and changes nothing. */
  check(request: PlayRequest): void;
  /** `start` is the clock's time at which the effect counts as begun; now by default. */
  play(request: PlayRequest, owner: string, start?: number): Playing;
  stop(request: StopRequest, owner: string): void;
}

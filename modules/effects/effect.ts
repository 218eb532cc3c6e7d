import type { Shape } from "../base/board.js";
import type { Color } from "./color.js";
import type { Columns } from "./font.js";
import type { ColorInput } from "./parse-color.js";
import type { Reel } from "./reel.js";

/**
 * What an effect draws on. A ring runs clockwise from the top, a matrix row by row. A ring or a
 * line is one row.
 */
export interface Canvas {
  readonly pixels: Int32Array;
  readonly count: number;
  readonly shape: Shape;
  readonly width: number;
  readonly height: number;
  /** On a mirrored ring, how many LEDs the whole ring has: the pixels are its right half. */
  readonly around?: number;
  /** Whether that half runs from the bottom up, as it does with `reverse`, and not from the top. */
  readonly upward?: boolean;
  /** These three are for an effect that is `sided`. -1 is the left zone of a pair, and 1 the right. */
  readonly side?: number;
  /** Whether the zone has `reverse`, and so shows the pixels from right to left. */
  readonly flipped?: boolean;
  /** Where the zone has `mirror`, its whole width. */
  readonly across?: number;
}

interface Declared<Kind, Default> {
  readonly kind: Kind;
  readonly default: Default;
  readonly description: string;
}

export interface NumberOption extends Declared<"number" | "integer", number> {
  readonly min: number;
  readonly max: number;
  readonly unit?: string;
}

export type BooleanOption = Declared<"boolean", boolean>;

export interface ChoiceOption extends Declared<"choice", string> {
  readonly choices: readonly string[];
}

export type ColorOption = Declared<"color", ColorInput>;

export interface ColorsOption extends Declared<"colors", readonly ColorInput[]> {
  /** How many colours the list may hold. It holds at least one. */
  readonly max: number;
}

export interface TextOption extends Declared<"text", string> {
  /** How many characters it may have. It may have none. */
  readonly max: number;
}

export interface FramesOption extends Declared<"frames", readonly string[]> {
  /** How many frames the list may hold. It holds at least one. */
  readonly max: number;
}

/** One option of an effect, as plain data: checks, docs and the studio's controls come from it. */
export type Option =
  | NumberOption
  | BooleanOption
  | ChoiceOption
  | ColorOption
  | ColorsOption
  | TextOption
  | FramesOption;

export type Options = Readonly<Record<string, Option>>;

/** An effect's options after checking: all present, colours as `Color`, lists as `Int32Array`. */
export type Values = Record<string, unknown>;

/** The `Values` that go with these declarations. */
export type ValuesOf<O extends Options> = {
  readonly [Name in keyof O]: O[Name] extends ChoiceOption
    ? O[Name]["choices"][number]
    : O[Name] extends ColorsOption
      ? Int32Array
      : O[Name] extends BooleanOption
        ? boolean
        : O[Name] extends TextOption
          ? Columns
          : O[Name] extends FramesOption
            ? Reel
            : number;
};

/**
 * A picture as a function of time. `time` is the ms since the effect began: it may have a fraction,
 * and passes 2^31. An effect has either `color` or `draw`, and allocates in neither.
 */
export interface Effect<V = Values, O extends Options = Options> {
  readonly name: string;
  readonly description: string;
  /** An effect that repeats has a `period`, in ms. */
  readonly options: O;
  /** One colour for the whole zone. */
  color?(time: number, options: V): Color;
  /** Sets every pixel. */
  draw?(canvas: Canvas, time: number, options: V): void;
  /**
   * When the picture next changes: Infinity for never, `time` itself while it moves. Without it,
   * every frame is drawn.
   */
  next?(time: number, options: V, canvas?: Canvas): number;
  /** The ms that `repeat` counts, for an effect whose period follows from its other options. */
  periodOf?(options: V): number;
  /** Throws a RangeError for options that are each sound, but do not go together. */
  check?(options: V): void;
  /** Whether it draws CLEAR though none of its options is CLEAR. */
  readonly transparent?: boolean;
  /** Whether `draw` never looks at `shape`. A ring and a line of one size then share its work. */
  readonly shapeless?: boolean;
  /** Whether `draw` tells left from right. Its canvas then has `side`, `flipped` and `across`. */
  readonly sided?: boolean;
  /** Whether, with these options, `draw` ignores `side`. A pair then shares its work. */
  symmetric?(options: V): boolean;
}

/** What a request may give for these declarations. */
export type InputsOf<O extends Options> = {
  [Name in keyof O]?: O[Name] extends ChoiceOption
    ? O[Name]["choices"][number]
    : Extract<Option, { kind: O[Name]["kind"] }> extends infer Kind extends Option
      ? [Kind] extends [never]
        ? number
        : Kind["default"]
      : never;
};

/** An effect whose name and options the compiler remembers, for `TypedRobot`. */
export interface TypedEffect<Name extends string, O extends Options> extends Effect {
  /** Never present. With `object`, any effect can still be assigned to any other. */
  readonly declared?: [Name, O] | object;
}

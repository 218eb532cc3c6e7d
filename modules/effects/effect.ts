import type { Shape } from "../base/board.js";
import type { Color } from "./color.js";

/** What an effect draws on. A ring runs clockwise from the top, a matrix row by row. */
export interface Canvas {
  readonly pixels: Int32Array;
  readonly count: number;
  readonly shape: Shape;
  readonly width: number;
  readonly height: number;
}

/** An effect's options after checking: all present, colours as `Color`. */
export type Values = Record<string, unknown>;

/**
 * A picture as a function of time. `time` is the ms since the effect began: it may have a fraction,
 * and passes 2^31. An effect has either `color` or `draw`, and allocates in neither.
 */
export interface Effect<V = Values> {
  readonly name: string;
  readonly description: string;
  readonly options: Readonly<Record<string, unknown>>;
  /** One colour for the whole zone. */
  color?(time: number, options: V): Color;
  /** Sets every pixel. */
  draw?(canvas: Canvas, time: number, options: V): void;
  /** When the picture next changes; Infinity for never. Without it, every frame is drawn. */
  next?(time: number, options: V): number;
  /** Whether it draws CLEAR though none of its options is CLEAR. */
  readonly transparent?: boolean;
}

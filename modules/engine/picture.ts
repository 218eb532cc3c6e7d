import type { Shape, Zone } from "../base/board.js";
import { messageOf } from "../base/check.js";
import { BLACK, type Color } from "../effects/color.js";
import type { Canvas } from "../effects/effect.js";
import { lightAt } from "./breath.js";
import { dimLight } from "./curve.js";
import type { Look } from "./look.js";

/** The pixels of a picture that has only one colour. */
const NO_PIXELS = new Int32Array(0);

/** Just short of its end, an effect shows its last frame and not the first of its next period. */
const LAST_FRAME = 0.001;

export interface FailureListener {
  /** A look's effect has thrown, for the first time. */
  failed(look: Look): void;
}

/** What a look shows now. Zones of one shape and size share it, so it is drawn once. */
export class Picture implements Canvas {
  readonly pixels: Int32Array;
  /** 0 for an effect of one colour, which is then in `color`. */
  readonly count: number;
  /** When it must be drawn again. */
  due = 0;
  readonly look: Look;
  readonly width: number;
  readonly height: number;
  readonly shape: Shape;
  color: Color = BLACK;
  private readonly listener: FailureListener;

  constructor(look: Look, { shape, width, height }: Zone, listener: FailureListener) {
    this.look = look;
    this.count = look.effect.draw ? width * height : 0;
    this.pixels = this.count > 0 ? new Int32Array(this.count) : NO_PIXELS;
    this.shape = shape;
    this.width = width;
    this.height = height;
    this.listener = listener;
  }

  suits({ shape, width, height }: Zone): boolean {
    if (this.count === 0) return true;
    const shaped = shape === this.shape || this.look.effect.shapeless === true;
    return shaped && width === this.width && height === this.height;
  }

  draw(now: number): void {
    const look = this.look;
    const { effect, values, start } = look;
    const running = now < look.end;
    const at = running ? now : look.end - LAST_FRAME;
    let next = running ? now : Infinity;
    try {
      if (this.count) effect.draw?.(this, at - start, values);
      else if (!look.breath) this.color = (effect.color?.(at - start, values) as Color) | 0;
      // The chips' own breath, where or while they cannot show it.
      else this.color = dimLight(values.color as Color, lightAt(look.breath, at));
      if (running && effect.next) next = start + effect.next(at - start, values);
    } catch (error) {
      next = Infinity;
      if (look.error === undefined) {
        look.error = messageOf(error);
        this.listener.failed(look);
      }
    }
    this.due = next > now ? next : now + 1;
  }
}

import type { Shape, Zone } from "../base/board.js";
import { messageOf } from "../base/check.js";
import type { BreathTimes } from "../base/output.js";
import { BLACK, type Color } from "../effects/color.js";
import type { Canvas } from "../effects/effect.js";
import { dimLight } from "./curve.js";
import type { Play } from "./play.js";

/** The pixels of a picture that has only one colour. */
const NO_PIXELS = new Int32Array(0);

/** Just short of its end, an effect shows its last frame and not the first of its next period. */
const LAST_FRAME = 0.001;

/** Where a pattern controller stands, from 0 to 1, `time` after its start. */
function breathAt({ rise, on, fall, off }: BreathTimes, time: number): number {
  const phase = time % (rise + on + fall + off);
  if (phase < rise) return phase / rise;
  return phase <= rise + on ? 1 : Math.max(0, 1 - (phase - rise - on) / fall);
}

/** What a play looks like now. Zones of one shape and size share it, so it is drawn once. */
export class Picture implements Canvas {
  readonly play: Play;
  readonly pixels: Int32Array;
  /** 0 for an effect of one colour, which is then in `color`. */
  readonly count: number;
  readonly shape: Shape;
  readonly width: number;
  readonly height: number;
  color: Color = BLACK;
  /** When it must be drawn again. */
  due = 0;

  constructor(play: Play, { shape, width, height }: Zone) {
    this.play = play;
    this.count = play.effect.draw ? width * height : 0;
    this.pixels = this.count > 0 ? new Int32Array(this.count) : NO_PIXELS;
    this.shape = shape;
    this.width = width;
    this.height = height;
  }

  suits({ shape, width, height }: Zone): boolean {
    if (this.count === 0) return true;
    const shaped = shape === this.shape || this.play.effect.shapeless === true;
    return shaped && width === this.width && height === this.height;
  }

  draw(now: number): void {
    const play = this.play;
    const effect = play.effect;
    let next = now < play.end ? now : Infinity;
    try {
      const time = (next === now ? now : play.end - LAST_FRAME) - play.start;
      if (this.count) effect.draw?.(this, time, play.values);
      else if (!play.times) this.color = (effect.color?.(time, play.values) as Color) | 0;
      // The chips' own breath, for the moments in which they cannot show it, such as a fade.
      else this.color = dimLight(play.values.color as Color, breathAt(play.times, time));
      if (effect.next && next === now) next = play.start + effect.next(time, play.values);
    } catch (error) {
      play.fail(messageOf(error));
      next = Infinity;
    }
    this.due = next > now ? next : now + 1;
  }
}

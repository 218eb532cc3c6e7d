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

function aroundOf(zone: Zone): number | undefined {
  return zone.shape === "ring" && zone.columns > zone.width ? zone.columns : undefined;
}

function isUpward(zone: Zone): boolean {
  return zone.columns > zone.width && zone.shape === "ring" && zone.pixels[0] > 0;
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
  readonly around: number | undefined;
  readonly upward: boolean;
  color: Color = BLACK;
  private readonly listener: FailureListener;

  constructor(look: Look, zone: Zone, listener: FailureListener) {
    const { shape, width, height } = zone;
    this.look = look;
    this.count = look.effect.draw ? width * height : 0;
    this.pixels = this.count > 0 ? new Int32Array(this.count) : NO_PIXELS;
    this.shape = shape;
    this.width = width;
    this.height = height;
    this.around = aroundOf(zone);
    this.upward = isUpward(zone);
    this.listener = listener;
  }

  suits(zone: Zone): boolean {
    if (this.count === 0) return true;
    if (zone.width !== this.width || zone.height !== this.height) return false;
    if (this.look.effect.shapeless) return true;
    if (zone.shape !== this.shape) return false;
    return aroundOf(zone) === this.around && isUpward(zone) === this.upward;
  }

  draw(now: number): void {
    const look = this.look;
    const effect = look.effect;
    let next = now < look.end ? now : Infinity;
    try {
      const time = (next === now ? now : look.end - LAST_FRAME) - look.start;
      if (this.count) effect.draw?.(this, time, look.values);
      else if (!look.breath) this.color = (effect.color?.(time, look.values) as Color) | 0;
      // The chips' own breath, where or while they cannot show it.
      else this.color = dimLight(look.values.color as Color, lightAt(look.breath, time));
      if (effect.next && next === now) next = look.start + effect.next(time, look.values, this);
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

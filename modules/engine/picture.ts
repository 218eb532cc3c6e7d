import type { Shape, Zone } from "../base/board.js";
import { messageOf } from "../base/check.js";
import { BLACK, type Color } from "../effects/color.js";
import type { Canvas } from "../effects/effect.js";
import { lightAt } from "./breath.js";
import { dimLight } from "./curve.js";
import type { Look } from "./look.js";

/** The pixels of a picture that has only one colour. */
const NO_PIXELS = new Int32Array(0);

/** A plain array's element takes four times the memory. */
const LONGEST_PLAIN_ROW = 32;

/** Just short of its end, an effect shows its last frame and not the first of its next period. */
const LAST_FRAME = 0.001;

export interface FailureListener {
  /** A look's effect has thrown, for the first time. */
  failed(look: Look): void;
}

function isHalfRing(zone: Zone): boolean {
  return zone.columns > zone.width && zone.shape === "ring";
}

function pixelsFor({ known }: Look, count: number, height: number): Int32Array {
  if (count === 0) return NO_PIXELS;
  if (!known.plainRows || height > 1 || count > LONGEST_PLAIN_ROW) return new Int32Array(count);
  return new Array(count).fill(BLACK) as unknown as Int32Array;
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
  /** Only a mirrored ring's picture spends slots on these. */
  declare readonly around?: number;
  declare readonly upward?: boolean;
  color: Color = BLACK;
  private readonly listener: FailureListener;

  constructor(look: Look, zone: Zone, listener: FailureListener) {
    const { shape, width, height } = zone;
    this.look = look;
    this.count = look.effect.draw ? width * height : 0;
    this.pixels = pixelsFor(look, this.count, height);
    this.shape = shape;
    this.width = width;
    this.height = height;
    this.listener = listener;
    if (!isHalfRing(zone)) return;
    this.around = zone.columns;
    this.upward = zone.pixels[0] > 0;
  }

  suits(zone: Zone): boolean {
    if (this.count === 0) return true;
    if (zone.width !== this.width || zone.height !== this.height) return false;
    if (this.look.effect.shapeless) return true;
    if (zone.shape !== this.shape) return false;
    if (!isHalfRing(zone)) return this.around === undefined;
    return zone.columns === this.around && zone.pixels[0] > 0 === this.upward;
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

import type { Strip } from "../base/board.js";
import type { Output } from "../base/output.js";
import type { Color } from "../effects/color.js";
import { compose } from "./compose.js";
import type { Encoder } from "./encoder.js";
import type { Layer } from "./layer.js";
import type { Picture } from "./picture.js";
import type { Port } from "./port.js";

/** For each zone that holds a segment: each LED's pixel there, or undefined for LED n, pixel n. */
export type Spots = readonly (readonly number[] | undefined)[];

/** LEDs in a row on one chip that lie in the same zones: the unit in which frames are made. */
export class Segment {
  readonly index: number;
  /** Frames walk this chain, which costs XS a third of a loop over an array. */
  next: Segment | undefined;
  readonly port: Port;
  readonly strip: Strip;
  readonly encoder: Encoder;
  readonly spots: Spots;
  /** The chip's levels from the segment's first channel, `base`, to its last. */
  readonly levels: Output["levels"];
  readonly base: number;
  /** The pixels that `levels` hold, and what each draws, in the encoder's units. */
  readonly shown: Int32Array;
  readonly loads: Int32Array;
  load = 0;
  /** The sum of those in mA, at full brightness. */
  demand = 0;
  /** The mA that it was last noted to draw. While its chip is offline, it may draw them still. */
  held = 0;
  /** Whether `levels` must be made again even for pixels that are the same. */
  stale = false;
  /** The channels that the last `draw` changed, from `base`. None when `last` is -1. */
  first = 0;
  last = -1;
  /** When it must be drawn again, and the one pixel that has changed, where that is known. */
  due = Infinity;
  only = -1;

  /** The layers that show, bottom first. */
  layers: readonly Layer[] = [];
  /** Their picture, when there is just one and it can be encoded as it is. */
  picture: Picture | undefined;
  /** An earlier segment that shows the same, such as the other eye. Its levels are copied. */
  twin: Segment | undefined;
  /** Whether a pattern controller runs it. It then holds the breath's peak. */
  breathing = false;

  constructor(
    place: { index: number; port: Port; strip: Strip; spots: Spots; base: number; end: number },
    encoder: Encoder,
  ) {
    this.index = place.index;
    this.port = place.port;
    this.strip = place.strip;
    this.encoder = encoder;
    this.spots = place.spots;
    const { levels } = place.port.output;
    const whole = place.end - place.base === levels.length;
    this.levels = whole ? levels : levels.subarray(place.base, place.end);
    this.base = place.base;
    const count = encoder.mixed.length;
    const buffer = new ArrayBuffer(4 * (2 * count + 1));
    this.loads = new Int32Array(buffer, 0, count);
    this.shown = new Int32Array(buffer, 4 * count);
  }

  /** Brings the chip's levels up to `now`. */
  draw(now: number): void {
    const twin = this.twin;
    if (twin) {
      this.due = twin.due;
      if (twin.last < 0) return;
      this.levels.set(twin.levels);
      this.demand = twin.demand;
      this.port.dirty = true;
      return this.port.output.touch(this.base + twin.first, this.base + twin.last);
    }
    const picture = this.picture;
    this.last = -1;
    if (!picture) {
      this.due = compose(this, this.layers, now, this.encoder.mixed);
      this.show(this.encoder.mixed);
    } else if (this.breathing) {
      this.due = Infinity;
      this.fill(picture.play.values.color as Color);
    } else {
      if (picture.due <= now) picture.draw(now);
      this.due = picture.due;
      if (picture.count) this.show(picture.pixels);
      else this.fill(picture.color);
    }
    if (this.last < 0) return;
    this.demand = this.load * this.encoder.unit;
    this.port.output.touch(this.base + this.first, this.base + this.last);
    this.port.dirty = true;
  }

  /** Stops copying from its twin, and takes over what the twin knew for both. */
  part(): void {
    if (!this.twin) return;
    this.shown.set(this.twin.shown);
    this.loads.set(this.twin.loads);
    this.load = this.twin.load;
    this.stale = this.twin.stale;
    this.twin = undefined;
  }

  /** Encodes the pixels from the first that differs to the last. */
  private show(pixels: Int32Array): void {
    let first = this.only;
    let last = first;
    if (first >= 0 && !this.stale) this.shown[first] = pixels[first];
    else {
      const shown = this.shown;
      first = 0;
      last = pixels.length - 1;
      if (this.stale) this.stale = false;
      else {
        // `shown` is one longer than `pixels`, so this loop ends without a bound to check.
        if (pixels[0] === shown[0]) while (pixels[++first] === shown[first]);
        if (first > last) return;
        if (pixels[last] === shown[last]) while (pixels[--last] === shown[last]);
      }
      shown.set(pixels);
    }
    this.load += this.encoder.encode(pixels, this.levels, this.loads, first, last);
    const stride = this.encoder.stride;
    if (!stride) return this.findChannels(first, last);
    this.first = first * stride;
    this.last = (last + 1) * stride - 1;
  }

  /** One colour everywhere: encodes the first LED, and doubles it until all have it. */
  private fill(color: Color): void {
    const encoder = this.encoder;
    const levels = this.levels;
    const loads = this.loads;
    let done = encoder.stride;
    if (this.stale && done) this.stale = false;
    else if (!done || this.shown[0] === color) return this.show(encoder.mixed.fill(color));
    encoder.encode(this.shown.fill(color), levels, loads, 0, 0);
    this.load = loads[0] * loads.fill(loads[0]).length;
    const last = levels.length - 1;
    do levels.copyWithin(done, 0, done);
    while ((done *= 2) <= last);
    this.first = 0;
    this.last = last;
  }

  /** The span of channels of LEDs that are wired in no regular order. */
  private findChannels(firstLed: number, lastLed: number): void {
    const channels = this.encoder.channels;
    this.first = this.levels.length;
    for (let die = 0; die < channels.length; die++) {
      for (let led = firstLed; led <= lastLed; led++) {
        const at = channels[die][led];
        if (at < this.first) this.first = at;
        if (at > this.last) this.last = at;
      }
    }
  }
}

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
  /** Whether `levels` must be made again even for pixels that are the same. */
  stale = false;
  /** The channels that the last `draw` changed, from `base`. None when `last` is -1. */
  first = 0;
  last = -1;
  /** When it must be drawn again. */
  due = Infinity;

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
    this.levels = place.port.output.levels.subarray(place.base, place.end);
    this.base = place.base;
    this.shown = new Int32Array(encoder.mixed.length);
    this.loads = new Int32Array(encoder.mixed.length);
  }

  /** Brings the chip's levels up to `now`. */
  draw(now: number): void {
    const { twin, picture } = this;
    this.last = -1;
    if (twin) {
      this.due = twin.due;
      if (twin.last < 0) return;
      this.levels.set(twin.levels);
      this.load = twin.load;
      this.touch(twin.first, twin.last);
    } else if (!picture) {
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
  }

  /** Stops copying from its twin, and takes over what the twin knew for both. */
  part(): void {
    if (!this.twin) return;
    this.shown.set(this.twin.shown);
    this.loads.set(this.twin.loads);
    this.stale = this.twin.stale;
    this.twin = undefined;
  }

  /** Encodes the pixels from the first that differs to the last. */
  private show(pixels: Int32Array): void {
    const { shown, encoder } = this;
    let first = 0;
    let last = shown.length - 1;
    if (this.stale) this.stale = false;
    else {
      while (pixels[first] === shown[first]) if (++first > last) return;
      while (pixels[last] === shown[last]) last--;
    }
    shown.set(pixels);
    this.load += encoder.encode(pixels, this.levels, this.loads, first, last);
    const stride = encoder.stride;
    if (stride) this.touch(first * stride, last * stride + stride - 1);
    else this.touchScattered(first, last);
  }

  /** One colour everywhere: encodes the first LED, and doubles it until all have it. */
  private fill(color: Color): void {
    const { shown, loads, levels, encoder } = this;
    if (!encoder.stride || (shown[0] === color && !this.stale)) {
      return this.show(encoder.mixed.fill(color));
    }
    this.stale = false;
    shown.fill(color);
    encoder.encode(shown, levels, loads, 0, 0);
    this.load = loads.fill(loads[0])[0] * loads.length;
    const end = levels.length;
    for (let done = encoder.stride; done < end; done *= 2) levels.copyWithin(done, 0, done);
    this.touch(0, end - 1);
  }

  private touchScattered(firstLed: number, lastLed: number): void {
    const channels = this.encoder.channels;
    let first = Infinity;
    let last = 0;
    for (let die = 0; die < channels.length; die++) {
      for (let led = firstLed; led <= lastLed; led++) {
        const at = channels[die][led];
        if (at < first) first = at;
        if (at > last) last = at;
      }
    }
    this.touch(first, last);
  }

  private touch(first: number, last: number): void {
    const { port, base } = this;
    port.output.touch(base + (this.first = first), base + (this.last = last));
    port.dirty = true;
  }
}

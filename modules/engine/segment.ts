import type { Output } from "../base/output.js";
import type { Color } from "../effects/color.js";
import { compose, type Spots, type Surface } from "./compose.js";
import { type Target, UNKNOWN } from "./encode-loops.js";
import type { Encoder } from "./encoder.js";
import type { Fade, Layer } from "./layer.js";
import { mixWhole, WHOLE } from "./mixing.js";
import type { Picture } from "./picture.js";
import type { Port } from "./port.js";
import { FULL_LEVEL, type Ramp } from "./ramp.js";

/** Among more LEDs than these, finding the changed channels takes longer than sending all. */
const MOST_SEARCHED = 16;

/**
 * LEDs in a row on one chip that lie in the same zones: the unit in which frames are made. XS
 * searches an object's fields in order, so those of every frame come first.
 */
export class Segment implements Surface, Target {
  /** When it must be drawn again. */
  due = Infinity;
  /** Frames walk this chain, which costs XS a third of a loop over an array. */
  next: Segment | undefined;
  /** What its pixels ask for at full brightness, in mA. */
  demand = 0;
  /** Its zone's brightness, and any fade to sleep. */
  weight = 1;
  /** An earlier segment that shows the same, such as the other eye. Its levels are copied. */
  twin: Segment | undefined;
  /** The picture of its one layer, when that can be encoded as it is. */
  picture: Picture | undefined;
  /** Or that layer, while it fades from one such picture to another. */
  fading: Layer | undefined;
  /** Whether a pattern controller runs it. It then holds the breath's peak. */
  breathing = false;
  /** Whether so much has been drawn before its encoding that the UART must be attended to. */
  readonly attends: boolean;
  readonly encoder: Encoder;
  readonly port: Port;
  /** The chip's levels from the segment's first channel, `base`, to its last. */
  readonly levels: Output["levels"];
  readonly base: number;
  readonly shown: number[];
  readonly loads: number[];
  load = 0;
  scale = 0;
  /** The LEDs that the last `draw` changed. None when `last` is -1. */
  first = 0;
  last = -1;
  /** The colour of all its LEDs, where they were given just one. */
  private color = UNKNOWN;

  /** The layers that show, bottom first. */
  layers: readonly Layer[] = [];
  readonly spots: Spots;
  readonly index: number;
  brightness: Ramp = FULL_LEVEL;
  /** Whether an urgent warning lies on it. */
  urgent = false;
  /** What it asks for at the top of a breath among its layers, in mA. */
  peak = 0;
  /** The mA that it was last noted to draw. While its chip is offline, it may draw them still. */
  held = 0;
  readonly attend: () => void;

  constructor(
    place: { index: number; port: Port; spots: Spots; base: number; end: number; attends: boolean },
    encoder: Encoder,
    attend: () => void,
  ) {
    this.attend = attend;
    this.attends = place.attends;
    this.index = place.index;
    this.port = place.port;
    this.encoder = encoder;
    this.spots = place.spots;
    const { levels } = place.port.output;
    const whole = place.end - place.base === levels.length;
    this.levels = whole ? levels : levels.subarray(place.base, place.end);
    this.base = place.base;
    this.shown = Array.from(encoder.mixed, () => 0);
    this.loads = this.shown.slice();
  }

  /** Brings the chip's levels up to `now`. */
  draw(now: number): void {
    const picture = this.picture;
    const encoder = this.encoder;
    let source = this.twin;
    if (source) {
      this.due = source.due;
      if (source.last < 0) return;
      this.levels.set(source.levels);
    } else {
      // eslint-disable-next-line @typescript-eslint/no-this-alias -- Without a twin, it is its own source.
      (source = this).last = -1;
      if (picture?.count) {
        if (picture.due <= now) picture.draw(now);
        this.due = picture.due;
        this.color = UNKNOWN;
        if (this.attends) this.attend();
        encoder.encode(this, picture.pixels, encoder.count);
      } else this.drawOtherwise(now);
      if (this.last < 0) return;
    }
    const port = this.port;
    const stride = encoder.stride;
    const base = this.base;
    this.demand = source.load * encoder.unit;
    port.dirty = true;
    if (stride)
      port.output.touch(base + source.first * stride, base + (source.last + 1) * stride - 1);
    else this.touchChannels(source);
  }

  /** Has all its levels made again, even for pixels that are the same. */
  invalidate(): void {
    this.shown.fill(UNKNOWN);
    this.loads.fill(0);
    this.load = 0;
    this.color = UNKNOWN;
    this.due = 0;
  }

  /** Stops copying from its twin, and takes over what the twin knew for both. */
  part(): void {
    const twin = this.twin;
    if (!twin) return;
    for (let i = twin.shown.length; i-- > 0;) {
      this.shown[i] = twin.shown[i];
      this.loads[i] = twin.loads[i];
    }
    this.load = twin.load;
    this.color = twin.color;
    this.twin = undefined;
  }

  /** All but one layer's pixels as they are. */
  private drawOtherwise(now: number): void {
    const picture = this.picture;
    if (this.fading) this.crossfade(this.fading, now);
    else if (!picture) this.show(compose(this, this.layers, now));
    else if (this.breathing) {
      this.due = Infinity;
      this.fill(picture.look.values.color as Color);
    } else {
      if (picture.due <= now) picture.draw(now);
      this.due = picture.due;
      this.fill(picture.color);
    }
  }

  private show(pixels: Int32Array): void {
    const encoder = this.encoder;
    this.attend();
    this.color = UNKNOWN;
    encoder.encode(this, pixels, encoder.count);
  }

  /** One colour everywhere: encodes the first LED, and doubles it until all have it. */
  private fill(color: Color): void {
    if (color === this.color) return;
    const { encoder, levels, shown, loads } = this;
    const { count, mixed } = encoder;
    const stride = encoder.stride || (encoder.packed ? encoder.channels.length : 0);
    if (!stride) this.show(mixed.fill(color));
    else {
      mixed[0] = color;
      shown[0] = UNKNOWN;
      encoder.encode(this, mixed, 1);
      shown.fill(color);
      this.load = loads.fill(loads[0])[0] * count;
      this.last = count - 1;
      if (!encoder.stride) this.copyFirstToFront(stride);
      for (let done = stride; done < stride * count; done *= 2) levels.copyWithin(done, 0, done);
    }
    this.color = color;
  }

  private crossfade(layer: Layer, now: number): void {
    const encoder = this.encoder;
    const fade = layer.fade as Fade;
    const from = fade.from as Picture;
    const to = layer.picture as Picture;
    const more = (((now - fade.start) * WHOLE) / (fade.end - fade.start)) | 0;
    if (from.due <= now) from.draw(now);
    if (to.due <= now) to.draw(now);
    this.due = now + 1;
    if (!from.count && !to.count) return this.fill(mixWhole(from.color, to.color, more));
    if (this.attends) this.attend();
    const before = from.count ? from.pixels : encoder.before.fill(from.color);
    const after = to.count ? to.pixels : encoder.mixed.fill(to.color);
    encoder.encodeFade?.(this, before, after, more);
    this.color = UNKNOWN;
    this.first = 0;
    this.last = encoder.count - 1;
  }

  private copyFirstToFront(dies: number): void {
    const channel = this.encoder.channels[0][0];
    const start = channel - (channel % dies);
    this.levels.copyWithin(0, start, start + dies);
  }

  /** For LEDs that are not wired in order. `source` tells which have changed. */
  private touchChannels(source: Segment): void {
    const channels = this.encoder.channels;
    if (source.last - source.first >= MOST_SEARCHED) {
      return this.port.output.touch(this.base, this.base + this.levels.length - 1);
    }
    let first = Infinity;
    let last = -1;
    for (let die = channels.length; die-- > 0;) {
      const row = channels[die];
      for (let led = source.first; led <= source.last; led++) {
        if (row[led] < first) first = row[led];
        if (row[led] > last) last = row[led];
      }
    }
    this.port.output.touch(this.base + first, this.base + last);
  }
}

import type { Board } from "../base/board.js";
import type { Spots, Surface } from "./compose.js";
import { fadeFrom, frozenFade, hurried, isCovered } from "./fades.js";
import type { Fade, Layer, Owner } from "./layer.js";
import type { Look } from "./look.js";
import { type FailureListener, Picture } from "./picture.js";
import type { Play } from "./play.js";
import { placeAmong } from "./precedence.js";
import { LIMITS } from "./request.js";
import { SidedPicture } from "./sided-picture.js";
import type { Ending } from "./types.js";

/** Where a play goes. */
export interface Place {
  readonly zones: readonly number[];
  readonly priority: number;
  readonly owner: Owner;
}

/** All layers of all zones, and their lifetimes. */
export class Stack {
  /** In order of priority, the lowest first. */
  readonly layers: Layer[] = [];
  /** Plays that have ended, and whose callers have not been told yet. */
  readonly ended: Play[] = [];
  private readonly board: Board;
  private readonly surfaces: readonly Surface[];
  /** The spots of the LEDs that lie in several zones. */
  private readonly shared: readonly Spots[];
  private readonly listener: FailureListener;

  constructor(board: Board, surfaces: readonly Surface[], listener: FailureListener) {
    this.board = board;
    this.surfaces = surfaces;
    this.shared = surfaces.map(({ spots }) => spots).filter((it) => Object.keys(it).length > 1);
    this.listener = listener;
  }

  /** The index of the layer in this place, or -1. */
  find(zone: number, priority: number, owner: Owner): number {
    const layers = this.layers;
    let at = layers.length;
    let layer: Layer;
    while (at-- > 0) {
      layer = layers[at];
      if (layer.zone === zone && layer.priority === priority && layer.owner === owner) break;
    }
    return at;
  }

  /** Throws if a play in this place would pass a limit on layers. */
  makeRoom({ zones, priority, owner }: Place): void {
    const layers = this.layers;
    let owned = 0;
    for (let i = layers.length; i-- > 0;) if (layers[i].owner === owner) owned++;
    if (owned < LIMITS.layers) return;
    const staying = layers.filter(
      (it) =>
        it.owner === owner && it.play && !(it.priority === priority && zones.includes(it.zone)),
    );
    for (const zone of zones) {
      const others = staying.filter((it) => it.zone === zone);
      if (others.length < LIMITS.layers) continue;
      throw new RangeError(
        `zone "${this.board.zones[zone].name}" already has ${LIMITS.layers} layers; ` +
          `stop or reuse one of the priorities ${others.map((it) => it.priority).join(", ")}`,
      );
    }
    const plays = staying.map(({ play }) => play);
    const most = Math.max(LIMITS.plays, this.board.zones.length);
    if (plays.filter((play, i) => plays.indexOf(play) === i).length >= most) {
      throw new RangeError(`${most} effects are playing already; stop one, or play on a group`);
    }
    for (const zone of zones) {
      if (this.find(zone, priority, owner) < 0) this.dropFading(zone, owner);
    }
  }

  /** The picture of a look for a zone: `other`, if that suits it too. */
  pictureOf(look: Look, zone: number, other: Picture | undefined): Picture {
    const shape = this.board.zones[zone];
    if (other?.look === look && other.suits(shape)) return other;
    const layers = this.layers;
    for (let i = other ? layers.length : 0; i-- > 0;) {
      const { picture } = layers[i];
      if (picture?.look === look && picture.suits(shape)) return picture;
    }
    if (look.effect.sided) return new SidedPicture(look, shape, this.listener, this.board);
    return new Picture(look, shape, this.listener);
  }

  /** Shares a look's pictures out again, after a change in which zones they suit. */
  repicture(look: Look): void {
    let first: Picture | undefined;
    for (const layer of this.layers) {
      if (layer.picture?.look !== look) continue;
      first ??= layer.picture;
      layer.picture = this.pictureOf(look, layer.zone, first);
    }
  }

  /**
   * Puts a layer up, in place of the one at `oldAt` unless that is -1. With `goesOn` it shows the
   * same as that one, and so takes over a fade that is running and begins none.
   */
  add(layer: Layer, oldAt: number, goesOn: boolean, fade: number, now: number): void {
    const layers = this.layers;
    const top = placeAmong(layers, layer);
    (layer.play as Play).layers++;
    if (oldAt < 0) {
      if (fade > 0) layer.fade = fadeFrom(undefined, fade, now);
      layers.splice(top, 0, layer);
      return;
    }
    const old = layers[oldAt];
    if (goesOn && !isCovered(oldAt, top, layers, this.shared)) {
      layer.fade = hurried(old.fade, fade, now);
    } else layer.fade = this.fadeAt(oldAt, top, fade, now);
    // On XS, two splices would cost more than this.
    while (++oldAt < top) layers[oldAt - 1] = layers[oldAt];
    layers[top - 1] = layer;
    this.release(old, "replaced");
  }

  /** Gives a layer another picture of the same play, where it lies. */
  swap(layer: Layer, picture: Picture, fade: number, now: number): void {
    const layers = this.layers;
    const play = layer.play as Play;
    const at = layers.indexOf(layer);
    if (fade > 0) layer.fade = this.fadeAt(at, at + 1, fade, now);
    layer.picture = picture;
    play.look = layers.find((it) => it.play === play)?.picture?.look as Look;
  }

  /** Ends the play of the layer at `at` there, and takes the layer away within `fade`. */
  remove(at: number, ending: Ending, fade: number, now: number): void {
    const layer = this.layers[at];
    if (fade === 0) this.layers.splice(at, 1);
    else if (!layer.play) layer.fade = hurried(layer.fade, fade, now);
    else {
      layer.fade = this.fadeAt(at, at + 1, fade, now) as Fade;
      layer.fade.play = layer.play;
    }
    this.release(layer, ending);
  }

  /** Ends what is over at `now`. Returns when the next thing will be. */
  expire(now: number): number {
    const layers = this.layers;
    let next = Infinity;
    for (let at = layers.length; at-- > 0;) {
      const layer = layers[at];
      const { play, fade } = layer;
      const look = layer.picture?.look;
      if (fade && (now >= fade.end || fade.from?.look.error !== undefined)) layer.fade = undefined;
      if (!play || !look) {
        if (!layer.fade) layers.splice(at, 1);
      } else if (look.error !== undefined) this.remove(at, "failed", 0, now);
      else if (now < look.end) next = look.end < next ? look.end : next;
      else if (look.hold) this.finishHeld(play, now);
      else this.remove(at, "done", look.fadeOut, now);
      if (!layer.fade) continue;
      layer.fade.seen = true;
      if (layer.fade.end < next) next = layer.fade.end;
    }
    return next;
  }

  /** The fade that leads on from what the layer at `at` and the others below `top` show now. */
  private fadeAt(at: number, top: number, length: number, now: number): Fade | undefined {
    if (length === 0) return undefined;
    const layers = this.layers;
    const old = layers[at];
    if (!old.fade?.seen && !isCovered(at, top, layers, this.shared)) {
      return fadeFrom(old, length, now);
    }
    return frozenFade(old, layers.slice(0, top), this.surfaces, length, now);
  }

  /** A play that holds its last frame is done once all its looks are. */
  private finishHeld(play: Play, now: number): void {
    if (play.ending !== undefined) return;
    const runs = (it: Layer): boolean => it.play === play && now < (it.picture as Picture).look.end;
    if (!this.layers.some(runs)) this.end(play, "done");
  }

  private release(layer: Layer, ending: Ending): void {
    const { play, picture } = layer;
    layer.play = layer.picture = undefined;
    if (!play || !picture || --play.layers > 0) return;
    play.look = picture.look;
    this.end(play, ending);
  }

  /** Layers that are only fading out make room for a new one, so that they cannot pile up. */
  private dropFading(zone: number, owner: Owner): void {
    const layers = this.layers;
    let owned = 0;
    let fading = -1;
    for (let at = layers.length; at-- > 0;) {
      if (layers[at].zone !== zone || layers[at].owner !== owner) continue;
      owned++;
      if (!layers[at].play) fading = at;
    }
    if (owned >= LIMITS.layers && fading >= 0) layers.splice(fading, 1);
  }

  private end(play: Play, ending: Ending): void {
    if (play.ending !== undefined) return;
    play.ending = ending;
    // Only those that someone waits for, or a loop of plays could fill the heap before a frame.
    if (play.onDone) this.ended.push(play);
  }
}

import type { Board } from "../base/board.js";
import type { Surface } from "./compose.js";
import { fadeFrom, hurried, isCovered } from "./fades.js";
import type { Fade, Layer, Owner } from "./layer.js";
import type { Look } from "./look.js";
import { type FailureListener, Picture } from "./picture.js";
import type { Play } from "./play.js";
import { placeAmong } from "./precedence.js";
import { LIMITS } from "./request.js";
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
  private readonly listener: FailureListener;

  constructor(board: Board, surfaces: readonly Surface[], listener: FailureListener) {
    this.board = board;
    this.surfaces = surfaces;
    this.listener = listener;
  }

  find(zone: number, { priority, owner }: Omit<Place, "zones">): Layer | undefined {
    const layers = this.layers;
    for (let i = layers.length; i-- > 0;) {
      const layer = layers[i];
      if (layer.zone === zone && layer.priority === priority && layer.owner === owner) return layer;
    }
    return undefined;
  }

  /** Throws if a play in this place would pass a limit on layers. */
  checkRoom({ zones, priority, owner }: Place): void {
    if (this.layers.length < LIMITS.layers) return;
    const staying = this.layers.filter(
      (it) =>
        it.owner === owner && it.play && !(it.priority === priority && zones.includes(it.zone)),
    );
    if (staying.length < LIMITS.layers) return;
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
  }

  /**
   * Puts a look on one zone, in place of `old`. With `goesOn` it shows the same as `old`, and so
   * takes over a fade that is running and begins none.
   */
  add(
    layer: Layer,
    look: Look,
    old: Layer | undefined,
    goesOn: boolean,
    fade: number,
    now: number,
  ): void {
    const { layers, surfaces } = this;
    const at = placeAmong(layers, layer);
    layer.picture = this.pictureOf(look, layer.zone);
    if (old && goesOn && !isCovered(old, at, layers, surfaces)) {
      layer.fade = hurried(old.fade, fade, now);
    } else layer.fade = fadeFrom(old, at, layers, surfaces, fade, now);
    layers.splice(at, 0, layer);
    (layer.play as Play).layers++;
    if (old) this.remove(old, "replaced", 0, now);
    else if (layers.length > LIMITS.layers) this.dropFading(layer);
  }

  /** Gives a layer another look of the same play, where it lies. */
  swap(layer: Layer, look: Look, fade: number, now: number): void {
    const { layers, surfaces } = this;
    const play = layer.play as Play;
    if (fade > 0)
      layer.fade = fadeFrom(layer, layers.indexOf(layer) + 1, layers, surfaces, fade, now);
    layer.picture = this.pictureOf(look, layer.zone);
    play.look = layers.find((it) => it.play === play)?.picture?.look as Look;
  }

  /** Ends a layer's play there, and takes the layer away within `fade`. */
  remove(layer: Layer, ending: Ending, fade: number, now: number): void {
    const { layers, surfaces } = this;
    const { play, picture } = layer;
    const at = layers.indexOf(layer);
    if (fade === 0) layers.splice(at, 1);
    else if (!play) layer.fade = hurried(layer.fade, fade, now);
    else {
      layer.fade = fadeFrom(layer, at + 1, layers, surfaces, fade, now) as Fade;
      layer.fade.play = play;
    }
    layer.play = layer.picture = undefined;
    if (!play || !picture || --play.layers > 0) return;
    play.look = picture.look;
    this.end(play, ending);
  }

  /** Ends what is over at `now`. Returns when the next thing will be. */
  expire(now: number): number {
    const layers = this.layers.slice();
    let next = Infinity;
    for (let i = 0; i < layers.length; i++) {
      const layer = layers[i];
      const { play, fade } = layer;
      const look = layer.picture?.look;
      if (fade && (now >= fade.end || fade.from?.look.error !== undefined)) layer.fade = undefined;
      if (!play || !look) {
        if (!layer.fade) this.remove(layer, "stopped", 0, now);
      } else if (look.error !== undefined) this.remove(layer, "failed", 0, now);
      else if (now >= look.end) this.finish(layer, play, look, now);
      else if (look.end < next) next = look.end;
      if (!layer.fade) continue;
      layer.fade.seen = true;
      if (layer.fade.end < next) next = layer.fade.end;
    }
    return next;
  }

  /** A look's time is up. A play that holds is done once all its looks are. */
  private finish(layer: Layer, play: Play, look: Look, now: number): void {
    if (!look.hold) return this.remove(layer, "done", look.fadeOut, now);
    if (play.ending !== undefined) return;
    const runs = (it: Layer): boolean => it.play === play && now < (it.picture as Picture).look.end;
    if (!this.layers.some(runs)) this.end(play, "done");
  }

  private pictureOf(look: Look, zone: number): Picture {
    const shape = this.board.zones[zone];
    const layers = this.layers;
    for (let i = layers.length; i-- > 0;) {
      const { picture } = layers[i];
      if (picture?.look === look && picture.suits(shape)) return picture;
    }
    return new Picture(look, shape, this.listener);
  }

  /** Layers that are only fading out make room for a new one, so that they cannot pile up. */
  private dropFading({ zone, owner }: Layer): void {
    const owned = this.layers.filter((layer) => layer.zone === zone && layer.owner === owner);
    const fading = owned.length > LIMITS.layers ? owned.find((layer) => !layer.play) : undefined;
    if (fading) this.layers.splice(this.layers.indexOf(fading), 1);
  }

  private end(play: Play, ending: Ending): void {
    if (play.ending !== undefined) return;
    play.ending = ending;
    // Only those that someone waits for, or a loop of plays could fill the heap before a frame.
    if (play.onDone) this.ended.push(play);
  }
}

import type { Board } from "../base/board.js";
import { compose } from "./compose.js";
import type { Fade, Layer } from "./layer.js";
import { Picture } from "./picture.js";
import type { Play } from "./play.js";
import { LIMITS } from "./request.js";
import type { Segment } from "./segment.js";
import type { Ending } from "./types.js";
import { visibleLayers } from "./visibility.js";

/** Where a play goes. */
export interface Place {
  readonly zones: readonly number[];
  readonly priority: number;
  readonly owner: string;
}

/** All layers of all zones, in the one order that decides what lies on top, and their lifetimes. */
export class Stack {
  /** Bottom first: by priority, and among equals by age. */
  readonly layers: Layer[] = [];
  /** Plays that have ended, and whose callers have not been told yet. */
  readonly ended: Play[] = [];
  private readonly board: Board;
  private readonly segments: readonly Segment[];

  constructor(board: Board, segments: readonly Segment[]) {
    this.board = board;
    this.segments = segments;
  }

  /** Throws if a play in this place would pass a limit on layers. */
  checkRoom({ zones, priority, owner }: Place): void {
    for (const zone of zones) {
      const others = this.owned(zone, owner).filter((it) => it.picture && it.priority !== priority);
      if (others.length < LIMITS.layers) continue;
      throw new RangeError(
        `zone "${this.board.zones[zone].name}" already has ${LIMITS.layers} layers; ` +
          `stop or reuse one of the priorities ${others.map((it) => it.priority).join(", ")}`,
      );
    }
    const staying = this.layers
      .filter((it) => it.owner === owner && !(it.priority === priority && zones.includes(it.zone)))
      .flatMap(({ picture }) => picture?.play ?? []);
    const most = Math.max(LIMITS.plays, this.board.zones.length);
    if (staying.filter((play, i) => staying.indexOf(play) === i).length >= most) {
      throw new RangeError(`${most} effects are playing already; stop one, or play on a group`);
    }
  }

  add(play: Play, { zones, priority, owner }: Place, now: number): void {
    const pictures: Picture[] = [];
    for (const zone of zones) {
      const shape = this.board.zones[zone];
      const picture = pictures.find((it) => it.suits(shape)) ?? new Picture(play, shape);
      pictures.push(picture);

      const owned = this.owned(zone, owner);
      const old = owned.find((it) => it.priority === priority);
      const above = this.layers.findIndex((it) => it.priority > priority);
      const at = above < 0 ? this.layers.length : above;
      const fade = this.fadeFrom(old, at, play.fade, now);
      this.layers.splice(at, 0, { zone, priority, owner, picture, fade });
      play.layers++;
      if (old) this.remove(old, "replaced", 0, now);
      else if (owned.length >= LIMITS.layers) {
        // Layers that are only fading out make room, so that they cannot pile up.
        this.remove(owned.find((it) => !it.picture) as Layer, "stopped", 0, now);
      }
    }
  }

  /** Ends a layer's play there, and takes the layer away after `fade`. */
  remove(layer: Layer, ending: Ending, fade: number, now: number): void {
    const play = layer.picture?.play;
    const at = this.layers.indexOf(layer);
    if (fade === 0) this.layers.splice(at, 1);
    else if (play) layer.fade = this.fadeFrom(layer, at + 1, fade, now);
    layer.picture = undefined;
    if (play && --play.layers === 0) this.end(play, ending);
  }

  /** Ends what is over at `now`. Returns when the next thing will be. */
  expire(now: number): number {
    let next = Infinity;
    for (const layer of this.layers.slice()) {
      const play = layer.picture?.play;
      if (layer.fade && (now >= layer.fade.end || layer.fade.from?.play.error !== undefined)) {
        layer.fade = undefined;
      }
      if (!play) {
        if (!layer.fade) this.remove(layer, "stopped", 0, now);
      } else if (play.error !== undefined) this.remove(layer, "failed", 0, now);
      else if (now < play.end) next = Math.min(next, play.end);
      else if (play.hold) this.end(play, "done");
      else this.remove(layer, "done", play.fade, now);
      if (layer.fade) {
        layer.fade.seen = true;
        next = Math.min(next, layer.fade.end);
      }
    }
    return next;
  }

  private owned(zone: number, owner: string): Layer[] {
    return this.layers.filter((layer) => layer.zone === zone && layer.owner === owner);
  }

  private end(play: Play, ending: Ending): void {
    if (play.ending !== undefined) return;
    play.ending = ending;
    // Only those that someone waits for, or a loop of plays could fill the heap before a frame.
    if (play.onDone) this.ended.push(play);
  }

  /** The fade that leads on from what `old` and the layers below `top` show now. */
  private fadeFrom(
    old: Layer | undefined,
    top: number,
    length: number,
    now: number,
  ): Fade | undefined {
    if (length === 0) return undefined;
    const times = { start: now, end: now + length, seen: false };
    if (!old) return times;

    const below = this.layers.slice(0, top);
    const covering = below.slice(below.indexOf(old) + 1);
    const inZone = (segment: Segment): boolean => old.zone in segment.spots;
    const covered = this.segments.some(
      (segment) => inZone(segment) && covering.some((layer) => layer.zone in segment.spots),
    );
    if (!covered && !old.fade) return { ...times, from: old.picture };
    if (!covered && !old.fade?.seen) return { ...old.fade, ...times };

    // No one picture holds what shows, so it is kept as it is, at full precision.
    const frozen: Int32Array[] = [];
    for (let segment: Segment | undefined = this.segments[0]; segment; segment = segment.next) {
      if (!inZone(segment)) continue;
      frozen[segment.index] = new Int32Array(segment.loads.length);
      compose(segment, visibleLayers(segment, below), now, frozen[segment.index]);
    }
    return { ...times, frozen };
  }
}

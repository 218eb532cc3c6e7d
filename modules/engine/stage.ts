import type { Board } from "../base/board.js";
import { checkCallback, checkKeys, checkObject } from "../base/check.js";
import type { Clock } from "../base/clock.js";
import type { EffectTable } from "../effects/table.js";
import type { Breathing } from "./breathing.js";
import { type Display, Editor } from "./editor.js";
import { hurried } from "./fades.js";
import type { Layer, Owner } from "./layer.js";
import { Look } from "./look.js";
import type { Picture } from "./picture.js";
import { Play } from "./play.js";
import { PIXEL, PLAY } from "./precedence.js";
import {
  checkFade,
  checkPriority,
  parsePlan,
  PLACE_KEYS,
  type Plan,
  STOP_KEYS,
} from "./request.js";
import type { Place, Stack } from "./stack.js";
import type { PlayRequest, StopRequest } from "./types.js";
import { Zones } from "./zones.js";

/** Where and when a plan plays. */
export interface Entrance extends Place {
  /** The clock's time at which it counts as begun. */
  readonly start: number;
  readonly fadeIn: number;
  readonly fadeOut: number;
  readonly onDone: PlayRequest["onDone"];
}

/** A layer that was taken off, to be put back as it was. */
export interface SavedLayer {
  readonly zone: number;
  readonly priority: number;
  readonly look: Look;
}

export interface StageParts {
  readonly board: Board;
  readonly effects: EffectTable;
  readonly clock: Clock;
  readonly stack: Stack;
  readonly breathing: Breathing;
  readonly display: Display;
}

/** Puts layers up and takes them down. It draws nothing: the display hears of each change. */
export class Stage {
  readonly effects: EffectTable;
  readonly zones: Zones;
  readonly editor: Editor;
  readonly clock: Clock;
  private readonly stack: Stack;
  private readonly breathing: Breathing;
  private readonly display: Display;

  constructor({ board, effects, clock, stack, breathing, display }: StageParts) {
    this.effects = effects;
    this.zones = new Zones(board);
    this.clock = clock;
    this.stack = stack;
    this.breathing = breathing;
    this.display = display;
    this.editor = new Editor(stack, breathing, clock, display);
  }

  /** In order of priority, the lowest first. */
  get layers(): readonly Layer[] {
    return this.stack.layers;
  }

  play(request: PlayRequest): Play {
    const given = checkObject("a play request", request);
    const zones = this.zones.find(given.zone);
    const priority = checkPriority(given.priority) ?? 0;
    const fade = checkFade(given.fade);
    const plan = parsePlan(given, this.effects, PLACE_KEYS, this.clock.attend);
    const { onDone } = request;
    checkCallback("onDone", onDone);
    const start = this.clock.now();
    return this.begin(plan, {
      zones,
      priority,
      owner: PLAY,
      start,
      fadeIn: fade,
      fadeOut: fade,
      onDone,
    });
  }

  /** Stops what `play` and `pixel` have started. */
  stop(request: StopRequest): void {
    const given = checkObject("a stop request", request);
    checkKeys("key", given, STOP_KEYS);
    const zones = this.zones.reach(given.zone);
    const priority = checkPriority(given.priority);
    const fade = checkFade(given.fade);
    this.end(PLAY, fade, zones, priority);
    this.end(PIXEL, fade, zones, priority);
  }

  /** Plays what is already checked. Throws only for the limits on layers. */
  begin(plan: Plan, entrance: Entrance): Play {
    const { stack, clock } = this;
    const { zones, priority, owner, start, fadeIn } = entrance;
    stack.makeRoom(entrance);
    const now = clock.now();
    const fresh = new Look(plan, start, start + plan.duration, entrance.fadeOut);
    const play = new Play(fresh, entrance.onDone, this.editor);
    // A command that is sent again while it still fades in goes on, as if it had asked to.
    const mayRepeat = fadeIn > 0 && plan.repeat === 0;
    let before: Look | undefined;
    let look = fresh;
    let picture: Picture | undefined;
    let goesOn = false;
    for (let i = 0, count = zones.length; i < count; i++) {
      const zone = zones[i];
      const oldAt = stack.find(zone, priority, owner);
      const old = oldAt < 0 ? undefined : stack.layers[oldAt];
      let kept = old?.picture?.look;
      if (kept?.effect !== fresh.effect) kept = undefined;
      else if (!plan.keep && !(mayRepeat && old?.fade && kept.isLike(fresh))) kept = undefined;
      if (kept !== before) {
        look = kept ? this.continued(kept, fresh, now) : fresh;
        goesOn = kept !== undefined && kept.isLike(fresh);
        before = kept;
      }
      if (i === 0) play.look = look;
      picture = stack.pictureOf(look, zone, picture);
      stack.add(
        { zone, priority, owner, picture, play, fade: undefined },
        oldAt,
        goesOn,
        fadeIn,
        now,
      );
    }
    if (plan.hardware) this.breathing.request(fresh, stack.layers, now);
    if (plan.hardware && play.look !== fresh) this.breathing.lease(stack.layers, now);
    if (plan.repeat > 0) fresh.end = start + plan.repeat * (fresh.period as number);
    if (play.look === fresh) this.display.relayout();
    else this.display.rearrange();
    clock.attend();
    return play;
  }

  /** Takes an owner's layers off within `fade`: all of them, or those on `zones` at `priority`. */
  end(owner: Owner, fade: number, zones?: readonly number[], priority?: number): void {
    const layers = this.stack.layers;
    const now = this.clock.now();
    let found = false;
    for (let at = layers.length; at-- > 0;) {
      const layer = layers[at];
      if (layer.owner !== owner || (zones && !zones.includes(layer.zone))) continue;
      if (priority !== undefined && layer.priority !== priority) continue;
      this.stack.remove(at, "stopped", fade, now);
      found = true;
    }
    if (found) this.display.relayout();
  }

  /** Has an owner's fades arrive within `fade`. */
  hurry(owner: Owner, fade: number): void {
    const now = this.clock.now();
    for (const layer of this.stack.layers) {
      if (layer.owner !== owner || !layer.fade) continue;
      layer.fade = hurried(layer.fade, fade, now);
      this.display.rearrange();
    }
  }

  /** Tells the display that an owner has become urgent, or ceased to be. */
  reconsider(): void {
    this.display.relayout();
  }

  save(owner: Owner): SavedLayer[] {
    const layers = this.stack.layers;
    const saved: SavedLayer[] = [];
    for (let i = 0, count = layers.length; i < count; i++) {
      const { zone, priority, picture, owner: its } = layers[i];
      if (its === owner && picture) saved.push({ zone, priority, look: picture.look });
    }
    return saved;
  }

  /** Puts saved layers back, in the phase that they would have reached. */
  restore(saved: readonly SavedLayer[], owner: Owner, fade: number): void {
    const stack = this.stack;
    const now = this.clock.now();
    let play: Play | undefined;
    let picture: Picture | undefined;
    for (const { zone, priority, look } of saved) {
      if (look.error !== undefined || (now >= look.end && !look.hold)) continue;
      if (play?.look !== look) play = new Play(look, undefined, this.editor);
      picture = stack.pictureOf(look, zone, picture);
      const layer = { zone, priority, owner, picture, play, fade: undefined };
      stack.add(layer, stack.find(zone, priority, owner), false, fade, now);
    }
    this.display.relayout();
  }

  /** `fresh`, but in the phase that `old` has reached. */
  private continued(old: Look, fresh: Look, now: number): Look {
    const look = fresh.fork();
    if (old.breath && look.hardware) {
      const period = look.values.period as number;
      const same = period === old.values.period;
      look.breath = same ? old.breath : this.breathing.retime(old.breath, period, now);
    }
    look.keepPhase(old.start, old.period, now);
    if (look.repeat > 0) {
      const period = look.period as number;
      // What is to be held stays finished. Anything else gets its count after the present period.
      const begun = look.hold ? 0 : Math.ceil((now - look.start) / period);
      look.end = look.start + (begun + look.repeat) * period;
    }
    return look;
  }
}

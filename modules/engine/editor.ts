import type { Clock } from "../base/clock.js";
import { setListItem } from "../effects/options.js";
import { CLEAR } from "../effects/color.js";
import type { Breathing } from "./breathing.js";
import { hurried } from "./fades.js";
import type { Layer } from "./layer.js";
import type { Look } from "./look.js";
import type { Picture } from "./picture.js";
import type { Play, PlayEditor } from "./play.js";
import type { Stack } from "./stack.js";

/** Who draws the layers. */
export interface Display {
  /** Something new is to show, or something has gone: as soon as it can. */
  relayout(): void;
  /** Layers hide or run otherwise. A moving picture takes that with its next frame. */
  rearrange(): void;
  /** Only this look's picture has changed. It allocates nothing. */
  redraw(look: Look): void;
}

/** New options for some layers that all show one look. */
export interface Change {
  readonly look: Look;
  readonly layers: Layer[];
  /** Checked, in the order of the options' names. */
  readonly values: readonly unknown[];
}

/** Changes what is playing: through its handle, or layer by layer. */
export class Editor implements PlayEditor {
  private readonly stack: Stack;
  private readonly breathing: Breathing;
  private readonly clock: Clock;
  private readonly display: Display;

  constructor(stack: Stack, breathing: Breathing, clock: Clock, display: Display) {
    this.stack = stack;
    this.breathing = breathing;
    this.clock = clock;
    this.display = display;
  }

  set(play: Play, option: string, value: unknown): void {
    const checked = play.look.check(option, value, this.clock.attend);
    const layers = this.stack.layers;
    for (let i = play.look.effect.check ? layers.length : 0; i-- > 0;) {
      if (layers[i].play === play) layers[i].picture?.look.checkAmongOthers(option, checked);
    }
    this.apply(play.look, option, checked);
    for (let i = layers.length; i-- > 0;) {
      const { picture } = layers[i];
      if (layers[i].play !== play || !picture) continue;
      if (picture.look !== play.look) this.apply(picture.look, option, checked);
      if (layers[i].fade?.options?.includes(option)) this.hurry(layers[i], 0);
    }
  }

  setItem(play: Play, option: string, index: number, color: unknown): void {
    const layers = this.stack.layers;
    this.applyItem(play.look, option, index, color);
    for (let i = layers.length; i-- > 0;) {
      const look = layers[i].picture?.look;
      if (layers[i].play !== play || !look || look === play.look) continue;
      if (index < (look.values[option] as Int32Array).length)
        this.applyItem(look, option, index, color);
    }
  }

  dismiss(play: Play, fade: number): void {
    const now = this.clock.now();
    const layers = this.stack.layers;
    for (let at = layers.length; at-- > 0;) {
      const shown = layers[at].play ?? layers[at].fade?.play;
      if (shown === play) this.stack.remove(at, "stopped", fade, now);
    }
    this.display.relayout();
  }

  obstacles(play: Play): (string | undefined)[] {
    if (!play.look.hardware) return [];
    return this.stack.layers
      .filter((layer) => layer.play === play)
      .map(({ picture, zone }) => this.breathing.obstacle((picture as Picture).look, zone));
  }

  /**
   * Where the look shows on other layers too, those go on as they are. Without `fade`, only a fade of these very options is cut short.
   */
  change({ look, layers, values }: Change, names: readonly string[], fade?: number): void {
    const { stack } = this;
    let differs = false;
    for (let i = names.length; i-- > 0;) differs ||= !look.has(names[i], values[i]);
    const forks = differs && (Boolean(fade) || this.countLayers(look) > layers.length);
    const changed = forks ? look.fork() : look;
    for (let i = differs ? names.length : 0; i-- > 0;) this.apply(changed, names[i], values[i]);
    let picture: Picture | undefined;
    for (let i = layers.length; i-- > 0;) {
      const layer = layers[i];
      if (forks) {
        picture = stack.pictureOf(changed, layer.zone, picture);
        stack.swap(layer, picture, fade ?? 0, this.clock.now());
      }
      if (!layer.fade) continue;
      if (forks && fade) layer.fade.options = names;
      else if (fade !== undefined) this.hurry(layer, fade);
      else if (layer.fade.options?.some((name) => names.includes(name))) this.hurry(layer, 0);
    }
    if (forks) this.display.rearrange();
  }

  /** Changes one colour of a list on one layer. */
  changeItem(layer: Layer, option: string, index: number, color: unknown): void {
    let { look } = layer.picture as Picture;
    if (this.countLayers(look) > 1) {
      look = look.fork();
      this.stack.swap(
        layer,
        this.stack.pictureOf(look, layer.zone, undefined),
        0,
        this.clock.now(),
      );
      this.display.rearrange();
    }
    this.applyItem(look, option, index, color);
  }

  private countLayers(look: Look): number {
    const layers = this.stack.layers;
    let count = 0;
    for (let i = layers.length; i-- > 0;) if (layers[i].picture?.look === look) count++;
    return count;
  }

  private hurry(layer: Layer, fade: number): void {
    const before = layer.fade;
    layer.fade = hurried(before, fade, this.clock.now());
    if (layer.fade !== before) this.display.rearrange();
  }

  private apply(look: Look, option: string, checked: unknown): void {
    if (look.has(option, checked)) return;
    const { opaque, effect } = look;
    const wasSymmetric = effect.symmetric?.(look.values);
    if (option === "period" || effect.periodOf) this.retime(look, option, checked);
    else look.set(option, checked);
    const reshares = effect.symmetric?.(look.values) !== wasSymmetric;
    if (reshares) this.stack.repicture(look);
    this.display.redraw(look);
    if (reshares || look.opaque !== opaque) this.display.rearrange();
  }

  private applyItem(look: Look, option: string, index: number, color: unknown): void {
    const values = look.ownValues();
    const list = values[option] as Int32Array;
    const before = list?.[index];
    setListItem(values, option, index, color);
    if (list[index] === before) return;
    const { opaque } = look;
    if (before === CLEAR || list[index] === CLEAR) look.noteOpacity();
    this.display.redraw(look);
    if (look.opaque !== opaque) this.display.rearrange();
  }

  /** The new period takes over at the phase that the old one has reached. */
  private retime(look: Look, option: string, value: unknown): void {
    const { start, end, breath } = look;
    const period = look.period as number;
    const now = this.clock.now();
    look.set(option, value);
    if (now >= end) return;
    if (breath) look.breath = this.breathing.retime(breath, value as number, now);
    look.keepPhase(start, period, now);
    if (look.repeat > 0) {
      look.end = look.start + Math.round((end - start) / period) * (look.period as number);
    }
    if (look.breath !== breath) this.breathing.lease(this.stack.layers, now);
    if (look.breath !== breath || look.end !== end) this.display.rearrange();
  }
}

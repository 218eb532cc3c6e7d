import type { Board } from "../base/board.js";
import { checkNumber, checkObject, messageOf } from "../base/check.js";
import type { Clock } from "../base/clock.js";
import { findName } from "../base/names.js";
import type { Output } from "../base/output.js";
import type { Color } from "../effects/color.js";
import type { Effect } from "../effects/effect.js";
import type { Layer } from "./layer.js";
import { type Keeper, Play } from "./play.js";
import { makePorts, type Port } from "./port.js";
import { Renderer } from "./renderer.js";
import { parsePlace, parsePlay, parseStop } from "./request.js";
import { type FrameReport, type Framer, Scheduler } from "./scheduler.js";
import { Stack } from "./stack.js";
import type { Ending, Playing, PlayRequest, Stage, StopRequest, UpdateRequest } from "./types.js";
import { updatePlays } from "./update.js";
import { zoneNames, zonesOf } from "./wiring.js";

/** Who hears of the engine's troubles, in the middle of a frame. Neither may throw or play. */
export interface EngineListener {
  /** A write to this output has failed. It gets no more until `attach`. */
  outputFailed(index: number, error: unknown): void;
  /** An effect, or a caller's `onDone`, has thrown. */
  effectFailed(effect: string, error: string): void;
}

export interface EngineOptions {
  readonly board: Board;
  /** One for each of the board's chips. */
  readonly outputs: readonly Output[];
  readonly effects: readonly Effect[];
  readonly clock: Clock;
  readonly listener: EngineListener;
}

export interface LayerReport {
  readonly zone: string;
  readonly priority: number;
  readonly owner: string;
  readonly effect: string;
  readonly hardware: boolean;
}

export interface EngineReport extends FrameReport {
  /** The estimated average current in mA, with a breath on the chips counted at its peak. */
  readonly current: number;
  /** Whether the power budget is dimming the picture. */
  readonly limited: boolean;
  readonly layers: readonly LayerReport[];
}

/**
 * Plays effects on zones. Calls only change the layers and wake the scheduler: all drawing, bus
 * traffic and callbacks happen in `frame`.
 */
export class Engine implements Stage, Keeper, Framer {
  readonly effects: readonly Effect[];
  private readonly board: Board;
  private readonly clock: Clock;
  private readonly listener: EngineListener;
  private readonly ports: readonly Port[];
  private readonly renderer: Renderer;
  private readonly stack: Stack;
  private readonly scheduler: Scheduler;
  /** When the layers must next be looked at: 0 after a change, or when something ends. */
  private settleAt = 0;
  private paused = false;

  constructor({ board, outputs, effects, clock, listener }: EngineOptions) {
    this.effects = effects;
    this.board = board;
    this.clock = clock;
    this.listener = listener;
    this.ports = makePorts(outputs);
    this.renderer = new Renderer(board, this.ports);
    this.stack = new Stack(board, this.renderer.segments);
    this.scheduler = new Scheduler(clock, board.fps, this);
  }

  has(zone: string): boolean {
    return findName(zone, zoneNames(this.board)) !== undefined;
  }

  check(request: PlayRequest): void {
    parsePlay(request, this.effects, zoneNames(this.board));
  }

  play(request: PlayRequest, owner: string, start?: number): Playing {
    const parsed = parsePlay(request, this.effects, zoneNames(this.board));
    const place = { zones: zonesOf(this.board, parsed.zone), priority: parsed.priority, owner };
    const stack = this.stack;
    stack.checkRoom(place);
    const now = this.now();
    const play = new Play(parsed, start ?? now, this);
    stack.add(play, place, now);
    if (parsed.hardware) {
      this.renderer.breathing.request(play, this.renderer.portsOf(play, stack.layers));
    }
    this.unsettle();
    return play;
  }

  stop(request: StopRequest, owner: string): void {
    const { zone, priority, fade } = parseStop(request, zoneNames(this.board));
    const layers = this.layersOf(zone, priority).filter((layer) => layer.owner === owner);
    this.remove(layers, fade);
  }

  update(request: UpdateRequest): void {
    const { zone: name, priority: level, ...options } = checkObject("an update request", request);
    const { zone, priority } = parsePlace({ zone: name, priority: level }, zoneNames(this.board));
    if (updatePlays(this.layersOf(zone, priority), options)) return;
    const where = priority === undefined ? "" : ` at priority ${priority}`;
    throw new RangeError(`nothing is playing on "${zone}"${where}`);
  }

  get brightness(): number {
    return this.renderer.brightness;
  }

  set brightness(value: number) {
    this.renderer.brightness = checkNumber("brightness", value, 0, 1);
    this.scheduler.wake();
  }

  /** Sends frames to an output from now on. It must hold its shadows, or have them pending. */
  attach(index: number): void {
    const port = this.ports[index];
    port.online = port.dirty = true;
    this.unsettle();
  }

  /** Stops sending to an output. Its shadows go on following the picture. */
  detach(index: number): void {
    const port = this.ports[index];
    if (!port.online) return;
    this.renderer.noteSent();
    this.cutOff(port);
  }

  /** Stops drawing, and leaves the outputs' levels to the caller. Effects still end on time. */
  pause(): void {
    this.paused = true;
    this.settleAt = 0;
    for (const port of this.ports) this.renderer.breathing.interrupt(port);
  }

  /** Puts the picture back into the outputs' shadows at once, and draws on. */
  resume(): void {
    this.paused = false;
    this.renderer.forget();
    this.settle(this.now());
    this.renderer.draw(this.now());
    this.unsettle();
  }

  report(): EngineReport {
    const { current, limited } = this.renderer;
    const layers = this.stack.layers.flatMap(({ zone, priority, owner, picture }) => {
      if (!picture) return [];
      const { effect, hardware } = picture.play;
      return [
        { zone: this.board.zones[zone].name, priority, owner, effect: effect.name, hardware },
      ];
    });
    return {
      ...this.scheduler.report(),
      current: this.paused ? 0 : Math.round(current * 10) / 10,
      limited,
      layers,
    };
  }

  close(): void {
    this.stack.ended.length = 0;
    this.scheduler.close();
  }

  // What plays and the scheduler call.

  now(): number {
    return this.clock.now();
  }

  changed(play: Play, layout: boolean): void {
    const layers = this.stack.layers;
    for (let i = 0; i < layers.length; i++) {
      const picture = layers[i].picture;
      if (picture?.play === play) picture.due = 0;
    }
    this.renderer.redraw(play);
    if (!layout) return this.scheduler.wake();
    this.renderer.breathing.renew(play);
    this.unsettle();
  }

  changedPixel(play: Play, pixel: number, color: Color): void {
    const layers = this.stack.layers;
    for (let i = 0; i < layers.length; i++) {
      const picture = layers[i].picture;
      if (picture?.play === play && pixel < picture.count) picture.pixels[pixel] = color;
    }
    this.renderer.redraw(play, pixel);
    this.scheduler.wake();
  }

  failed(play: Play, error: string): void {
    this.changed(play, true);
    this.listener.effectFailed(play.effect.name, error);
  }

  dismiss(play: Play, fade: number): void {
    const layers = this.stack.layers.filter(({ picture }) => picture?.play === play);
    this.remove(layers, fade);
  }

  frame(now: number): number {
    if (now >= this.settleAt) return this.settlingFrame(now);
    const due = this.renderer.draw(now);
    // An effect that has thrown may have left half a picture.
    if (now >= this.settleAt) return this.settlingFrame(now);
    this.flush();
    return due < this.settleAt ? due : this.settleAt;
  }

  /** A frame in which layers come or go. It allocates, unlike the steady one above. */
  private settlingFrame(now: number): number {
    let due = Infinity;
    // Steady frames have no time to note what they send, so it is done around each change.
    this.renderer.noteSent();
    do {
      this.settle(now);
      if (!this.paused) due = this.renderer.draw(now);
    } while (now >= this.settleAt);
    if (!this.paused) {
      this.flush();
      this.renderer.noteSent();
      this.renderer.breathing.start((port, error) => this.lose(port, error));
    }
    const ended = this.stack.ended;
    for (let left = ended.length; left > 0 && ended.length > 0; left--) {
      this.announce(ended.shift() as Play);
    }
    due = Math.min(due, this.settleAt);
    // While paused, no frame may take the steady way, which draws.
    if (this.paused) this.settleAt = 0;
    return due;
  }

  private settle(now: number): void {
    const stack = this.stack;
    this.settleAt = stack.expire(now);
    if (this.paused) return;
    this.settleAt = Math.min(this.settleAt, this.renderer.arrange(stack.layers, now));
  }

  private flush(): void {
    let port: Port | undefined = this.ports[0];
    // One try for all chips, since entering it is dear. After a failure, the rest are still dirty.
    try {
      do {
        if (!port.dirty) continue;
        port.dirty = false;
        if (port.online) port.output.flush();
      } while ((port = port.next));
    } catch (error) {
      this.lose(port as Port, error);
      this.flush();
    }
  }

  private lose(port: Port, error: unknown): void {
    this.renderer.noteUnsent(port);
    this.cutOff(port);
    this.listener.outputFailed(this.ports.indexOf(port), error);
  }

  private cutOff(port: Port): void {
    port.online = false;
    this.renderer.breathing.interrupt(port);
    this.unsettle();
  }

  private announce({ effect, ending, error, onDone }: Play): void {
    try {
      onDone?.(ending as Ending, error);
    } catch (thrown) {
      this.listener.effectFailed(effect.name, `onDone threw: ${messageOf(thrown)}`);
    }
  }

  private layersOf(name: string, priority: number | undefined): Layer[] {
    const zones = zonesOf(this.board, name);
    return this.stack.layers.filter(
      (layer) =>
        (name === "all" || zones.includes(layer.zone)) &&
        (priority === undefined || layer.priority === priority),
    );
  }

  private remove(layers: readonly Layer[], fade: number): void {
    const now = this.now();
    for (const layer of layers) this.stack.remove(layer, "stopped", fade, now);
    this.unsettle();
  }

  private unsettle(): void {
    this.settleAt = 0;
    this.scheduler.wake();
  }
}

import type { Board } from "../base/board.js";
import { checkKeys, checkNumber, checkObject, messageOf } from "../base/check.js";
import type { Clock } from "../base/clock.js";
import { freeze } from "../base/freeze.js";
import type { Output } from "../base/output.js";
import type { EffectTable } from "../effects/table.js";
import type { Display } from "./editor.js";
import type { Look } from "./look.js";
import type { FailureListener } from "./picture.js";
import type { Play } from "./play.js";
import { makePorts, type Port } from "./port.js";
import { Renderer } from "./renderer.js";
import { type EngineReport, reportLayers, reportZones } from "./report.js";
import { checkFade } from "./request.js";
import { type FrameMaker, Scheduler } from "./scheduler.js";
import { Stack } from "./stack.js";
import { Stage } from "./stage.js";
import type { BrightnessRequest, Ending } from "./types.js";

export const BRIGHTNESS_KEYS = freeze<readonly string[]>(["value", "zone", "fade"]);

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
  readonly effects: EffectTable;
  readonly clock: Clock;
  readonly listener: EngineListener;
}

/**
 * Shows the layers of its `stage` on the outputs. Calls only change the layers and wake the
 * scheduler: all drawing, bus traffic and callbacks happen in `frame`.
 */
export class Engine implements Display, FailureListener, FrameMaker {
  /** When the layers must next be looked at: 0 after a change, or when something ends. */
  private settleAt = 0;
  private readonly renderer: Renderer;
  private readonly ports: readonly Port[];
  private readonly scheduler: Scheduler;
  private readonly stack: Stack;
  readonly stage: Stage;
  private readonly board: Board;
  private readonly clock: Clock;
  private readonly listener: EngineListener;
  private paused = false;

  constructor({ board, outputs, effects, clock, listener }: EngineOptions) {
    this.board = board;
    this.clock = clock;
    this.listener = listener;
    this.ports = makePorts(outputs);
    this.renderer = new Renderer(board, this.ports, clock.attend);
    const { segments, breathing } = this.renderer;
    const stack = (this.stack = new Stack(board, segments, this));
    this.stage = new Stage({ board, effects, clock, stack, breathing, display: this });
    this.scheduler = new Scheduler(clock, board.fps, this);
  }

  /** What was last asked for, though a fade may still be on its way there. */
  get brightness(): number {
    return this.renderer.dimmer.brightness;
  }

  setBrightness(request: BrightnessRequest): void {
    const given = checkObject("a brightness request", request);
    checkKeys("key", given, BRIGHTNESS_KEYS);
    const value = checkNumber("value", given.value, 0, 1);
    const fade = checkFade(given.fade);
    const { dimmer } = this.renderer;
    if (given.zone === undefined) {
      dimmer.setBrightness(value, fade, this.clock.now());
      return this.scheduler.nudge();
    }
    dimmer.setZones(this.stage.zones.reach(given.zone), value, fade, this.clock.now());
    this.rearrange();
  }

  /** Fades all but urgent warnings out for sleep, or in again. Returns when that is done. */
  setAwake(awake: boolean, fade: number): number {
    this.scheduler.wake();
    return this.renderer.dimmer.setAwake(awake, fade, this.clock.now());
  }

  /** Sends frames to an output from now on. It must hold its shadows, or have them pending. */
  attach(index: number): void {
    const port = this.ports[index];
    port.online = port.dirty = true;
    this.relayout();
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
    const now = this.clock.now();
    this.paused = false;
    this.renderer.forget();
    this.settle(now);
    this.renderer.draw(now);
    this.relayout();
  }

  report(): EngineReport {
    const { current, dimmer, breathing } = this.renderer;
    return {
      ...this.scheduler.report(),
      current: this.paused ? 0 : Math.round(current * 10) / 10,
      limited: dimmer.limited,
      layers: reportLayers(this.board, this.stack.layers, breathing),
      zoneBrightness: reportZones(this.board, dimmer.zones),
    };
  }

  close(): void {
    this.stack.ended.length = 0;
    this.scheduler.close();
  }

  // What the stage, the pictures and the scheduler call.

  relayout(): void {
    this.settleAt = 0;
    this.scheduler.wake();
  }

  rearrange(): void {
    this.settleAt = 0;
    this.scheduler.nudge();
  }

  redraw(look: Look): void {
    const layers = this.stack.layers;
    for (let i = layers.length; i-- > 0;) {
      const picture = layers[i].picture;
      if (picture?.look === look) picture.due = 0;
    }
    this.renderer.redraw(look);
    this.scheduler.nudge();
  }

  /** The look is taken off before its frame goes out. */
  failed({ effect, error }: Look): void {
    this.relayout();
    this.listener.effectFailed(effect.name, error as string);
  }

  frame(now: number): number {
    if (now >= this.settleAt) return this.settlingFrame(now);
    const renderer = this.renderer;
    const due = renderer.draw(now);
    // An effect that has thrown may have left half a picture.
    if (now >= this.settleAt || renderer.outdated) return this.settlingFrame(now);
    this.flush();
    return due < this.settleAt ? due : this.settleAt;
  }

  lose(port: Port, error: unknown): void {
    this.renderer.noteUnsent(port);
    this.cutOff(port);
    this.listener.outputFailed(this.ports.indexOf(port), error);
  }

  /** A frame in which layers come or go. It allocates, unlike the steady one above. */
  private settlingFrame(now: number): number {
    const renderer = this.renderer;
    let due = Infinity;
    // Steady frames have no time to note what they send, so it is done around each change.
    renderer.noteSent();
    do {
      this.settle(now);
      if (!this.paused) due = renderer.draw(now);
    } while (now >= this.settleAt || (renderer.outdated && !this.paused));
    if (!this.paused) {
      this.flush();
      renderer.noteSent();
      renderer.breathing.start(this);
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

  private cutOff(port: Port): void {
    port.online = false;
    this.renderer.breathing.interrupt(port);
    this.relayout();
  }

  private announce({ look, ending, onDone }: Play): void {
    try {
      onDone?.(ending as Ending, ending === "failed" ? look.error : undefined);
    } catch (thrown) {
      this.listener.effectFailed(look.effect.name, `onDone threw: ${messageOf(thrown)}`);
    }
  }
}

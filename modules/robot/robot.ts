import type { Board } from "../base/board.js";
import {
  checkCallback,
  checkKeys,
  checkNumber,
  checkObject,
  messageOf,
  refuse,
} from "../base/check.js";
import type { Drivers } from "../base/chip.js";
import { Clock } from "../base/clock.js";
import type { Host } from "../base/io.js";
import { sameName } from "../base/names.js";
import type { Effect } from "../effects/effect.js";
import { EFFECTS } from "../effects/index.js";
import { Engine } from "../engine/engine.js";
import type { Ending, Playing, PlayRequest, StopRequest, UpdateRequest } from "../engine/types.js";
import type { Emit, RobotEvent } from "./events.js";
import { type Closable, startHardware } from "./health/hardware.js";
import { SharedInterrupt } from "./health/interrupts.js";
import { Supervisor } from "./health/supervisor.js";
import { openUnit, type Unit } from "./health/unit.js";
import { type SelftestReport, testChips, Walk } from "./selftest.js";
import { Director } from "./shows/director.js";
import type { Show, Shows } from "./shows/show.js";
import { boardCatalog, type Catalog, chipStatus, type Status } from "./status.js";

export interface RobotOptions {
  readonly host: Host;
  /** `DRIVERS`, or only those that the board needs. */
  readonly drivers: Drivers;
  /** From `resolveBoard`. */
  readonly board: Board;
  /** These four add to the built-in ones, or replace those of the same name. */
  readonly effects?: readonly Effect[];
  readonly states?: Shows;
  readonly warnings?: Shows;
  readonly shows?: Shows;
  readonly onEvent?: (event: RobotEvent) => void;
}

export interface SelftestOptions {
  /** How long each channel is lit, in ms. 0 leaves the walk out, and ends one that is running. */
  readonly dwell?: number;
  /** Called once, from a timer, when the walk has ended. */
  readonly onDone?: (ending: Ending) => void;
}

/** The owner of the layers that `play` makes. States, warnings and shows have their own. */
const PLAY = "play";
const DEFAULT_DWELL = 250;

function checkOptions(options: RobotOptions): void {
  const known = ["host", "drivers", "board", "effects", "states", "warnings", "shows", "onEvent"];
  checkKeys("robot option", checkObject("options", options), known);
  checkObject("host", options.host);
  checkObject("drivers", options.drivers);
  checkCallback("onEvent", options.onEvent);
  if (!Array.isArray(checkObject("board", options.board).strips)) {
    throw new RangeError("board must come from resolveBoard, which checks a board file");
  }
}

function allEffects(own: readonly Effect[] | undefined): readonly Effect[] {
  if (own === undefined) return EFFECTS;
  if (!Array.isArray(own)) refuse("effects", "a list of effects from defineEffect", own);
  for (const effect of own) {
    if (typeof effect?.name === "string" && effect.options) continue;
    refuse("each of effects", "an effect from defineEffect", effect);
  }
  return EFFECTS.filter(({ name }) => !own.some((it) => sameName(it.name, name))).concat(own);
}

/**
 * A robot's lights. Calls check their input, throw a RangeError that changes nothing if it is bad,
 * and never throw for a chip's trouble: that becomes an event, and heals by itself.
 */
export class Robot {
  /** Called from a timer. `main` sets it to feed the UART, so give `main` your listener instead. */
  onEvent: RobotOptions["onEvent"];
  readonly #board: Board;
  readonly #clock: Clock;
  readonly #engine: Engine;
  readonly #supervisor: Supervisor;
  readonly #director: Director;
  /** All that `close` frees, in the order of opening. Empty once closed. */
  readonly #opened: Closable[] = [];
  #selftest: { walk: Walk; onDone: SelftestOptions["onDone"] } | undefined;
  /** Calls of the user's listeners that wait for their timer. */
  #later: { calls: (() => void)[]; timer: object } | undefined;

  constructor(options: RobotOptions) {
    checkOptions(options);
    const { host, board, states, warnings, shows } = options;
    const emit: Emit = this.emit.bind(this);
    const clock = (this.#clock = new Clock(host));
    const opened = this.#opened;
    this.#board = board;
    this.onEvent = options.onEvent;
    try {
      const units: Unit[] = [];
      for (let index = 0; index < board.chips.length; index++) {
        units.push(openUnit(options, index, emit));
        opened.push(units[index].chip);
      }
      const outputs = units.map(({ chip }) => chip);
      const effects = allEffects(options.effects);
      const stage = (this.#engine = new Engine({ board, outputs, effects, clock, listener: this }));
      opened.push(stage);
      this.#director = new Director({ stage, clock, states, warnings, shows, onEvent: emit });
      this.#supervisor = new Supervisor(units, stage, clock, emit);
      opened.push(this.#director, this.#supervisor);
      startHardware(host, board, this.#supervisor, opened);
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** The effects that `play` knows, with their options. */
  get effects(): readonly Effect[] {
    return this.#engine.effects;
  }

  play(request: PlayRequest): Playing {
    this.checkOpen();
    return this.#engine.play(request, PLAY);
  }

  /** Stops what `play` has started. States, warnings and shows stay. */
  stop(request: StopRequest): void {
    this.checkOpen();
    this.#engine.stop(request, PLAY);
  }

  /** Changes options of what is playing, also for a state. `Playing.set` does so without garbage. */
  update(request: UpdateRequest): void {
    this.checkOpen();
    this.#engine.update(request);
  }

  state(name: string): void {
    this.#director.state(name);
  }

  warn(name: string): void {
    this.#director.warn(name);
  }

  clear(name: string): void {
    this.#director.clear(name);
  }

  show(nameOrData: string | Show, onDone?: (ending: Ending) => void): void {
    this.#director.show(nameOrData, onDone);
  }

  stopShow(fade?: number): void {
    this.#director.stopShow(fade);
  }

  /** A factor on all currents, from 0 to 1. */
  get brightness(): number {
    return this.#engine.brightness;
  }

  set brightness(value: number) {
    this.checkOpen();
    this.#engine.brightness = value;
  }

  /** Puts the chips in their lowest-power state. Effects and calls go on, unseen until `wake`. */
  sleep(): void {
    this.checkOpen();
    this.endWalk("stopped");
    this.#engine.pause();
    this.#supervisor.asleep = true;
  }

  wake(): void {
    this.checkOpen();
    if (!this.#supervisor.asleep) return;
    this.#engine.resume();
    this.#supervisor.asleep = false;
  }

  status(): Status {
    const director = this.#director;
    return {
      uptime: this.#clock.now(),
      state: director.current ?? null,
      warnings: director.warnings,
      show: director.showing ?? null,
      brightness: this.brightness,
      asleep: this.#supervisor.asleep,
      budget: this.#board.budget,
      ...this.#engine.report(),
      chips: this.#supervisor.units.map(chipStatus),
      stuck: this.#opened.flatMap((it) =>
        it instanceof SharedInterrupt && it.line.stuck ? it.pin : [],
      ),
    };
  }

  /** The names that requests may use. */
  list(): Catalog {
    const { stateNames: states, warningNames: warnings, showNames: shows } = this.#director;
    const effects = this.effects.map(({ name }) => name);
    return { ...boardCatalog(this.#board), effects, states, warnings, shows };
  }

  /** Tests the chips now, and then walks the channels, with a "channel" event for each. */
  selftest(options: SelftestOptions = {}): SelftestReport {
    this.checkOpen();
    checkKeys("selftest option", checkObject("options", options), ["dwell", "onDone"]);
    const { dwell = DEFAULT_DWELL, onDone } = options;
    checkNumber("dwell", dwell, 0, 60_000, "ms");
    checkCallback("onDone", onDone);
    if (this.#supervisor.asleep) throw new RangeError("the chips are asleep; wake them first");
    this.endWalk(dwell > 0 ? "replaced" : "stopped");
    const report = testChips(this.#board, this.#supervisor);
    if (dwell > 0) {
      this.#engine.pause();
      const onEnd = (): void => this.endWalk("done");
      const walk = new Walk(this.#board, this.#supervisor, this.#clock, dwell, onEnd);
      this.#selftest = { walk, onDone };
    }
    return report;
  }

  /** Darkens the chips and frees bus, pins and timers. Nothing calls back afterwards. */
  close(): void {
    if (this.#opened.length === 0) return;
    this.sleep();
    this.release();
  }

  /** @internal */
  outputFailed(index: number, error: unknown): void {
    this.#supervisor.failed(this.#supervisor.units[index], error);
  }

  /** @internal */
  effectFailed(effect: string, error: string): void {
    this.emit({ event: "error", effect, error });
  }

  private emit(event: RobotEvent): void {
    this.callLater(() => {
      try {
        this.onEvent?.(event);
      } catch (error) {
        if (event.event === "error") return;
        this.emit({ event: "error", error: `onEvent threw: ${messageOf(error)}` });
      }
    });
  }

  /**
   * Events arise in the middle of a frame, a recovery or a driver's call. A listener may call
   * anything, even `close`, so it waits until that is over. `call` must not throw.
   */
  private callLater(call: () => void): void {
    if (this.#opened.length === 0) return;
    this.#later ??= { calls: [], timer: this.#clock.Timer.set(() => this.callNow(), 0) };
    this.#later.calls.push(call);
  }

  private callNow(): void {
    const calls = this.#later?.calls ?? [];
    this.#later = undefined;
    for (const call of calls) if (this.#opened.length > 0) call();
  }

  private endWalk(ending: Ending): void {
    if (!this.#selftest) return;
    const { walk, onDone } = this.#selftest;
    this.#selftest = undefined;
    walk.close();
    this.#engine.resume();
    this.callLater(() => {
      try {
        onDone?.(ending);
      } catch (error) {
        this.emit({ event: "error", error: `onDone threw: ${messageOf(error)}` });
      }
    });
  }

  private checkOpen(): void {
    if (this.#opened.length === 0) throw new Error("the robot is closed");
  }

  private release(): void {
    for (const it of this.#opened.splice(0).reverse()) it.close();
    this.#clock.Timer.clear(this.#later?.timer);
  }
}

import type { Board } from "../base/board.js";
import { checkCallback, checkKeys, checkNumber, checkObject } from "../base/check.js";
import type { Drivers } from "../base/chip.js";
import { Clock } from "../base/clock.js";
import type { Host } from "../base/io.js";
import type { Effect } from "../effects/effect.js";
import { withBuiltIn } from "../effects/table.js";
import { Engine } from "../engine/engine.js";
import { maySelftest } from "../engine/precedence.js";
import { checkFade } from "../engine/request.js";
import type {
  BrightnessRequest,
  Ending,
  PixelRequest,
  Playing,
  PlayRequest,
  StopRequest,
  UpdateRequest,
} from "../engine/types.js";
import { pixel, update } from "../engine/update.js";
import { Contact } from "./buttons.js";
import type { RobotEvent } from "./events.js";
import { type Closable, startHardware } from "./health/hardware.js";
import { SharedInterrupt } from "./health/interrupts.js";
import { Supervisor } from "./health/supervisor.js";
import { openChip, type SupervisedChip } from "./health/supervised-chip.js";
import { Listeners } from "./listeners.js";
import { checkDwell, type SelftestReport, testChips, Walk } from "./selftest.js";
import { Director, type StateOptions, type WarnOptions } from "./shows/director.js";
import { type Show, type ShowsFile, withoutSchema } from "./shows/show.js";
import { Standby } from "./standby.js";
import { boardCatalog, type Catalog, chipStatus, type Status } from "./status.js";
import type { DefinitionKind } from "./store/definition.js";
import { type Inventory, type SaveOptions, Store } from "./store/store.js";

export interface RobotOptions {
  readonly host: Host;
  /** `DRIVERS`, or only those that the board needs. */
  readonly drivers: Drivers;
  /** From `resolveBoard`. */
  readonly board: Board;
  /** These four add to the built-in ones, or replace those of the same name. */
  readonly effects?: readonly Effect[];
  readonly states?: ShowsFile;
  readonly warnings?: ShowsFile;
  readonly shows?: ShowsFile;
  readonly onEvent?: (event: RobotEvent) => void;
}

export interface SelftestOptions {
  /** How long each channel is lit, in ms. 0 leaves the walk out, and ends one that is running. */
  readonly dwell?: number;
  /** Called once, from a timer, when the walk has ended. */
  readonly onDone?: (ending: Ending) => void;
}

export interface FadeOptions {
  /** In ms. */
  readonly fade?: number;
}

const DEFAULT_DWELL = 250;

function fadeOf(options: FadeOptions): number {
  checkKeys("option", checkObject("options", options), ["fade"]);
  return checkFade(options.fade);
}

function isStuck(it: Closable): it is SharedInterrupt {
  return it instanceof SharedInterrupt && it.line.stuck;
}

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

/**
 * A robot's lights. Calls check their input, throw a RangeError that changes nothing if it is bad,
 * and never throw for a chip's trouble: that becomes an event, and heals by itself.
 */
export class Robot {
  readonly #board: Board;
  readonly #clock: Clock;
  readonly #listeners: Listeners;
  readonly #engine: Engine;
  readonly #supervisor: Supervisor;
  readonly #director: Director;
  readonly #standby: Standby;
  /** All that `close` frees, in the order of opening. Empty once closed. */
  readonly #opened: Closable[] = [];
  /** On a host without storage, it is made when it is first needed. */
  declare private madeStore?: Store;
  #selftest: { walk: Walk; onDone: SelftestOptions["onDone"] } | undefined;

  constructor(options: RobotOptions) {
    checkOptions(options);
    const { host, board } = options;
    const states = options.states && withoutSchema(options.states);
    const warnings = options.warnings && withoutSchema(options.warnings);
    const shows = options.shows && withoutSchema(options.shows);
    const clock = (this.#clock = new Clock(host));
    const listeners = (this.#listeners = new Listeners(clock.Timer));
    const emit = listeners.emit.bind(listeners);
    const opened = this.#opened;
    this.#board = board;
    this.onEvent = options.onEvent;
    opened.push(listeners);
    try {
      const contacts = board.buttons.map((button) => new Contact(button, clock, emit));
      opened.push(...contacts);
      const chips: SupervisedChip[] = [];
      for (let index = 0; index < board.chips.length; index++) {
        chips.push(openChip(options, index, contacts));
        opened.push(chips[index].driver);
      }
      const outputs = chips.map(({ driver }) => driver);
      const effects = withBuiltIn(options.effects);
      const engine = (this.#engine = new Engine({
        board,
        outputs,
        effects,
        clock,
        listener: this,
      }));
      opened.push(engine);
      const { stage } = engine;
      this.#director = new Director({ stage, clock, states, warnings, shows, listener: this });
      this.#supervisor = new Supervisor(chips, engine, clock, emit);
      this.#standby = new Standby(engine, this.#supervisor, clock);
      opened.push(this.#director, this.#supervisor);
      if (host.storage) {
        this.madeStore = new Store(engine, this.#director, host.storage);
        this.madeStore.load(emit);
      }
      startHardware(host, board, this.#supervisor, opened);
      for (const contact of contacts) contact.open(host.Digital);
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** Called from a timer. `main` sets it to feed the UART, so give `main` your listener instead. */
  get onEvent(): RobotOptions["onEvent"] {
    return this.#listeners.onEvent;
  }

  set onEvent(listener: RobotOptions["onEvent"]) {
    this.#listeners.onEvent = listener;
  }

  /** The effects that `play` knows, with their options. */
  get effects(): readonly Effect[] {
    return this.#engine.stage.effects.effects;
  }

  play(request: PlayRequest): Playing {
    this.checkOpen();
    return this.#engine.stage.play(request);
  }

  /** Stops what `play` and `pixel` have started. States, warnings and shows stay. */
  stop(request: StopRequest): void {
    this.checkOpen();
    this.#engine.stage.stop(request);
  }

  /** Changes options of what is playing, also for a state. `Playing.set` does so without garbage. */
  update(request: UpdateRequest): void {
    this.checkOpen();
    update(this.#engine.stage, request);
  }

  /** Sets one LED of a zone, over whatever plays there. */
  pixel(request: PixelRequest): void {
    this.checkOpen();
    pixel(this.#engine.stage, request, this.#clock.now());
  }

  state(name: string, options?: StateOptions): void {
    this.checkOpen();
    this.#director.state(name, options);
  }

  warn(name: string, options?: WarnOptions): void {
    this.checkOpen();
    this.#director.warn(name, options);
  }

  clear(name: string): void {
    this.checkOpen();
    this.#director.clear(name);
  }

  show(nameOrData: string | Show, onDone?: (ending: Ending) => void): void {
    this.checkOpen();
    this.#director.show(nameOrData, onDone);
  }

  stopShow(fade?: number): void {
    this.checkOpen();
    this.#director.stopShow(fade);
  }

  /** Adds or replaces a state, warning or show, until the next restart unless it is saved. */
  define(kind: DefinitionKind, name: string, show: Show): void {
    this.store().definitions.define(kind, name, show);
  }

  /** A copy of any state, warning or show. */
  definition(kind: DefinitionKind, name: string): Show {
    return this.store().definitions.read(kind, name);
  }

  definitions(): Inventory {
    return this.store().inventory();
  }

  /** Undoes `define`. One of that name that the firmware was built with comes back. */
  forget(kind: DefinitionKind, name: string): void {
    this.store().definitions.forget(kind, name);
  }

  forgetAll(): void {
    this.store().definitions.set([]);
  }

  /** Keeps the definitions, the brightness and the start state. Says whether it had to write. */
  save(options: SaveOptions = {}): boolean {
    return this.store().save(options);
  }

  /** A factor on all currents, from 0 to 1. During a fade, the value that it leads to. */
  get brightness(): number {
    return this.#engine.brightness;
  }

  set brightness(value: number) {
    this.setBrightness({ value: checkNumber("brightness", value, 0, 1) });
  }

  /** Sets `brightness` with a fade, or a zone's own brightness, which multiplies with it. */
  setBrightness(request: BrightnessRequest): void {
    this.checkOpen();
    this.#engine.setBrightness(request);
  }

  /** Puts the chips in their lowest-power state. Effects and calls go on, unseen until `wake`. */
  sleep(options: FadeOptions = {}): void {
    this.checkOpen();
    const fade = fadeOf(options);
    this.endWalk("stopped");
    this.#standby.set(true, fade);
  }

  wake(options: FadeOptions = {}): void {
    this.checkOpen();
    this.#standby.set(false, fadeOf(options));
  }

  status(): Status {
    const director = this.#director;
    return {
      uptime: this.#clock.now(),
      state: director.current ?? null,
      warnings: director.warnings.slice(),
      show: director.showing ?? null,
      brightness: this.brightness,
      asleep: this.#standby.asleep,
      budget: this.#board.budget,
      ...this.#engine.report(),
      chips: this.#supervisor.chips.map(chipStatus),
      stuck: this.#opened.filter(isStuck).map(({ pin }) => pin),
    };
  }

  /** The names that requests may use. */
  list(): Catalog {
    const { states, warnings, shows } = this.#director.library;
    return {
      ...boardCatalog(this.#board),
      effects: this.#engine.stage.effects.names.slice(),
      states: states.names.slice(),
      warnings: warnings.names.slice(),
      shows: shows.names.slice(),
    };
  }

  /**
   * Tests the chips now, and then walks the channels, with a "channel" event for each. While a
   * warning is up, it leaves out all that would change the LEDs.
   */
  selftest(options: SelftestOptions = {}): SelftestReport {
    this.checkOpen();
    checkKeys("selftest option", checkObject("options", options), ["dwell", "onDone"]);
    const { dwell = DEFAULT_DWELL, onDone } = options;
    checkDwell(dwell);
    checkCallback("onDone", onDone);
    if (this.#standby.asleep) throw new RangeError("the chips are asleep; wake them first");
    this.endWalk(dwell > 0 ? "replaced" : "stopped");
    const free = maySelftest(this.#director.warnings);
    const report = testChips(this.#board, this.#supervisor, free);
    if (dwell > 0 && !free) this.#listeners.later("onDone", () => onDone?.("replaced"));
    else if (dwell > 0) {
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
    this.endWalk("stopped");
    this.#standby.close();
    this.release();
  }

  /**
   * Holds one warning up until the next call, whatever `warn` and `clear` say of it.
   * @internal
   */
  holdWarning(name: string | undefined): void {
    if (this.#opened.length > 0) this.#director.hold(name);
  }

  /**
   * Enters the state to start in, unless a saved one plays.
   * @internal
   */
  startIn(state: string): void {
    this.#director.open(state);
  }

  /** @internal */
  warningsChanged(): void {
    if (!maySelftest(this.#director.warnings)) this.endWalk("replaced");
    this.#standby.setUrgent(this.#director.urgent);
  }

  /** @internal */
  outputFailed(index: number, error: unknown): void {
    this.#supervisor.failed(this.#supervisor.chips[index], error);
  }

  /** @internal */
  effectFailed(effect: string, error: string): void {
    this.emit({ event: "error", effect, error });
  }

  /** @internal */
  emit(event: RobotEvent): void {
    this.#listeners.emit(event);
  }

  private endWalk(ending: Ending): void {
    if (!this.#selftest) return;
    const { walk, onDone } = this.#selftest;
    this.#selftest = undefined;
    walk.close();
    this.#engine.resume();
    this.#listeners.later("onDone", () => onDone?.(ending));
  }

  private store(): Store {
    this.checkOpen();
    return (this.madeStore ??= new Store(this.#engine, this.#director));
  }

  private checkOpen(): void {
    if (this.#opened.length === 0) throw new Error("the robot is closed");
  }

  private release(): void {
    for (const it of this.#opened.splice(0).reverse()) it.close();
  }
}

import {
  checkBoolean,
  checkKeys,
  checkName,
  checkNumber,
  checkObject,
  checkText,
} from "../../base/check.js";
import { freeze } from "../../base/freeze.js";
import type { KeyValue } from "../../base/io.js";
import { findName, quote } from "../../base/names.js";
import type { Engine } from "../../engine/engine.js";
import type { ZoneBrightness } from "../../engine/report.js";
import type { Emit } from "../events.js";
import type { Director } from "../shows/director.js";
import { Definition, DEFINITION_LIMITS, type DefinitionKind, totalOf } from "./definition.js";
import { Definitions } from "./definitions.js";
import { type StorageState, Vault } from "./vault.js";

export interface SaveOptions {
  /** The state to start in, or null for the firmware's own. By default, the present mood. */
  readonly start?: string | null;
  /** Replaces saved data that is damaged, or of a later firmware. */
  readonly overwrite?: boolean;
}

export const SAVE_KEYS = freeze<readonly string[]>(["start", "overwrite"]);

/** What `definitions` answers. It is plain JSON. */
export interface Inventory {
  readonly definitions: readonly {
    readonly kind: DefinitionKind;
    readonly name: string;
    readonly bytes: number;
    /** Why this firmware cannot play it. */
    readonly error?: string;
  }[];
  /** What they take together, and what is left. */
  readonly bytes: number;
  readonly room: number;
  /** The saved start state; null for the firmware's own. */
  readonly start: string | null;
  /** Whether a definition has changed since the start or the last `save`. */
  readonly unsaved: boolean;
  readonly storage: StorageState;
}

interface Settings {
  readonly start: string | null;
  readonly brightness: number;
  readonly zones: readonly ZoneBrightness[];
}

function readSettings(line: string): Settings {
  const settings = JSON.parse(line) as Settings;
  if (settings.start !== null) checkText("start", settings.start);
  checkNumber("brightness", settings.brightness, 0, 1);
  for (const { zone, value } of settings.zones) checkNumber(checkText("zone", zone), value, 0, 1);
  return settings;
}

/** What outlasts a restart: the definitions, the brightness and the start state. */
export class Store {
  readonly definitions: Definitions;
  private readonly engine: Engine;
  private readonly director: Director;
  private readonly vault: Vault;
  private start: string | null = null;

  constructor(engine: Engine, director: Director, storage?: KeyValue) {
    this.engine = engine;
    this.director = director;
    this.definitions = new Definitions(director);
    this.vault = new Vault(storage, engine.stage.clock.attend);
  }

  /** Brings back what was saved, and enters its start state. Whatever fails becomes an event. */
  load(emit: Emit): void {
    const { definitions } = this;
    const report = (error: string): void => emit({ event: "error", error });
    const trouble = this.vault.load((text) => this.restore(text));
    if (trouble !== undefined) report(trouble);
    for (const it of definitions.all) {
      const fault = definitions.faultOf(it);
      if (fault) report(`the saved ${it.kind} ${quote(it.name)} is left out: ${fault}`);
    }
    const start = this.playableStart;
    if (start !== undefined) this.director.state(start);
    else if (this.start !== null) report(`the saved start state ${quote(this.start)} is missing`);
  }

  /** Returns whether it had to write. */
  save(options: SaveOptions): boolean {
    checkKeys("save option", checkObject("options", options), SAVE_KEYS);
    const overwrite = checkBoolean("overwrite", options.overwrite ?? false);
    const start = this.startFor(options.start);
    const { all } = this.definitions;
    const { engine } = this;
    const settings = {
      start,
      brightness: engine.brightness,
      zones: engine.report().zoneBrightness,
    };
    const text = `${JSON.stringify(settings)}\n${all.map(({ line }) => line).join("")}`;
    const written = this.vault.keep(text, overwrite);
    this.start = start;
    this.definitions.changed = false;
    return written;
  }

  inventory(): Inventory {
    const { all } = this.definitions;
    const bytes = totalOf(all, "bytes");
    return {
      definitions: all.map((it) => {
        const error = this.definitions.faultOf(it);
        return { kind: it.kind, name: it.name, bytes: it.bytes, ...(error && { error }) };
      }),
      bytes,
      room: DEFINITION_LIMITS.bytes - bytes,
      start: this.keptStart,
      unsaved: this.definitions.changed,
      storage: this.vault.state,
    };
  }

  private get playableStart(): string | undefined {
    if (this.start === null) return undefined;
    return findName(this.start, this.director.library.states.names);
  }

  /** A start state goes when its definition is forgotten, but stays while that is left out. */
  private get keptStart(): string | null {
    const { start } = this;
    return start !== null && (this.playableStart || this.definitions.find("state", start))
      ? start
      : null;
  }

  /** A start that leads to the present mood stays, so that saving in "idle" does not lose "boot". */
  private startFor(given: SaveOptions["start"]): string | null {
    const { director, keptStart } = this;
    if (given === null || given === keptStart) return given;
    if (given !== undefined) return checkName("state", given, director.library.states.names);
    const mood = director.restingAfter(director.current);
    if (mood === undefined) return keptStart;
    if (mood === director.restingAfter(this.playableStart ?? director.opening)) return keptStart;
    return mood === director.restingAfter(director.opening) ? null : mood;
  }

  /** Changes nothing before all is read. */
  private restore(text: string): void {
    const { engine, definitions } = this;
    const { venue } = this.director;
    const lines = text.split("\n", DEFINITION_LIMITS.count + 3);
    const { start, brightness, zones } = readSettings(lines[0]);
    definitions.set(lines.slice(1, -1).map((line) => Definition.ofLine(line, venue)));
    definitions.changed = false;
    this.start = start;
    engine.setBrightness({ value: brightness });
    for (const { zone, value } of zones) {
      if (engine.stage.zones.has(zone)) engine.setBrightness({ zone, value });
    }
  }
}

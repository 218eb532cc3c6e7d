/** A director on the real engine and virtual time. The chips are only their levels. */
import { readFileSync } from "node:fs";
import { Clock } from "../../modules/base/clock.js";
import { byRoot } from "../../modules/drivers/shared/currents.js";
import { BUILT_IN_EFFECTS } from "../../modules/effects/table.js";
import { Machine } from "../../modules/emulator/machine.js";
import { Engine } from "../../modules/engine/engine.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { Director } from "../../modules/robot/shows/director.js";

export function readJson(path) {
  return JSON.parse(readFileSync(new URL(`../../${path}`, import.meta.url), "utf8"));
}

export const A2 = readJson("boards/a2.json");

/** The same LEDs in one zone that no built-in state knows. */
export const PLAIN = {
  ...A2,
  zones: undefined,
  groups: undefined,
  chips: [{ name: "strip", kind: "AW20036", address: "0x3A" }],
  leds: [{ chip: "strip", type: "rgb", count: 12 }],
};

const CODES = Uint8Array.from({ length: 256 }, (_, code) => code);

export function setUp({ file = A2, ticks = 0, ...library } = {}) {
  const board = resolveBoard(file);
  const machine = new Machine({ ticks });
  const clock = new Clock(machine);
  const outputs = board.chips.map(() => ({
    peakCurrent: 20,
    duty: 0.1,
    codes: CODES,
    rootCodes: byRoot(CODES),
    rounding: 0,
    levels: new Uint8Array(36),
    share: (code) => code / 255,
    touch() {},
    flush() {},
  }));
  const events = [];
  const listener = {
    outputFailed() {},
    effectFailed: (effect, error) => events.push({ effect, error }),
    emit: (event) => events.push(event),
    warningsChanged() {},
  };
  const engine = new Engine({ board, outputs, effects: BUILT_IN_EFFECTS, clock, listener });
  outputs.forEach((_, index) => engine.attach(index));

  /** A note of each play. */
  const plays = [];
  const { stage } = engine;
  const begin = stage.begin.bind(stage);
  stage.begin = (plan, entrance) => {
    const { known, values, hardware } = plan;
    plays.push({ ...values, effect: known.effect.name, hardware, ...entrance });
    return begin(plan, entrance);
  };
  const engineTimers = machine.open.timers;
  const director = new Director({ stage, clock, listener, ...library });
  return {
    machine,
    engine,
    stage,
    director,
    events,
    plays,
    timers: () => machine.open.timers - engineTimers,
    levels: () => outputs.flatMap(({ levels }) => [...levels]),
    /** "owner:effect" for each layer of a zone, bottom first. */
    layers: (zone) =>
      engine
        .report()
        .layers.filter((layer) => layer.zone === zone)
        .map(({ owner, effect }) => `${owner}:${effect}`),
  };
}

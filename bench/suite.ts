/** All that the benchmark measures, and the budgets that it holds the figures against. */
import { EFFECTS } from "../modules/effects/index.js";
import { STATES } from "../modules/robot/shows/states.js";
import { A2, A2_FADE_ONLY, matrixBoard } from "./boards.js";
import { measureLatency, measureRest, type Rest } from "./emulated.js";
import { type Allocation, type Cost, measureMemory, measureScene, type Memory } from "./measure.js";
import { SCENES } from "./scenes.js";

export type Figures = Cost & Allocation;

export interface Results {
  scenes: Record<string, Figures>;
  /** Each built-in effect with its defaults, on all zones. */
  effects: Record<string, Figures>;
  rest: Record<string, Rest>;
  /** Each figure is the highest of the rainbow and of every state, each coming after idle. */
  memory: Memory;
  latencyMs: number;
}

/** For a scene: the most instructions, transactions and bytes of a frame. */
const BUDGETS: Record<string, [number, number, number]> = {
  rainbow: [9000, 4, 296],
  "rainbow-fade-only": [9000, 4, 152],
  breathe: [2500, 4, 296],
  crossfade: [15_000, 4, 296],
  "one-pixel": [1200, 1, 8],
};

/** These allocate by design. */
const WASTEFUL = ["allocating", "baseline"];

async function measureEach<T>(jobs: [string, () => Promise<T>][]): Promise<Record<string, T>> {
  const results: Record<string, T> = {};
  for (const [name, job] of jobs) results[name] = await job();
  return results;
}

function scene(name: string, played = name, board = A2): [string, () => Promise<Figures>] {
  return [name, () => measureScene(board, played)];
}

async function worstMemory(): Promise<Memory> {
  const worst = { slots: 0, bufferBytes: 0, chunkBytes: 0 };
  for (const last of ["rainbow", ...Object.keys(STATES).map((name) => `state:${name}`)]) {
    const memory = await measureMemory(A2, `state:idle,${last}`);
    for (const key of ["slots", "bufferBytes", "chunkBytes"] as const) {
      worst[key] = Math.max(worst[key], memory[key]);
    }
  }
  return worst;
}

export async function measureAll(): Promise<Results> {
  const breathe = { zone: "all", effect: "breathe", period: 4200, hardware: true };
  return {
    scenes: await measureEach([
      ...Object.keys(SCENES).map((name) => scene(name)),
      scene("rainbow-fade-only", "rainbow", A2_FADE_ONLY),
      scene("one-aw20144", "rainbow-apart", matrixBoard(1)),
      scene("ten-aw20144", "rainbow-apart", matrixBoard(10)),
      scene("ten-aw20144-in-phase", "rainbow", matrixBoard(10)),
      scene("baseline", "plain"),
    ]),
    effects: await measureEach(EFFECTS.map(({ name }) => scene(name, `effect:${name}`))),
    rest: {
      still: measureRest(A2, { zone: "all", effect: "solid" }),
      "breathing-on-chip": measureRest(A2, breathe),
    },
    memory: await worstMemory(),
    latencyMs: measureLatency(A2),
  };
}

/** A line for each budget that is passed. */
export function misses({ scenes, effects, rest, memory, latencyMs }: Results): string[] {
  const found: string[] = [];
  const hold = (what: string, figure: number, most: number): void => {
    if (!(figure <= most)) found.push(`${what}: ${figure}, and the budget is ${most}`);
  };
  for (const [name, [instructions, transactions, bytes]] of Object.entries(BUDGETS)) {
    hold(`${name}, instructions`, scenes[name].mostInstructions, instructions);
    hold(`${name}, transactions`, scenes[name].transactions, transactions);
    hold(`${name}, bytes`, scenes[name].bytes, bytes);
  }
  for (const [name, figures] of [...Object.entries(scenes), ...Object.entries(effects)]) {
    const { allocatedSlots, allocatedBytes } = figures;
    if (!WASTEFUL.includes(name)) hold(`${name}, allocation`, allocatedSlots + allocatedBytes, 0);
    else if (!allocatedSlots || !allocatedBytes) found.push(`${name}: its allocation went unseen`);
  }
  const one = scenes["one-aw20144"].instructions;
  hold("ten AW20144, instructions", scenes["ten-aw20144"].instructions, 11 * one);
  for (const [name, { frames, busShare }] of Object.entries(rest)) {
    hold(`${name}, frames`, frames, 0);
    hold(`${name}, share of the bus`, busShare, 0.01);
  }
  hold("slots", memory.slots, 1200);
  hold("buffer bytes", memory.bufferBytes, 8192);
  hold("latency in ms", latencyMs, 1000 / A2.fps);
  return found;
}

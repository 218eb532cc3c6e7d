/** What needs no emulated core: XS's byte codes, the bus's traffic, and times on the bus alone. */
import { EFFECTS } from "../../modules/effects/index.js";
import { STATES } from "../../modules/robot/shows/states.js";
import { A2, A2_FADE_ONLY, matrixBoard } from "../boards.js";
import { measureLatency, measureRest, type Rest } from "../emulated.js";
import { type Allocation, type Cost, measureMemory, measureScene, type Memory } from "./measure.js";
import { SCENES } from "../scenes.js";

export type Figures = Cost & Allocation;

export interface ByteCodes {
  scenes: Record<string, Figures>;
  /** Each built-in effect with its defaults, on all zones. */
  effects: Record<string, Figures>;
  rest: Record<string, Rest>;
  /** Each figure is the highest of the rainbow and of every state, each coming after idle. */
  memory: Memory;
  latencyMs: number;
}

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

export async function measureByteCodes(): Promise<ByteCodes> {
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

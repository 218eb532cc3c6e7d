/** Reads XS's deterministic counters around the calls of subject.ts. */
import { fileURLToPath } from "node:url";
import type { Board } from "../../modules/base/board.js";
import { bundle, type Meter, XS } from "../../tools/xs/engine.js";
import type { Traffic } from "../counting-host.js";
import { hoistStrings } from "./hoist-strings.js";
import { LITTER_SLOTS } from "./subject.js";

export interface Cost extends Traffic {
  /** The mean of FRAMES frames, and the dearest of them. */
  instructions: number;
  mostInstructions: number;
}

export interface Allocation {
  allocatedSlots: number;
  allocatedBytes: number;
}

export interface Memory {
  slots: number;
  bufferBytes: number;
  /** Buffers, arrays and strings together. An array's element takes half as much on the ESP32. */
  chunkBytes: number;
}

const FRAMES = 100;
/** Half of xsnap's chunk heap, and a bound on what can be free beside it. */
const BALLAST = 1 << 24;

let script: Promise<string> | undefined;

/** A new machine with a host for the board, as the global `s`. */
async function withSubject<T>(board: Board, use: (xs: XS) => Promise<T>): Promise<T> {
  script ??= bundle(fileURLToPath(new URL("subject.ts", import.meta.url))).then(hoistStrings);
  const xs = new XS();
  try {
    await xs.run(await script);
    await xs.run(`globalThis.s = new app.Subject(${JSON.stringify(board)});`);
    await xs.run("globalThis.nil = { fire() {} }; globalThis.handleCommand = (it) => s.obey(it)");
    return await use(xs);
  } finally {
    await xs.close();
  }
}

async function start(xs: XS, scene: string): Promise<void> {
  await xs.run(`s.start(${JSON.stringify(scene)})`);
  const troubles = await xs.evaluate<string[]>("s.troubles");
  if (troubles.length > 0) throw new Error(`${scene}: chips not running: ${troubles.join(", ")}`);
}

/** Commands of one length take the same room. */
function order(xs: XS, verb: string, number = 0): Promise<Meter> {
  return xs.command(`${verb} ${String(number).padStart(9, "0")}`);
}

/** Whether `size` bytes of chunks are still free after some frames: if not, XS collects. */
async function fits(xs: XS, frames: number, size: number): Promise<boolean> {
  await order(xs, "collect");
  await order(xs, "litter", BALLAST);
  const before = await order(xs, "run", frames);
  return (await order(xs, "litter", size)).slots - before.slots >= LITTER_SLOTS;
}

/** xsnap has no counter for chunks, so the free space is found by bisection, to 8 bytes. */
async function freeChunks(xs: XS, frames: number): Promise<number> {
  let [low, high] = [BALLAST / 2, BALLAST];
  while (high - low > 8) {
    const middle = (low + high) / 2;
    if (await fits(xs, frames, middle)) low = middle;
    else high = middle;
  }
  return low;
}

async function slotsTaken(xs: XS, frames: number): Promise<number> {
  const before = await order(xs, "collect");
  return (await order(xs, "run", frames)).slots - before.slots;
}

/** Per frame, over FRAMES frames with the health checks between them. */
async function allocation(xs: XS): Promise<Allocation> {
  await order(xs, "run", FRAMES);
  const slots = (await slotsTaken(xs, FRAMES)) - (await slotsTaken(xs, 0));
  const free = await freeChunks(xs, 0);
  const bytes = (await fits(xs, FRAMES, free)) ? 0 : free - (await freeChunks(xs, FRAMES));
  return { allocatedSlots: slots / FRAMES, allocatedBytes: bytes / FRAMES };
}

async function cost(xs: XS): Promise<Cost> {
  const overhead = (await xs.run("nil.fire()")).instructions;
  const total = { instructions: 0, mostInstructions: 0, transactions: 0, bytes: 0 };
  // The first frame may follow a health check, and so have pages to select.
  for (let frame = -1; frame < FRAMES; frame++) {
    if (!(await xs.evaluate("s.approach()"))) break;
    const instructions = (await xs.run("s.fire()")).instructions - overhead;
    const { transactions, bytes } = await xs.evaluate<Traffic>("s.leave()");
    if (frame < 0) continue;
    total.instructions += instructions;
    total.mostInstructions = Math.max(total.mostInstructions, instructions);
    total.transactions += transactions;
    total.bytes += bytes;
  }
  return {
    instructions: Math.round(total.instructions / FRAMES),
    mostInstructions: total.mostInstructions,
    transactions: total.transactions / FRAMES,
    bytes: total.bytes / FRAMES,
  };
}

export function measureScene(board: Board, scene: string): Promise<Cost & Allocation> {
  return withSubject(board, async (xs) => {
    await start(xs, scene);
    return { ...(await cost(xs)), ...(await allocation(xs)) };
  });
}

/** Makes `buffers()` give the bytes of all typed arrays that are made from now on, and still live. */
const WATCH_BUFFERS = `
  const made = [];
  for (const name of Object.getOwnPropertyNames(globalThis).filter((it) => /\\dArray$/.test(it))) {
    globalThis[name] = new Proxy(globalThis[name], {
      construct(target, parameters) {
        const array = new target(...parameters);
        made.push(new WeakRef(array.buffer));
        return array;
      },
    });
  }
  globalThis.buffers = () =>
    [...new Set(made.map((it) => it.deref()))].reduce((sum, it) => sum + (it?.byteLength ?? 0), 0);
`;

/** What the firmware holds after these scenes in turn, beyond its modules and the board. */
export async function measureMemory(board: Board, scenes: string): Promise<Memory> {
  const begin = `s.start(${JSON.stringify(scenes)})`;
  const bufferBytes = await withSubject(board, async (xs) => {
    for (const script of [WATCH_BUFFERS, begin, "gc()"]) await xs.run(script);
    return xs.evaluate<number>("buffers()");
  });
  return withSubject(board, async (xs) => {
    // XS keeps each name that it has seen, and on a device those are in flash.
    await xs.run(`new app.Subject(${JSON.stringify(board)}).start(${JSON.stringify(scenes)})`);
    const freeBefore = await freeChunks(xs, 0);
    const before = await order(xs, "collect");
    await xs.run(begin);
    const slots = (await order(xs, "collect")).slots - before.slots;
    return { slots, bufferBytes, chunkBytes: freeBefore - (await freeChunks(xs, 0)) };
  });
}

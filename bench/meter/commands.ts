/** What a command costs on a still robot, from its line's first byte to the end of its reply. */
import { Device, HEAP, type Meter } from "./device.js";
import type { Turn } from "./turn.js";
import { most, rounded, sum } from "./figures.js";

export interface CommandFigures {
  /** With `collecting`, which is the share of later collections that its garbage causes. */
  instructions: number;
  collecting: number;
  /** What it allocates. */
  slots: number;
  bytes: number;
  /** The dearest frame that follows it at once; 0 if it changes no picture. */
  firstFrame: number;
  replyMs: number;
}

export interface CommandScene {
  /** The command, which may differ from one round to the next. */
  line(round: number): object;
  /** What makes the robot still again afterwards. */
  readonly undo?: object;
  /** The reply's error must match this. Without it, the command must succeed. */
  readonly error?: RegExp;
}

const ROUNDS = 4;
/** The profiler needs more samples. */
const SAMPLED_ROUNDS = 12;
const FIRST_FRAME_MS = 60;
const SETTLING_MS = 200;

/** A lit robot with four layers, none of which moves. */
const STILL = [
  { cmd: "state", name: "off" },
  { cmd: "play", zone: "eyes", effect: "solid", color: "#30a8ff", priority: 20 },
  { cmd: "play", zone: "chest", effect: "solid", color: "#204080", priority: 20 },
  { cmd: "play", zone: "base", effect: "progress", color: "lime", priority: 20 },
];

/** `turn` may be a timer's: the firmware is free to read or answer a line from one. */
function servesLine({ cause, written, read, transactions }: Turn): boolean {
  return cause === "uart" || written > 0 || (read > 0 && transactions === 0);
}

/**
 * The instructions that so much garbage costs later. A collection comes only every few commands,
 * so its price on this heap is shared out by how much of the free space the garbage fills.
 */
function collectionShare(device: Device, slots: number, bytes: number): number {
  const live = device.collect();
  const ofSlots = (slots / (HEAP.slots - live.slots)) * device.collect(false).instructions;
  const ofChunks = (bytes / (HEAP.chunkBytes - live.chunkBytes)) * live.instructions;
  return ofSlots + ofChunks;
}

export function measureCommand(meter: Meter, scene: CommandScene, still = STILL): CommandFigures {
  const device = new Device(meter);
  for (const command of still) device.order(command);
  const rounds = meter.profile ? SAMPLED_ROUNDS : ROUNDS;
  const results = Array.from({ length: rounds }, (_, round) => {
    device.run(SETTLING_MS);
    const before = device.tally().frames;
    device.collect();
    const { reply, turns, replyMs } = device.ask({ id: 100 + round, ...scene.line(round) });
    if (scene.error ? !scene.error.test(String(reply.error)) : !reply.ok) {
      throw new Error(`unexpected reply: ${JSON.stringify(reply)}`);
    }
    // The callback that finds the reply sent belongs to it too.
    turns.push(...device.run(FIRST_FRAME_MS));
    const own = turns.filter(servesLine);
    const frames = turns.filter((turn) => !servesLine(turn) && turn.startUs > own[0].startUs);
    const [slots, bytes] = [sum(own, "slots"), sum(own, "bytes")];
    const collecting = collectionShare(device, slots, bytes);
    const instructions = sum(own, "instructions") - sum(own, "collecting") + collecting;
    meter.profile?.add(own, 1);
    const drew = device.tally().frames > before;
    const firstFrame = drew ? most(frames.map((turn) => turn.instructions)) : 0;
    if (scene.undo) device.order(scene.undo);
    return { instructions, collecting, slots, bytes, firstFrame, replyMs };
  });
  const mean = (key: keyof CommandFigures): number => sum(results, key) / rounds;
  return {
    instructions: Math.round(mean("instructions")),
    collecting: Math.round(mean("collecting")),
    slots: Math.round(mean("slots")),
    bytes: Math.round(mean("bytes")),
    // In some rounds a health check is dearer than the frame.
    firstFrame: Math.min(...results.map((it) => it.firstFrame)),
    replyMs: rounded(mean("replyMs")),
  };
}

const COLORS = ["#ff8000", "turquoise", "#2040ff", "orchid", "#20ff50"];
const ZONES = ["eyes", "chest", "base", "left-eye"];
const EFFECTS = ["comet", "breathe", "wipe", "blink", "ripple"];

export function showOf(length: number): object {
  const steps = Array.from({ length }, (_, i) => ({
    at: 250 * i,
    zone: ZONES[i % ZONES.length],
    effect: EFFECTS[i % EFFECTS.length],
    color: COLORS[(i * 2) % COLORS.length],
    period: 600 + 50 * i,
  }));
  return { version: 1, priority: 50, length: 250 * length + 500, steps };
}

function misspelt(color: string, meant: string): CommandScene {
  return {
    line: () => ({ cmd: "play", zone: "eyes", effect: "solid", color }),
    error: new RegExp(`did you mean "${meant}"`),
  };
}

export const COMMANDS: Readonly<Record<string, CommandScene>> = {
  update: { line: (round) => ({ cmd: "update", zone: "base", progress: (23 + 6 * round) / 100 }) },
  play: {
    line: () => ({
      ...{ cmd: "play", zone: "eyes", effect: "comet", color: "turquoise", background: "#281050" },
      ...{ period: 900, tail: 0.7, priority: 50, fade: 150 },
    }),
    undo: { cmd: "stop", zone: "eyes", priority: 50 },
  },
  status: { line: () => ({ cmd: "status" }) },
  misspelt: misspelt("oragne", "orange"),
  "misspelt-long": misspelt("turqoise", "turquoise"),
  show: { line: () => ({ cmd: "show", show: showOf(20) }), undo: { cmd: "stop-show" } },
  warn: {
    line: () => ({ cmd: "warn", name: "low-battery" }),
    undo: { cmd: "clear", name: "low-battery" },
  },
};

/** From `off`, with nothing above the state, so that its first frame is a whole one. */
export function measureStateCommand(meter: Meter, name: string): CommandFigures {
  const off = STILL[0];
  return measureCommand(meter, { line: () => ({ cmd: "state", name }), undo: off }, [off]);
}

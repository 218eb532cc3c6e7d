/** The budgets that the benchmark holds its figures against. A scene that was not run passes. */
import { A2 } from "./boards.js";
import type { ByteCodes } from "./byte-codes/suite.js";
import type { Held } from "./meter/frames.js";
import { LIVE } from "./meter/live-scenes.js";
import type { LiveFigures } from "./meter/live.js";
import type { Processor } from "./meter/scenes.js";

/** In instructions. Where `scenes` names several, the dearest counts. */
export interface Target {
  readonly work: string;
  readonly scenes: string;
  readonly budget: number;
  readonly aim: number;
}

// prettier-ignore
export const TARGETS: readonly Target[] = [
  { work: "`update` of one number", scenes: "command:update", budget: 300_000, aim: 150_000 },
  { work: "`play` with six options", scenes: "command:play", budget: 800_000, aim: 500_000 },
  { work: "`state`", scenes: "command:state", budget: 1_500_000, aim: 700_000 },
  { work: "`status`", scenes: "command:status", budget: 800_000, aim: 500_000 },
  { work: "A misspelt colour, with its suggestion", scenes: "command:misspelt", budget: 2_500_000, aim: 1_500_000 },
  { work: "A show of 20 steps, sent whole", scenes: "command:show", budget: 6_000_000, aim: 4_000_000 },
  { work: "A frame of a state", scenes: "state", budget: 600_000, aim: 400_000 },
  { work: "A frame while one state fades into another", scenes: "fade", budget: 1_000_000, aim: 700_000 },
  { work: "The dearest frame on two 18 x 8 eyes", scenes: "face", budget: 1_500_000, aim: 1_500_000 },
  { work: "A frame while a state fades into another there", scenes: "faceFade", budget: 2_000_000, aim: 1_500_000 },
];

/** The slots of garbage that a command may leave. */
export const GARBAGE: Readonly<Record<string, number>> = { update: 150, status: 600 };

export const HELD = { slots: 1600, bufferBytes: 12 * 1024 };

/** For a scene of byte-codes/: the most transactions and bytes of a frame. */
const TRAFFIC: Record<string, [number, number]> = {
  rainbow: [4, 296],
  "rainbow-fade-only": [4, 152],
  breathe: [4, 296],
  crossfade: [4, 296],
  "one-pixel": [1, 8],
};

/** These allocate by design. */
const WASTEFUL = ["allocating", "baseline", "wasteful"];

/** A frame more or less in a scene of 4 s is a matter of where it begins and ends. */
const RATE_SLACK = 0.5;
/** What a board that is too large must still give. Gaps and lateness are in its mean gaps. */
const SLOWED = { free: 0.1, longestGap: 1.5, timerLate: 1.5, replyMs: 100, rateError: 0.1 };

/** A line that says what is wrong, or false. */
type Finding = string | false;

function atMost(what: string, figure: number, most: number): Finding {
  return !(figure <= most) && `${what}: ${figure}, and the budget is ${most}`;
}

function atLeast(what: string, figure: number, least: number): Finding {
  return !(figure >= least) && `${what}: ${figure}, and the least is ${least}`;
}

/** The dearest of a target's scenes that were run, by its full name. */
export function dearest(
  processor: Processor,
  { scenes }: Target,
): { name: string; instructions: number } | undefined {
  const kind = scenes.split(":")[0] as "command" | "state" | "fade" | "face" | "faceFade";
  return Object.entries(processor[kind])
    .map(([name, figures]) => ({
      name: `${kind}:${name}`,
      // A face mostly rests, so the mean would hide the frames in which it moves.
      instructions: kind === "face" ? figures.mostInstructions : figures.instructions,
    }))
    .filter(({ name }) => `${name}:`.startsWith(`${scenes}:`))
    .sort((a, b) => b.instructions - a.instructions)[0];
}

/** The scenes whose memory counts: those on the default board that load no show of the peer's. */
export function holders({ state, fade, live }: Processor): [string, Held][] {
  const lively = Object.fromEntries(
    Object.entries(live).filter(([name]) => !LIVE[name].board && !name.startsWith("long-lines")),
  );
  return Object.entries({ state, fade, live: lively }).flatMap(([kind, scenes]) =>
    Object.entries(scenes).map(([name, held]): [string, Held] => [`${kind}:${name}`, held]),
  );
}

type Allocations = Record<string, { allocatedSlots: number; allocatedBytes: number }>;

function allocation(kind: string, scenes: Allocations): Finding[] {
  return Object.entries(scenes).map(([name, { allocatedSlots, allocatedBytes }]) =>
    WASTEFUL.includes(name)
      ? !(allocatedSlots && allocatedBytes) && `${kind}:${name}: its allocation went unseen`
      : atMost(`${kind}:${name}, allocation`, allocatedSlots + allocatedBytes, 0),
  );
}

function slowing(name: string, figures: LiveFigures): Finding[] {
  const { frameRate, status } = figures;
  const gaps = (count: number): number => Math.round((count * 1000) / frameRate);
  const slowed = frameRate < A2.fps * (1 - SLOWED.rateError);
  const told = Math.abs(Number(status.slowedTo) / frameRate - 1) <= SLOWED.rateError;
  return [
    slowed && !told && `${name}: ${frameRate} frames a second, and slowedTo is ${status.slowedTo}`,
    name.endsWith("layered") && !slowed && `${name}: the scene is too light to slow the board`,
    atMost(`${name}, longest gap in ms`, figures.longestGapMs, gaps(SLOWED.longestGap)),
    atMost(`${name}, a timer's lateness in ms`, figures.timerLateMs, gaps(SLOWED.timerLate)),
    atMost(`${name}, longest reply in ms`, figures.longestReplyMs, SLOWED.replyMs),
    atLeast(`${name}, free share`, figures.free, SLOWED.free),
  ];
}

function liveliness([scene, figures]: [string, LiveFigures]): Finding[] {
  const name = `live:${scene}`;
  const fullRate = ["thinking", "updates", "meter"].includes(scene);
  return [
    atMost(`${name}, lost bytes`, figures.lostBytes, 0),
    atLeast(`${name}, commands carried out`, figures.done, figures.sent),
    fullRate && atLeast(`${name}, frames a second`, figures.frameRate, A2.fps - RATE_SLACK),
    ...(LIVE[scene].board ? slowing(name, figures) : []),
  ];
}

function ofProcessor(processor: Processor): Finding[] {
  const { command, state, effect, face, live } = processor;
  return [
    ...TARGETS.map((target) => {
      const worst = dearest(processor, target);
      return !!worst && atMost(`${worst.name}, instructions`, worst.instructions, target.budget);
    }),
    ...Object.entries(GARBAGE).map(
      ([name, most]) =>
        name in command && atMost(`command:${name}, slots`, command[name].slots, most),
    ),
    ...allocation("state", state),
    ...allocation("effect", effect),
    ...allocation("face", face),
    ...holders(processor).flatMap(([name, { slots, bufferBytes }]) => [
      atMost(`${name}, slots held`, slots, HELD.slots),
      atMost(`${name}, bytes in buffers`, bufferBytes, HELD.bufferBytes),
    ]),
    ...Object.entries(live).flatMap(liveliness),
  ];
}

function ofByteCodes({ scenes, rest, latencyMs }: ByteCodes): Finding[] {
  return [
    ...Object.entries(TRAFFIC).flatMap(([name, [transactions, bytes]]) => [
      atMost(`${name}, transactions`, scenes[name].transactions, transactions),
      atMost(`${name}, bytes`, scenes[name].bytes, bytes),
    ]),
    ...allocation("scene", scenes),
    ...Object.entries(rest).flatMap(([name, { frames, busShare }]) => [
      atMost(`${name}, frames`, frames, 0),
      atMost(`${name}, share of the bus`, busShare, 0.01),
    ]),
    atMost("latency in ms", latencyMs, 1000 / A2.fps),
  ];
}

/** A line for each budget that is passed. */
export function misses(processor?: Processor, byteCodes?: ByteCodes): string[] {
  const findings = [
    processor ? ofProcessor(processor) : [],
    byteCodes ? ofByteCodes(byteCodes) : [],
  ];
  return findings.flat().filter((finding) => finding !== false);
}

/** The benchmark's figures as Markdown tables, for the terminal and for the manual. */
import { dearest, GARBAGE, HELD, holders, TARGETS } from "./budgets.js";
import type { ByteCodes } from "./byte-codes/suite.js";
import { most } from "./meter/figures.js";
import type { FrameFigures, Held } from "./meter/frames.js";
import { LIVE } from "./meter/live-scenes.js";
import type { ProfileRow } from "./meter/profile.js";
import type { Processor } from "./meter/scenes.js";

type Cell = string | number;

function text(cell: Cell): string {
  return typeof cell === "number" ? cell.toLocaleString("en-US") : cell;
}

/** Columns that begin with a number are set flush right. Without rows, there is no table. */
export function table(head: readonly string[], rows: readonly (readonly Cell[])[]): string {
  if (rows.length === 0) return "";
  const rule = rows[0].map((cell) => (/^\d/.test(text(cell)) ? "-:" : "-"));
  return [head, rule, ...rows].map((row) => `| ${row.map(text).join(" | ")} |`).join("\n");
}

export function thousands(instructions: number): number {
  return Math.round(instructions / 1000);
}

function percent(share: number, digits = 0): string {
  return `${(100 * share).toFixed(digits)} %`;
}

function rowsOf<T>(scenes: Record<string, T>, cells: (it: T, name: string) => Cell[]): Cell[][] {
  return Object.entries(scenes).map(([name, it]) => [`\`${name}\``, ...cells(it, name)]);
}

function targets(processor: Processor): string {
  const rows = TARGETS.flatMap((target) => {
    const worst = dearest(processor, target);
    if (!worst) return [];
    const { work, budget, aim } = target;
    const { instructions, name } = worst;
    const verdict = instructions > budget ? "**Neither**" : instructions > aim ? "Budget" : "Both";
    return [[work, ...[instructions, budget, aim].map(thousands), verdict, `\`${name}\``]];
  });
  return table(["Work", "Thousands of instructions", "Budget", "Aim", "Met", "Scene"], rows);
}

function commands({ command }: Processor): string {
  return table(
    [
      "Scene",
      "Thousands",
      "Of them, collecting",
      "Slots (budget)",
      "Bytes",
      "First frame",
      "Reply, ms",
    ],
    rowsOf(command, (it, name) => [
      ...[it.instructions, it.collecting].map(thousands),
      name in GARBAGE ? `${text(it.slots)} (${GARBAGE[name]})` : it.slots,
      ...[it.bytes, thousands(it.firstFrame), it.replyMs],
    ]),
  );
}

/** Fades allocate as their steps begin. */
export function frames(scenes: Record<string, FrameFigures>, steady = true): string {
  const head = ["Scene", "Frames", "Thousands", "Dearest", "Bus bytes", "Time left"];
  return table(
    steady ? [...head, "Allocated slots / bytes"] : head,
    rowsOf(scenes, (it) => [
      ...[it.frames, thousands(it.instructions), thousands(it.mostInstructions), it.busBytes],
      percent(it.free),
      ...(steady ? [`${text(it.allocatedSlots)} / ${text(it.allocatedBytes)}`] : []),
    ]),
  );
}

/** Of the fades into each state, the dearest. */
export function dearestFades({ fade }: Processor): Record<string, FrameFigures> {
  const all = Object.entries(fade).sort(([, a], [, b]) => b.instructions - a.instructions);
  const into = (name: string): string => name.split(":")[1];
  return Object.fromEntries(
    all.filter((it) => it === all.find(([name]) => into(name) === into(it[0]))),
  );
}

function live({ live }: Processor): string {
  const head = ["Scene", "Frames a second", "`slowedTo`", "Late", "Gaps, ms", "Commands done"];
  return table(
    [...head, "Reply, ms: mean / longest", "Lost bytes", "Timer late, ms", "Time left"],
    rowsOf(live, (it) => [
      ...[it.frameRate, String(it.status.slowedTo ?? ""), it.lateFrames],
      `${it.shortestGapMs} to ${it.longestGapMs}`,
      it.sent ? `${it.done} of ${it.sent}` : "",
      it.sent ? `${it.meanReplyMs} / ${it.longestReplyMs}` : "",
      ...[it.lostBytes, it.timerLateMs, percent(it.free)],
    ]),
  );
}

function mostHeld(processor: Processor, key: keyof Held): number {
  return most(holders(processor).map(([, held]) => held[key]));
}

function memory(processor: Processor): string {
  if (holders(processor).length === 0) return "";
  return table(
    ["The running robot holds", "At most", "Budget"],
    [
      ["Slots", mostHeld(processor, "slots"), HELD.slots],
      ["Bytes in buffers", mostHeld(processor, "bufferBytes"), HELD.bufferBytes],
      ["Bytes in all chunks: buffers, arrays, strings", mostHeld(processor, "chunkBytes"), ""],
    ],
  );
}

export function profileTable(rows: readonly ProfileRow[]): string {
  const tenths = (instructions: number): string => (instructions / 1000).toFixed(1);
  return table(
    ["Function", "Own share", "Own thousands", "With its callees"],
    rows.map((it) => [
      `\`${it.name}\``,
      percent(it.share, 1),
      tenths(it.self),
      tenths(it.inclusive),
    ]),
  );
}

export function processorTables(processor: Processor): Record<string, string> {
  return {
    budgets: targets(processor),
    commands: commands(processor),
    states: frames(processor.state),
    fades: frames(processor.fade, false),
    effects: frames(processor.effect),
    faces: frames(processor.face),
    "fades on a face": frames(processor.faceFade, false),
    "live scenes": table(
      ["Scene", "What happens"],
      rowsOf(processor.live, (_, name) => [LIVE[name].about]),
    ),
    "estimated times": live(processor),
    memory: memory(processor),
  };
}

export function byteCodeTables({ scenes, rest, latencyMs }: ByteCodes): Record<string, string> {
  const resting = (name: string): string =>
    `${rest[name].frames} frames; ${percent(rest[name].busShare, 2)} of the bus`;
  return {
    traffic: table(
      ["Scene", "Transactions", "Bytes", "Byte codes"],
      rowsOf(scenes, (it) => [it.transactions, it.bytes, it.instructions]),
    ),
    "the bus alone": table(
      ["Case", "Result"],
      [
        ["A still picture, with its health checks", resting("still")],
        ["Breathing on the chips", resting("breathing-on-chip")],
        ["From a command to the last byte of its first frame", `At most ${latencyMs} ms`],
      ],
    ),
  };
}

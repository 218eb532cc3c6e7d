/** `awlights replay`: a recorded trace, played into the emulated chips. */
import { statSync } from "node:fs";
import type { Board } from "../../modules/base/board.js";
import { checkObject } from "../../modules/base/check.js";
import { FileError, type Problem } from "../../modules/base/file-error.js";
import { findName, hex, nearestName } from "../../modules/base/names.js";
import type { EmulatedBoard } from "../../modules/emulator/board.js";
import { Replay, type ReplayStep } from "../../modules/emulator/replay.js";
import type { TraceRecord } from "../../modules/emulator/trace.js";
import { readAddress } from "../../modules/robot/board/address.js";
import { Field } from "../../modules/robot/board/field.js";
import { TextError } from "../shared/text/input-error.js";
import { readEach } from "../shared/text/json.js";
import { InputError, loadBoard, readJsonLines } from "./files/index.js";
import { streamLines } from "./files/stream-lines.js";

const PIN_KEYS = ["us", "pin", "level"] as const;
const TRANSACTION_KEYS = ["us", "bus", "address", "write", "read", "nack"] as const;
const LATEST_US = 1e15;
const LONGEST_TRANSFER = 4096;
/** In bytes. A trace up to this is read whole, which takes some 30 times as much memory. */
const SHORT_TRACE = 2 ** 20;
/** How many lines are printed at once. */
const BATCH = 1000;
const COLORS = ["red", "green", "blue", "white"];

/** A recorder may add keys of its own. Only one that looks like a slip for ours is refused. */
function fieldsOf<Key extends string>(line: Field, keys: readonly Key[]): Record<Key, Field> {
  const entries = Object.entries(line.value as object).filter(
    ([key]) => keys.includes(key as Key) || nearestName(key, keys),
  );
  return line.with(Object.fromEntries(entries)).object(keys) as Record<Key, Field>;
}

function readBytes(field: Field): number[] | undefined {
  if (!field.given) return undefined;
  return field.list(LONGEST_TRANSFER).map((byte) => byte.integer(0, 255) ?? 0);
}

function readTime(field: Field, earliest: number): number {
  const us = field.number(0, LATEST_US, "microseconds since power-on") ?? earliest;
  if (us < earliest) field.fail(`us goes back from ${earliest} to ${us}; sort the lines by time`);
  return us;
}

function readPin(line: Field, earliest: number): TraceRecord {
  const { us, pin, level } = fieldsOf(line, PIN_KEYS);
  return {
    us: readTime(us, earliest),
    pin: pin.name()?.normalize("NFKC") ?? "",
    level: level.integer(0, 1) ?? 0,
  };
}

function readTransaction(line: Field, earliest: number, board: Board): TraceRecord {
  const fields = fieldsOf(line, TRANSACTION_KEYS);
  const onBoard = (one: number): boolean => board.chips.some((chip) => chip.address === one);
  const address = readAddress(fields.address, onBoard) ?? 0;
  if (address > 0x7f) {
    fields.address.fail(`address ${hex(address)} is in 8-bit form; write "${hex(address >> 1)}"`);
  }
  const nack = fields.nack.flag();
  if (!fields.write.given && !fields.read.given && !nack) {
    line.fail('a transaction needs "write" or "read", each a list of bytes');
  }
  return {
    us: readTime(fields.us, earliest),
    bus: fields.bus.or(0).integer(0, 255) ?? 0,
    address,
    write: readBytes(fields.write),
    read: readBytes(fields.read),
    nack,
  };
}

function readRecord(line: Field, earliest: number, board: Board): TraceRecord | undefined {
  const object = line.check((_, value) => checkObject("a line of a trace", value));
  if (!object) return undefined;
  const keys = Object.keys(object).map((key) => key.trim());
  const has = (...names: string[]): boolean => names.some((name) => findName(name, keys));
  if (has("cmd", "fault"))
    return line.fail("this is a line of a scenario; use awlights run --scenario");
  const isPin = has("pin", "level");
  if (isPin === has("address", "write", "read")) {
    return line.fail('a line of a trace has either "pin" and "level", or "address" and its bytes');
  }
  return isPin ? readPin(line, earliest) : readTransaction(line, earliest, board);
}

/** Reads one line after another, since their times must not go back. */
function recordReader(board: Board): (value: unknown) => TraceRecord {
  let earliest = 0;
  return (value) => {
    const problems: Problem[] = [];
    const record = readRecord(new Field(value, problems), earliest, board);
    earliest = record?.us ?? earliest;
    if (!record || problems.length > 0) throw new FileError(problems);
    return record;
  };
}

interface Trace {
  readonly records: Iterable<TraceRecord>;
  /** The first record of each pin at least, which tells how that pin starts. */
  readonly openings: readonly TraceRecord[];
}

/** A long trace, checked to its end and ready to be read again. Nothing if it must be read whole. */
function streamedTrace(path: string, board: Board): Trace | undefined {
  const pins = new Map<string, TraceRecord>();
  try {
    if (statSync(path).size <= SHORT_TRACE) return undefined;
    for (const record of streamLines(path, recordReader(board))) {
      if ("pin" in record && !pins.has(record.pin)) pins.set(record.pin, record);
    }
  } catch (error) {
    if (error instanceof TextError) throw error;
    // The whole reader takes more forms, and has the words for a file that cannot be read.
    return undefined;
  }
  return { records: streamLines(path, recordReader(board)), openings: [...pins.values()] };
}

function wholeTrace(path: string, board: Board): Trace {
  const read = recordReader(board);
  const records = readEach(readJsonLines(path), ({ value }) => read(value));
  return { records, openings: records };
}

function* stepsOf(replay: Replay, records: Iterable<TraceRecord>): Generator<ReplayStep> {
  let last: TraceRecord | undefined;
  for (const record of records) {
    if (last) yield replay.feed(last, record.us);
    last = record;
  }
  if (last) yield replay.feed(last);
}

function time(us: number): string {
  return `${(us / 1000).toFixed(3).padStart(10)} ms`;
}

function stepLines({ us, target, text, differences, violations }: ReplayStep): string[] {
  const notes = [
    ...differences.map((difference) => `differs: ${difference}`),
    ...violations.map(({ kind, message }) => `violation (${kind}): ${message}`),
  ];
  return [
    `${time(us)}  ${target.padEnd(14)}  ${text}`,
    ...notes.map((note) => `${" ".repeat(15)}^ ${note}`),
  ];
}

/** For each chip and channel, the LED on it: `left-eye[3] red`. */
function ledNames(board: Board): string[][] {
  const names = board.chips.map((): string[] => []);
  let led = 0;
  for (const { chip, channels, type } of board.strips) {
    for (let n = 0; n < channels[0].length; n++, led++) {
      const zone = board.zones.find(({ leds }) => leds.includes(led));
      const name = zone ? `${zone.name}[${zone.leds.indexOf(led)}]` : `LED ${led}`;
      channels.forEach((all, color) => {
        names[chip][all[n]] = type === "single" ? name : `${name} ${COLORS[color]}`;
      });
    }
  }
  return names;
}

function currentLines(emulated: EmulatedBoard): string[] {
  const names = ledNames(emulated.board);
  const mA = (current: number): string => `${current.toFixed(3).padStart(8)} mA`;
  const lines = emulated.chips.flatMap((chip, index) => {
    const peaks = chip.peaks();
    const lit = chip.currents().flatMap((current, channel) => {
      if (current === 0) return [];
      const currents = `${mA(current)}, peak ${mA(peaks[channel])}`;
      return `    channel ${String(channel).padStart(3)} ${currents}  ${names[index][channel] ?? "no LED"}`;
    });
    const state = lit.length > 0 ? `${lit.length} lit` : chip.awake ? "dark" : "dark, not awake";
    const { name, kind } = emulated.board.chips[index];
    return [`  ${hex(chip.address)} ${name} (${kind}): ${state}`, ...lit];
  });
  return ["Currents at the end:", ...lines, `  all LEDs: ${emulated.totalCurrent().toFixed(3)} mA`];
}

function verdictLines({ violations, machine }: EmulatedBoard, differing: number): string[] {
  const more = machine.omitted.violations;
  const hint = "; a chip had a fault, or the trace is of another board: give that with --board";
  return [
    `Records that differ from the models: ${differing === 0 ? "none" : differing + hint}`,
    `Violations: ${violations.length + more || "none"}`,
    ...violations.map(({ us, kind, message }) => `${time(us)}  ${kind}: ${message}`),
    ...(more > 0 ? [`  and ${more} more`] : []),
  ];
}

/** Returns the exit status: 1 after a violation, 2 for a bad file. */
export function replayCommand(tracePath: string, options: { board?: string }): number {
  let board: Board;
  let trace: Trace;
  try {
    board = loadBoard(options.board);
    trace = streamedTrace(tracePath, board) ?? wholeTrace(tracePath, board);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(error.message);
    return 2;
  }
  const replay = new Replay(board, trace.openings);
  const unprinted: string[] = [];
  let differing = 0;
  for (const step of stepsOf(replay, trace.records)) {
    if (unprinted.length >= BATCH) console.log(unprinted.splice(0).join("\n"));
    unprinted.push(...stepLines(step));
    if (step.differences.length > 0) differing++;
  }
  const { emulated } = replay;
  const sections = [unprinted, currentLines(emulated), verdictLines(emulated, differing)];
  console.log(sections.map((lines) => lines.join("\n")).join("\n\n"));
  return emulated.violations.length > 0 ? 1 : 0;
}

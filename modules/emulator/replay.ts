import type { Board } from "../base/board.js";
import type { Digital } from "../base/io.js";
import { hex, sameName } from "../base/names.js";
import { EmulatedBoard } from "./board.js";
import type { ChipModel } from "./chips/model.js";
import {
  enablePins,
  gpioName,
  type PinRecord,
  SHARED_ENABLE,
  type TraceRecord,
  type TransactionRecord,
} from "./trace.js";
import type { Violation } from "./violations.js";

/** What one record of a trace did. */
export interface ReplayStep {
  readonly us: number;
  /** The chip or the pin: `0x3A left-eye`, `hwen`. */
  readonly target: string;
  /** With register names: `write PAGE=0xC0`, `read IDR=0x18`, `high`. */
  readonly text: string;
  /** Where the record is not what the models would have done. */
  readonly differences: readonly string[];
  readonly violations: readonly Violation[];
}

type Description = Pick<ReplayStep, "target" | "text" | "differences">;

/** The GPIOs that a trace means by a name. "hwen" is every enable pin. */
function pinsNamed(name: string, board: Board): number[] {
  const pins = enablePins(board);
  return sameName(name, SHARED_ENABLE) ? pins : pins.filter((pin) => sameName(name, gpioName(pin)));
}

function nameOf(chip: ChipModel | undefined, register: number): string {
  return chip?.registerName(register) ?? `[${hex(register & 0xff)}]`;
}

/** Feeds trace records, from any driver, to the chips of a board, and says what each one did. */
export class Replay {
  /** Holds the currents and the violations so far. */
  readonly emulated: EmulatedBoard;
  readonly #outputs = new Map<number, Digital>();

  /**
   * With the whole `trace` at hand, an enable pin starts low if its first record raises it,
   * and otherwise high. Without, they all start low, as on an emulated board.
   */
  constructor(board: Board, trace?: readonly TraceRecord[]) {
    const startsHigh = (pin: number): boolean => {
      const first = trace?.find((r) => "pin" in r && pinsNamed(r.pin, board).includes(pin));
      return trace !== undefined && (first as PinRecord | undefined)?.level !== 1;
    };
    this.emulated = new EmulatedBoard(board, { high: enablePins(board).filter(startsHigh) });
  }

  /** `nextUs`, the time of the next record, keeps a trace of a faster bus on its own times. */
  feed(record: TraceRecord, nextUs = Infinity): ReplayStep {
    const { machine, violations } = this.emulated;
    const before = violations.length;
    machine.runUntil(record.us / 1000);
    const description =
      "pin" in record
        ? this.#setPin(record)
        : this.#transact(record, Math.max(nextUs - machine.us, 0));
    return { us: record.us, ...description, violations: violations.slice(before) };
  }

  #setPin({ pin: name, level }: PinRecord): Description {
    const { board, machine } = this.emulated;
    const pins = pinsNamed(name, board);
    for (const pin of pins) {
      const output = this.#outputs.get(pin);
      if (output) output.write(level);
      else {
        const mode = machine.Digital.Output;
        this.#outputs.set(pin, new machine.Digital({ pin, mode, initialValue: level }));
      }
    }
    const differences = pins.length > 0 ? [] : ["no chip of the board has this enable pin"];
    return { target: name, text: level ? "high" : "low", differences };
  }

  #transact(record: TransactionRecord, within: number): Description {
    const { board, chips, machine } = this.emulated;
    const { bus, address, write, read, nack = false } = record;
    const index = board.chips.findIndex((chip) => chip.bus === bus && chip.address === address);
    const place = `${board.buses.length > 1 || bus > 0 ? `${bus}:` : ""}${hex(address)}`;
    if (index < 0) {
      const differences = nack ? [] : ["answered, but the board has no chip at this address"];
      return { target: place, text: unapplied(undefined, record), differences };
    }

    const chip = chips[index];
    const target = `${place} ${board.chips[index].name}`;
    const written: string[] = [];
    const fetched: string[] = [];
    const differences: string[] = [];
    chip.onWrite = (register, value) => written.push(`${nameOf(chip, register)}=${hex(value)}`);
    chip.onRead = (register, value) => {
      const name = nameOf(chip, register);
      const recorded = read?.[fetched.length] ?? value;
      fetched.push(`${name}=${hex(recorded)}`);
      if (recorded === value) return;
      differences.push(`${name} was read as ${hex(recorded)}; the model has ${hex(value)}`);
    };
    // What the real chip did not take must not reach the model: it is only asked whether it is there.
    const out = nack ? new Uint8Array(0) : write && Uint8Array.from(write);
    const into = nack ? undefined : read && new Uint8Array(read.length);
    const plain = unapplied(chip, record);
    const { data, clock, hz, timeout } = board.buses[bus];
    const answered = machine.bus(data, clock).transfer({ address, hz, timeout, within }, out, into);

    if (nack && answered) differences.push("not answered, but the model would answer");
    if (!nack && !answered) differences.push("answered, but the model would not answer");
    if (!answered || written.length + fetched.length === 0)
      return { target, text: plain, differences };
    const parts = [];
    if (written.length > 0) parts.push(`write ${written.join(" ")}`);
    if (fetched.length > 0) parts.push(`read ${fetched.join(" ")}`);
    return { target, text: parts.join(", "), differences };
  }
}

/** A transaction in which no register of the model takes part. */
function unapplied(
  chip: ChipModel | undefined,
  { write = [], read, nack }: TransactionRecord,
): string {
  const words = [
    read ? "read" : write.length > 1 ? "write" : write.length > 0 ? "select" : "probe",
  ];
  if (write.length > 0) words.push(nameOf(chip, ((chip?.page ?? 0) << 8) | write[0]));
  const bytes = [...write.slice(1), ...(read ?? [])];
  if (bytes.length > 0) words.push(`= ${bytes.map(hex).join(" ")}`);
  return words.join(" ") + (nack ? " (no answer)" : "");
}

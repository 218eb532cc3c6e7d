/** XS on an emulated RV32 core. Calls are synchronous, so that they fit into the emulator's loop. */
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { QEMU } from "./build.js";
import { decode, encode, type Handle, type Value } from "./messages.js";

/** What scripts cost. Native functions cost only their call. */
export interface Count {
  instructions: number;
  /** The part of the instructions that went into collections. */
  collecting: number;
  /** Allocated, whether still live or not. */
  slots: number;
  bytes: number;
}

export interface Heap {
  readonly slots: number;
  readonly chunkBytes: number;
}

export interface Live extends Heap {
  readonly bufferBytes: number;
}

/** The world outside the core. */
export interface Outside {
  /** Scripts have run. Each sample is a stack of functions, the innermost first. */
  onCount(count: Count, samples: string[][]): void;
  /** Carries out a function that the script made with `native(name)`. It may fill the buffers. */
  onNative(name: string, self: Value, args: Value[]): Value;
}

const ORDERS = { preload: 0, boot: 1, call: 2, forget: 3, collect: 4, sample: 5 };

export const GLOBAL: Handle = { index: 0 };

/** The ends of a pipe that blocks, which those of `spawn` do not. */
function pipe(): { reader: number; writer: number } {
  const folder = mkdtempSync(join(tmpdir(), "awlights-"));
  const path = join(folder, "pipe");
  execFileSync("mkfifo", [path]);
  // Opening one end would wait for the other.
  const both = openSync(path, "r+");
  const ends = { reader: openSync(path, "r"), writer: openSync(path, "w") };
  closeSync(both);
  rmSync(folder, { recursive: true });
  return ends;
}

export class Core {
  readonly #qemu: ChildProcess;
  readonly #orders: number;
  readonly #answers: number;
  #outside: Outside | undefined;

  /** `program` comes from `buildCore`. What `script` makes lies outside the heap, as if in flash. */
  constructor(program: string, script: string) {
    const orders = pipe();
    const answers = pipe();
    const board = ["-M", "virt", "-m", "256M", "-bios", "none", "-nodefaults", "-display", "none"];
    const args = [...board, "-semihosting", "-icount", "shift=0,sleep=off", "-kernel", program];
    this.#qemu = spawn(QEMU, args, { stdio: ["ignore", 2, 2, orders.reader, answers.writer] });
    closeSync(orders.reader);
    closeSync(answers.writer);
    this.#orders = orders.writer;
    this.#answers = answers.reader;
    this.#send([ORDERS.preload, script]);
  }

  /** Puts a new machine in the place of the last. */
  boot(heap: Heap, stack: number, outside: Outside): void {
    this.#outside = outside;
    this.#send([ORDERS.boot, heap.slots, heap.chunkBytes, stack]);
  }

  /** Calls a function, or the method of that name. Throws what the script throws. */
  call(self: Value, callee: Handle | string, ...args: Value[]): Value {
    this.#send([ORDERS.call, self, callee, ...args]);
    return this.#serve()[0];
  }

  /** Lets the collector have an object again. Not from within a native function. */
  forget({ index }: Handle): void {
    this.#send([ORDERS.forget, index]);
  }

  /** XS collects only slots when those run out, and compacts the chunks too when those do. */
  collect(compact: boolean): Live {
    this.#send([ORDERS.collect, Number(compact)]);
    const [slots, chunkBytes, bufferBytes] = this.#serve() as number[];
    return { slots, chunkBytes, bufferBytes };
  }

  /** Needs the program that was built to be sampled. */
  sample(on: boolean): void {
    this.#send([ORDERS.sample, Number(on)]);
  }

  close(): void {
    this.#qemu.kill("SIGKILL");
    closeSync(this.#orders);
    closeSync(this.#answers);
  }

  /** Carries out native functions until the answer comes. */
  #serve(): Value[] {
    const outside = this.#outside as Outside;
    for (;;) {
      const [counted, samples, name, ...values] = decode(this.#read(this.#read(4).readInt32LE()));
      const [instructions, collecting, slots, bytes] = new Int32Array(
        (counted as Uint8Array).buffer,
      );
      const lines = (samples as string).split("\n").slice(0, -1);
      const stacks = lines.map((line) => line.split(";").slice(0, -1));
      outside.onCount({ instructions, collecting, slots, bytes }, stacks);
      if (name === undefined) return values;
      if (name instanceof Error) throw name;
      const [self, ...args] = values;
      const result = outside.onNative(name as string, self, args);
      this.#send([result, ...args.filter((arg) => arg instanceof Uint8Array)]);
    }
  }

  #send(values: Value[]): void {
    writeFileSync(this.#orders, encode(values));
  }

  #read(size: number): Buffer {
    const bytes = Buffer.alloc(size);
    for (let at = 0; at < size;) {
      const got = readSync(this.#answers, bytes, at, size - at, null);
      if (got === 0) throw new Error("XS has ended on the emulated core; its reason is above");
      at += got;
    }
    return bytes;
  }
}

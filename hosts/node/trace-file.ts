import { closeSync, openSync, statSync, writeFileSync } from "node:fs";
import { messageOf } from "../../modules/base/check.js";
import type { TraceListener } from "../../modules/emulator/trace.js";
import { InputError } from "./files/index.js";

function sameFile(a: string, b: string): boolean {
  const [one, other] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false }));
  return !!one?.isFile() && one.dev === other?.dev && one.ino === other.ino;
}

/** The file of `--trace`, written as the run goes on. */
export class TraceFile {
  readonly #path: string;
  readonly #file: number;
  #pending = "";

  /** Only collects: an error thrown here would look like a bus error to the firmware. */
  readonly record: TraceListener = (record) => {
    this.#pending += `${JSON.stringify(record)}\n`;
  };

  /** `inputs` are the files that this run reads, which it must not overwrite. */
  constructor(path: string, inputs: readonly string[]) {
    this.#path = path;
    this.#file = this.#attempt(() => {
      if (!inputs.some((input) => sameFile(path, input))) return openSync(path, "w");
      throw new Error("it is also an input of this run");
    });
  }

  flush(): void {
    const text = this.#pending;
    this.#pending = "";
    this.#attempt(() => writeFileSync(this.#file, text));
  }

  close(): void {
    this.flush();
    closeSync(this.#file);
  }

  #attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw new InputError(`${this.#path}: cannot write the trace: ${messageOf(error)}`);
    }
  }
}

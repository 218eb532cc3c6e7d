import type { Readable } from "node:stream";

/** Far past the firmware's own limit, so that it still refuses a line that was cut here. */
const LONGEST_LINE = 65_536;
const LINE_FEED = 10;

/** Whole lines, so that none is split by a scenario's; and bytes, for the firmware to judge. */
async function* splitLines(stream: Readable): AsyncGenerator<Uint8Array, undefined> {
  let pending = Buffer.alloc(0);
  try {
    for await (const chunk of stream) {
      pending = Buffer.concat([pending, chunk]);
      for (let end; (end = pending.indexOf(LINE_FEED)) >= 0;) {
        yield pending.subarray(0, Math.min(end, LONGEST_LINE));
        pending = pending.subarray(end + 1);
      }
      pending = pending.subarray(0, LONGEST_LINE);
    }
  } catch {
    // An input that was closed, or cannot be read, has ended.
  }
  if (pending.length > 0) yield pending;
}

/** The lines of standard input, unless that is a terminal. */
export class PipedInput {
  /** Whether it has given a line, and is still open. */
  speaking = false;
  #ended = process.stdin.isTTY === true;
  readonly #lines = splitLines(process.stdin);
  #reading: Promise<IteratorResult<Uint8Array, undefined>> | undefined;

  /** Whether more may come. */
  get open(): boolean {
    return !this.#ended;
  }

  /** The next line; or undefined at the end, or after `patience` real ms without one. */
  async next(patience: number): Promise<Uint8Array | undefined> {
    if (this.#ended) return undefined;
    let timer: NodeJS.Timeout | undefined;
    const silence = new Promise<undefined>((resolve) => {
      timer = setTimeout(() => resolve(undefined), patience);
    });
    const result = await Promise.race([(this.#reading ??= this.#lines.next()), silence]);
    clearTimeout(timer);
    if (!result) return undefined;
    this.#reading = undefined;
    this.#ended = result.done === true;
    this.speaking = !this.#ended;
    return result.value;
  }

  /** A pipe that is still open would keep the process alive. */
  close(): void {
    if (!process.stdin.isTTY) process.stdin.destroy();
  }
}

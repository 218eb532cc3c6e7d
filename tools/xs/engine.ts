/**
 * Runs our code on the real XS engine. It speaks to xsnap's worker itself, because xsnap's client
 * needs SES, which would freeze the built-ins of the whole test process.
 */
import { type ChildProcess, spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { build } from "esbuild";
import { installXS } from "./install.js";

export { xsLacks } from "./install.js";

/** XS's own counters. They are deterministic. */
export interface Meter {
  /** Byte codes run by this call. An empty call costs a few. */
  readonly instructions: number;
  /** Slots in use afterwards, garbage included until `gc()` is evaluated. */
  readonly slots: number;
}

/**
 * One script for a module and all that it imports. Its exports become the global `app`. `define`
 * gives the JSON of constants that it declares.
 */
export async function bundle(entry: string, define: Record<string, string> = {}): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    define,
    format: "iife",
    globalName: "app",
    target: "es2022",
    banner: { js: '"use strict";' },
    footer: { js: "globalThis.app = app;" },
    write: false,
    logLevel: "silent",
  });
  return outputFiles[0].text;
}

/** The payloads of a stream of netstrings: `5:hello,`. */
async function* netstrings(stream: Readable): AsyncGenerator<string, undefined> {
  let pending = Buffer.alloc(0);
  for await (const chunk of stream) {
    pending = Buffer.concat([pending, chunk]);
    for (let colon; (colon = pending.indexOf(":")) > 0;) {
      const end = colon + 1 + Number(pending.toString("ascii", 0, colon));
      if (end >= pending.length) break;
      yield pending.toString("utf8", colon + 1, end);
      pending = pending.subarray(end + 1);
    }
  }
}

/** One XS machine. Await each call before the next. Scripts have `gc()` and `print()`. */
export class XS {
  readonly #worker: ChildProcess;
  readonly #requests: Writable;
  readonly #replies: AsyncGenerator<string, undefined>;
  readonly #closed: Promise<unknown>;

  /** Starts a machine and loads `entry`, a file's path, whose exports become the global `app`. */
  static async start(entry: string): Promise<XS> {
    const script = await bundle(entry);
    const xs = new XS();
    try {
      await xs.run(script);
    } catch (error) {
      await xs.close();
      throw error;
    }
    return xs;
  }

  constructor() {
    // What scripts print goes to standard error, since the benchmark's output is JSON.
    this.#worker = spawn(installXS(), ["awlights"], { stdio: ["ignore", 2, 2, "pipe", "pipe"] });
    this.#requests = this.#worker.stdio[3] as Writable;
    this.#replies = netstrings(this.#worker.stdio[4] as Readable);
    this.#closed = new Promise((resolve) => this.#worker.once("exit", resolve));
    // A worker that died is reported by the reply that does not come.
    this.#requests.on("error", () => undefined);
  }

  /** Runs statements in the global scope and reads the meter. Rejects if they throw. */
  async run(script: string): Promise<Meter> {
    return (await this.#request(script)).meter;
  }

  /** The value of an expression, by way of JSON. */
  async evaluate<T = unknown>(expression: string): Promise<T> {
    const json = `JSON.stringify({ value: (${expression}) })`;
    const { reply } = await this.#request(`new TextEncoder().encode(${json}).buffer`);
    return JSON.parse(reply).value;
  }

  /**
   * Calls the global `handleCommand` with the text's bytes. Unlike a script, whose name XS keeps for
   * good, this leaves nothing behind.
   */
  async command(text: string): Promise<Meter> {
    return (await this.#request(text, "?")).meter;
  }

  async close(): Promise<void> {
    this.#worker.kill();
    await this.#closed;
  }

  async #request(script: string, kind = "e"): Promise<{ reply: string; meter: Meter }> {
    this.#requests.write(`${Buffer.byteLength(script) + 1}:${kind}${script},`);
    const { value: message } = await this.#replies.next();
    if (message === undefined) throw new Error(`XS ended with status ${await this.#closed}`);
    if (!message.startsWith(".")) throw new Error(`XS threw ${message.slice(1)}`);
    const split = message.indexOf("\x01");
    const { compute, currentHeapCount } = JSON.parse(message.slice(1, split));
    return {
      reply: message.slice(split + 1),
      meter: { instructions: compute, slots: currentHeapCount },
    };
  }
}

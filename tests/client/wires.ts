/** Real sockets and pseudo-terminals, and the command line's stand-in. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { execute, folderWith, ROOT } from "../support/command.js";

const CLI = ["--import", "tsx", join(ROOT, "hosts/node/cli.ts")];

export const awlights = (args, options?) => execute(process.execPath, [...CLI, ...args], options);

export async function eventually(check) {
  for (const end = Date.now() + 30_000; ; await sleep(20)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

export async function end(child) {
  if (child.exitCode === null && child.signalCode === null && child.kill())
    await once(child, "close");
  return child.exitCode;
}

/** A command that goes on running, with the JSON lines that it has printed. */
export function start(args) {
  const child = spawn(process.execPath, [...CLI, ...args], {
    cwd: ROOT,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const lines = [];
  createInterface({ input: child.stdout }).on("line", (line) => lines.push(JSON.parse(line)));
  return { child, lines };
}

export async function startStandIn(...args) {
  const { child, lines } = start(["run", "--listen", "0", "--probe", "0", ...args]);
  child.stdin.end();
  const { port, probe } = await eventually(() => ({ port: lines[0].port, probe: lines[0].probe }));
  const [target, hands] = [port, probe].map((it) => `tcp://127.0.0.1:${it}`);
  return { child, lines, port, target, probe: hands };
}

/** A serial device whose other end is a TCP port, made as the manual says. */
export class Terminal {
  path = join(folderWith(), "robot");

  async plug(port) {
    const ends = [`PTY,link=${this.path},raw,echo=0`, `TCP:127.0.0.1:${port},nodelay`];
    this.socat = spawn("socat", ends, { stdio: "ignore" });
    while (!existsSync(this.path)) await sleep(5);
    return this;
  }

  async unplug() {
    if (this.socat) await end(this.socat);
  }
}

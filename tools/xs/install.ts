/** Installs and compiles the XS engine on first need. It takes about a minute, once. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";

const HERE = import.meta.dirname;
const XSNAP = join(HERE, "node_modules/@agoric/xsnap");
const PLATFORM = process.platform === "darwin" ? "mac" : "lin";
const WORKER = join(XSNAP, `xsnap-native/xsnap/build/bin/${PLATFORM}/release/xsnap-worker`);

/** What this machine lacks to run XS, or undefined if it has everything. */
export function xsLacks(): string | undefined {
  if (existsSync(WORKER)) return undefined;
  if (process.platform !== "linux" && process.platform !== "darwin") return "Linux or macOS";
  const works = (tool: string): boolean => spawnSync(tool, ["--version"]).status === 0;
  return works("cc") && works("make") ? undefined : "a C compiler (cc) and make";
}

function run(command: string, args: string[], cwd: string): void {
  const { status, error, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8" });
  if (status !== 0) {
    throw new Error(`${command} failed while setting up XS:\n${error?.message ?? stdout + stderr}`);
  }
}

/** The folder of XS's sources, which are installed if need be, and one for what is built of them. */
export function installXSSources(): { xs: string; cache: string } {
  const xs = join(XSNAP, "moddable/xs");
  // npm may skip install scripts, and this package's would also make a debug build.
  const flags = ["--ignore-scripts", "--no-audit", "--no-fund"];
  if (!existsSync(xs)) run("npm", ["ci", ...flags, "--prefix", HERE], HERE);
  return { xs, cache: join(HERE, "node_modules/.cache") };
}

/** The path of the engine's executable, which is built if it is not there yet. */
export function installXS(): string {
  if (existsSync(WORKER)) return WORKER;
  const lack = xsLacks();
  if (lack !== undefined) throw new Error(`The XS engine needs ${lack}.`);

  console.error("Compiling the XS engine (once, about a minute)...");
  installXSSources();
  const { version } = JSON.parse(readFileSync(join(XSNAP, "package.json"), "utf8"));
  const settings = [
    `MODDABLE=${join(XSNAP, "moddable")}`,
    "GOAL=release",
    `XSNAP_VERSION=${version}`,
    'CC=cc "-D__has_builtin(x)=1"',
  ];
  const makefiles = join(XSNAP, "xsnap-native/xsnap/makefiles", PLATFORM);
  run("make", [`-j${availableParallelism()}`, "-f", "xsnap-worker.mk", ...settings], makefiles);
  return WORKER;
}

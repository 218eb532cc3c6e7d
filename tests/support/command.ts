/** Runs programs as a user would, in folders of their own. */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

export const ROOT = resolve(import.meta.dirname, "../..");

/** A user's shell has none of the variables that the npm round this test has set. */
const SHELL = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(loglevel|local_prefix))|INIT_CWD)/.test(name),
  ),
);

/**
 * `input` is what standard input holds. A function gets the child instead, whose input stays open.
 * A variable that is undefined in `env` is unset.
 */
export function execute(command, args, { cwd = ROOT, env = {}, input = "" } = {}) {
  const child = spawn(command, args, { cwd, env: { ...SHELL, ...env } });
  const result = { status: undefined, stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (result.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (result.stderr += text));
  // A program may end without reading all of its input.
  child.stdin.on("error", () => undefined);
  if (typeof input === "function") input(child);
  else child.stdin.end(input);
  return new Promise((done, fail) => {
    child.on("error", fail).on("close", (status) => done({ ...result, status }));
  });
}

/** The same, for a program that must succeed. */
export async function succeed(command, args, options?) {
  const result = await execute(command, args, options);
  assert.equal(result.status, 0, `${command} ${args.join(" ")}\n${result.stdout}${result.stderr}`);
  return result;
}

/** Writes files by relative path. Anything but text is written as JSON. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const text = typeof content === "string" ? content : JSON.stringify(content, null, 2);
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

let scratch;

/** A new folder with these files. It is removed when the tests end. */
export function folderWith(files = {}) {
  if (scratch === undefined) {
    scratch = mkdtempSync(join(tmpdir(), "awlights-"));
    process.once("exit", () => rmSync(scratch, { recursive: true, force: true }));
  }
  return writeFiles(mkdtempSync(join(scratch, "test")), files);
}

export function jsonLines(text) {
  return text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** Packs the project, and installs the tarball in an empty folder, which it returns. */
export async function installTarball() {
  const folder = folderWith({ "package.json": { private: true, type: "module" } });
  const { stdout } = await succeed("npm", ["pack", "--pack-destination", folder]);
  const flags = ["--prefer-offline", "--no-audit", "--no-fund"];
  await succeed("npm", ["install", ...flags, `./${stdout.trim()}`], { cwd: folder });
  return folder;
}

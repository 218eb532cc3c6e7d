/** Builds an app with the SDK, as far as that goes without ESP-IDF, and fails on a warning. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { findSDK, sdkEnvironment, SYSTEM } from "../../hosts/node/sdk/sdk.js";
import { ROOT, succeed, writeFiles } from "../support/command.js";

async function quietly(command, args) {
  const { stdout, stderr } = await succeed(command, args, { env: sdkEnvironment() });
  const warnings = `${stdout}${stderr}`.match(/^.*\bwarning\b.*$/gim) ?? [];
  // The SDK has some about its own files.
  assert.deepEqual(
    warnings.filter((line) => !line.startsWith(findSDK())),
    [],
  );
}

/** Our apps leave out mcconfig's check of each file. This is the same check, of all at once. */
async function checkTypes(modules) {
  const base = join(modules, "tsconfig-base.json");
  const files = readdirSync(modules, { recursive: true })
    .filter((name) => name.endsWith("-tsconfig.json"))
    .flatMap((name) => JSON.parse(readFileSync(join(modules, name), "utf8")).files);
  const compilerOptions = { noEmit: true, noCheck: false, noResolve: false, lib: ["es2025"] };
  writeFiles(modules, { "all.json": { extends: base, compilerOptions, files } });
  await quietly("tsc", ["--project", join(modules, "all.json")]);
}

/** Without -m, mcconfig only writes the makefile. Returns its folder. */
async function writeMakefile(manifest, platform, output) {
  await quietly("mcconfig", ["-p", platform, "-o", output, manifest]);
  const target = platform.replace("sim/", `${SYSTEM}/`);
  return join(output, "tmp", target, "release", basename(dirname(manifest)));
}

/** The sizes that the app's machine starts with. A `pool` holds all of them, and bounds them. */
export async function creationOf(manifest, platform, output) {
  const folder = await writeMakefile(manifest, platform, output);
  const [, list] = /^CREATION = -c (.*)/m.exec(readFileSync(join(folder, "makefile"), "utf8"));
  const sizes = list.split(",").map(Number);
  return { chunkBytes: sizes[0], slots: sizes[2], stack: sizes[4], pool: sizes[11] };
}

/** Returns the names of the modules that were linked, and the C file that holds them. */
export async function buildApp(manifest, platform, output) {
  const folder = await writeMakefile(manifest, platform, output);
  const [modules, scripts] = [join(folder, "modules"), join(folder, "mc.xs.c")];
  await checkTypes(modules);

  const make = ["-f", join(folder, "makefile")];
  // For the scripts, the makefile needs of ESP-IDF only a version, which it can be given.
  const withoutIDF = [`IDF_PATH=${ROOT}`, "IDF_VERSION=none", "SDKCONFIG_H=", scripts];
  await quietly("make", [...make, ...(platform.startsWith("esp32") ? withoutIDF : ["build"])]);

  const linked = readdirSync(modules, { recursive: true })
    .filter((name) => name.endsWith(".xsb"))
    .map((name) => name.slice(0, -".xsb".length));
  return { linked, scripts };
}

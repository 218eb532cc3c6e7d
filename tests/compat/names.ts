/** The names that users' manifests, scripts and shells hold. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT, succeed } from "../support/command.js";
import { readManifest } from "../support/manifest.js";
import { PACKAGE } from "./types.js";

export const CLI = "hosts/node/cli.ts";

export const runSource = (script, ...args) =>
  succeed(process.execPath, ["--import", "tsx", script, ...args]);

export function observePackage() {
  const { name, type, bin, exports, scripts } = PACKAGE;
  const filesIn = (folder) => readdirSync(join(ROOT, folder), { recursive: true }).sort();
  return {
    ...{ name, type },
    bin: Object.keys(bin),
    exports: Object.keys(exports).sort(),
    scripts: Object.keys(scripts).sort(),
    ...Object.fromEntries(["boards", "schema", "examples"].map((it) => [it, filesIn(it)])),
  };
}

const MANIFESTS = [
  "manifest.json",
  "manifest-library.json",
  "hosts/moddable/manifest-no-check.json",
  ...["aw20036", "aw20144", "aw9818", "aw9523b", "aw9106"].flatMap((chip) => [
    `modules/drivers/${chip}/manifest.json`,
    `examples/${chip}/manifest.json`,
  ]),
];

/** The module names that the manual and the examples give. */
const DOCUMENTED = /^(main$|embedded:|awlights(\/emulator|\/hosts\/esp32\/host)?$)/;

export function observeManifests() {
  const builds = MANIFESTS.flatMap((file) =>
    ["esp32", "lin"].map((platform) => {
      const { modules } = readManifest(join(ROOT, file), platform);
      const names = [...modules.keys()].filter((name) => DOCUMENTED.test(name));
      return [`${file} for ${platform}`, names.sort()];
    }),
  );
  return Object.fromEntries(builds);
}

const COMMANDS = {
  awlights: [CLI],
  "awlights run": [CLI, "run"],
  "awlights replay": [CLI, "replay"],
  "awlights check": [CLI, "check"],
  "awlights studio": [CLI, "studio"],
  "npm run flash": ["scripts/flash.ts"],
  "npm run sim": ["scripts/sim.ts"],
};

/** Each command's flags. A flag that takes a value ends in "=". */
export async function observeFlags() {
  const found = {};
  for (const [name, command] of Object.entries(COMMANDS)) {
    const { stdout } = await runSource(...command, "--help");
    const flags = [...stdout.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( [<[])?/gm)];
    found[name] = flags
      .flatMap(([, short, long, value]) => [short, value ? `${long}=` : long])
      .filter(Boolean)
      .sort();
  }
  return found;
}

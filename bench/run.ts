/** `npm run bench`: prints the figures. Exits with 1 past a budget, and 2 if it cannot measure. */
import { Command, InvalidArgumentError, Option } from "commander";
import { format } from "prettier";
import { missingPackages } from "../tools/rv32/build.js";
import { xsLacks } from "../tools/xs/engine.js";
import { misses } from "./budgets.js";
import { measureByteCodes } from "./byte-codes/suite.js";
import { INSTRUCTIONS_A_US } from "./meter/device.js";
import type { ProfileRow } from "./meter/profile.js";
import { fullName, measure, METERED, profile, type Scene, scenesNamed } from "./meter/scenes.js";
import { writePages } from "./pages.js";
import { byteCodeTables, processorTables, profileTable } from "./tables.js";

const PROFILE_ROWS = 30;
const ASSUMPTION = `Times are estimates, which assume ${INSTRUCTIONS_A_US} million instructions a second.`;

interface Options {
  json?: boolean;
  only?: Scene[];
  profile?: boolean;
  write?: boolean;
}

function addScenes(name: string, chosen: Scene[] = []): Scene[] {
  const scenes = scenesNamed(name);
  if (scenes.length > 0) return [...new Set([...chosen, ...scenes])];
  const kind = scenesNamed(name.split(":")[0]).map(fullName);
  const names = kind.length > 0 ? kind : [...new Set(METERED.map((scene) => scene.kind))];
  throw new InvalidArgumentError(`There are: ${names.join(", ")}.`);
}

function parseOptions(): Options {
  const command = new Command("npm run bench --")
    .description("Measure instructions, allocation, memory and bus traffic on the XS engine.")
    .option("--json", "print one JSON object")
    .option(
      "--only <scenes...>",
      "run only these, such as command:update, state or live",
      addScenes,
    )
    .option("--profile", "with --only: show each scene's instructions by function")
    .addOption(new Option("--write", "write the figures into the manual").conflicts("only"))
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
    .parse();
  const options = command.opts<Options>();
  if (options.profile && !options.only) command.error("error: --profile needs --only");
  return options;
}

async function profileRows(scenes: Scene[]): Promise<Record<string, ProfileRow[]>> {
  const profiles = await profile(scenes);
  return Object.fromEntries(profiles.map((it, i) => [fullName(scenes[i]), it.rows(PROFILE_ROWS)]));
}

async function print(tables: [string, string][]): Promise<void> {
  const sections = tables.filter(([, table]) => table).map((it) => `## ${it.join("\n\n")}`);
  console.log(await format(sections.join("\n\n"), { parser: "markdown" }));
}

const options = parseOptions();
const lacking = options.only ? undefined : xsLacks();
if (lacking) {
  console.error(`The benchmark builds the XS engine, and this machine lacks ${lacking}.`);
  process.exit(2);
}
const missing = missingPackages().join(" ");
if (missing) {
  console.error(`Machine instructions cannot be counted without these Debian packages: ${missing}`);
  if (options.only || options.write) process.exit(2);
}

const processor = missing ? undefined : await measure(options.only ?? METERED);
const byteCodes = options.only ? undefined : await measureByteCodes();
const profiles = options.profile ? await profileRows(options.only as Scene[]) : undefined;

if (options.json) {
  const assumed = { instructionsASecond: INSTRUCTIONS_A_US * 1e6 };
  console.log(JSON.stringify({ ...byteCodes, processor, assumed, profiles }));
} else {
  await print([
    ...Object.entries(processor ? processorTables(processor) : {}),
    ...Object.entries(byteCodes ? byteCodeTables(byteCodes) : {}),
    ...Object.entries(profiles ?? {}).map(([name, rows]): [string, string] => [
      name,
      profileTable(rows),
    ]),
  ]);
  if (processor) console.log(ASSUMPTION);
}
if (options.write && processor && byteCodes) await writePages(processor, byteCodes);

const missed = misses(processor, byteCodes);
for (const miss of missed) console.error(`Over budget: ${miss}`);
process.exitCode = missed.length > 0 ? 1 : missing ? 2 : 0;

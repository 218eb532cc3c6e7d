/** `npm run bench`: prints the figures, and exits with 1 if one passes its budget. */
import { Command } from "commander";
import { missingPackages } from "../tools/rv32/build.js";
import { xsLacks } from "../tools/xs/engine.js";
import { fullName, measure, profile, SCENES, scenesNamed } from "./meter/scenes.js";
import { measureAll } from "./suite.js";

const {
  json,
  only,
  profile: profiled,
} = new Command("npm run bench --")
  .description("Measure instructions, allocation, memory and bus traffic on the XS engine.")
  .option("--json", "print one JSON object")
  .option("--only <scenes...>", "run only these of the meter's scenes")
  .option("--profile", "also show where the instructions of each scene go")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse()
  .opts<{ json?: boolean; only?: string[]; profile?: boolean }>();

const lacking = xsLacks() ?? (missingPackages().join(", ") || undefined);
if (lacking) {
  console.error(`The benchmark builds the XS engine, and this machine lacks ${lacking}.`);
  process.exit(2);
}
const unknown = only?.find((name) => scenesNamed(name).length === 0);
if (unknown) {
  console.error(`No scene is named "${unknown}". There are: ${SCENES.map(fullName).join(" ")}`);
  process.exit(2);
}

const chosen = only?.flatMap(scenesNamed) ?? SCENES;
const processor = await measure(chosen);
if (json) console.log(JSON.stringify({ ...(only ? {} : await measureAll()), processor }));
else {
  for (const [kind, figures] of Object.entries(processor)) {
    if (Object.keys(figures).length === 0) continue;
    console.log(kind);
    if (kind === "live") console.dir(figures, { breakLength: 200 });
    else console.table(figures);
  }
}
if (profiled) {
  (await profile(chosen)).forEach((it, i) => console.log(`\n${fullName(chosen[i])}\n${it}`));
}

/** `npm run bench`: prints the figures, and exits with 1 if one passes its budget. */
import { Command } from "commander";
import { xsLacks } from "../tools/xs/engine.js";
import { type Figures, measureAll, misses, type Results } from "./suite.js";

function printFigures(title: string, figures: Record<string, Figures>): void {
  console.log(`\n${title}, for each frame:`);
  console.table(figures);
}

function print({ scenes, effects, rest, memory, latencyMs }: Results): void {
  printFigures("Scenes", scenes);
  printFigures("Effects with their defaults, on all zones", effects);
  console.log("\nAt rest, over 16 s:");
  console.table(rest);
  console.log("\nHeld by the running robot, at most:", memory);
  console.log(`From a command to the last byte of its first frame, at most: ${latencyMs} ms`);
}

const { json } = new Command("npm run bench --")
  .description("Measure instructions, allocation, memory and bus traffic on the XS engine.")
  .option("--json", "print one JSON object")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse()
  .opts<{ json?: boolean }>();

const lacking = xsLacks();
if (lacking) {
  console.error(`The benchmark builds the XS engine, and this machine lacks ${lacking}.`);
  process.exit(2);
}

const results = await measureAll();
if (json) console.log(JSON.stringify(results));
else print(results);
for (const miss of misses(results)) {
  console.error(`Over budget: ${miss}`);
  process.exitCode = 1;
}

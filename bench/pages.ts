/** Writes the figures into the manual, between `<!-- bench: NAME -->` and `<!-- /bench -->`. */
import { readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { dearest, TARGETS } from "./budgets.js";
import type { ByteCodes } from "./byte-codes/suite.js";
import { INSTRUCTIONS_A_US } from "./meter/device.js";
import { type Processor, profile, scenesNamed } from "./meter/scenes.js";
import * as tables from "./tables.js";

const PAGES = ["README.md", "docs/performance.md"];
const SECTION = /(<!-- bench: (.*?) -->).*?(<!-- \/bench -->)/gs;
const PROFILE_ROWS = 8;

/** Throws for a section that is unknown, whose figures would go stale. */
export function fill(page: string, sections: Record<string, string>): string {
  return page.replace(SECTION, (_, begin: string, name: string, end: string) => {
    if (!(name in sections)) throw new Error(`the benchmark has no section "${name}"`);
    return [begin, sections[name], end].join("\n\n");
  });
}

/** For each target whose aim is missed. */
async function profiles(processor: Processor): Promise<string> {
  const names = TARGETS.flatMap((target) => {
    const worst = dearest(processor, target);
    return worst && worst.instructions > target.aim ? [worst.name] : [];
  });
  if (names.length === 0) return "Every aim is met.";
  const sections = (await profile(names.flatMap(scenesNamed))).map((it, i) => {
    const rows = it.rows(PROFILE_ROWS).slice(0, PROFILE_ROWS);
    return `\`${names[i]}\`:\n\n${tables.profileTable(rows)}`;
  });
  return sections.join("\n\n");
}

function headline({ state, command }: Processor): string {
  const row = (work: string, { instructions }: { instructions: number }): (string | number)[] => [
    work,
    tables.thousands(instructions),
    `${(instructions / INSTRUCTIONS_A_US / 1000).toFixed(1)} ms`,
  ];
  const [name, figures] = Object.entries(state).sort(
    ([, a], [, b]) => b.instructions - a.instructions,
  )[0];
  return tables.table(
    ["Work", "Thousands of instructions", "Estimated time"],
    [
      row(`A frame of \`${name}\`, the dearest state`, figures),
      row("An `update` of one number, from the UART", command.update),
      row("A `play` with six options, from the UART", command.play),
    ],
  );
}

export async function writePages(processor: Processor, byteCodes: ByteCodes): Promise<void> {
  const sections = {
    ...tables.processorTables(processor),
    ...tables.byteCodeTables(byteCodes),
    fades: tables.frames(tables.dearestFades(processor), false),
    profiles: await profiles(processor),
    headline: headline(processor),
  };
  for (const page of PAGES) {
    const url = new URL(`../${page}`, import.meta.url);
    const text = fill(readFileSync(url, "utf8"), sections);
    writeFileSync(url, await format(text, { ...(await resolveConfig(url)), parser: "markdown" }));
  }
}

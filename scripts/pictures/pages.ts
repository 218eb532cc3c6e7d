/** The parts of the manual that are written from the declarations. */
import { readFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import type { Effect, Option } from "../../modules/effects/effect.js";
import { EFFECTS } from "../../modules/effects/index.js";
import type { Shows } from "../../modules/robot/shows/show.js";
import { STATES } from "../../modules/robot/shows/states.js";
import { WARNINGS } from "../../modules/robot/shows/warnings.js";

const BEGIN = "<!-- From here to the end, `npm run pictures` writes this page. -->";

export const DOCS = new URL("../../docs/", import.meta.url);

function allowed(option: Option): string {
  switch (option.kind) {
    case "number":
    case "integer": {
      const range = `${option.min} to ${option.max} ${option.unit ?? ""}`.trim();
      return option.kind === "integer" ? `${range}, whole` : range;
    }
    case "boolean":
      return "true or false";
    case "choice":
      return option.choices.join(", ");
    case "color":
      return "a colour";
    case "colors":
      return `1 to ${option.max} colours`;
    case "text":
      return `up to ${option.max} ASCII characters`;
    case "frames":
      return `1 to ${option.max} [frames](#pixel-animations)`;
  }
}

function effectSection({ name, description, options }: Effect): string {
  const rows = Object.entries(options).map(
    ([key, option]) =>
      `| \`${key}\` | \`${JSON.stringify(option.default)}\` | ${allowed(option)} | ${option.description} |`,
  );
  const table = ["| Option | Default | Takes | Meaning |", "|-|-|-|-|", ...rows].join("\n");
  return `### ${name}\n\n${description}\n\n![${name}](images/effects/${name}.svg)\n\n${table}`;
}

function showSections(shows: Shows, folder: string, suffix = ""): string[] {
  return Object.entries(shows).map(([name, { description, length, priority }]) => {
    const facts = [
      description,
      length && `It lasts ${length} ms.`,
      priority && `Priority ${priority}.`,
    ];
    const picture = name === "off" ? "" : `![${name}](images/${folder}/${name}.svg)`;
    return `### ${name}${suffix}\n\n${facts.filter(Boolean).join(" ")}\n\n${picture}`;
  });
}

/** For each page, the sections that follow its marker. */
export const PAGES: Record<string, string[]> = {
  "effects.md": [
    EFFECTS.map(({ name }) => `[${name}](#${name})`).join(" · "),
    ...EFFECTS.map(effectSection),
  ],
  "states.md": [
    ...showSections(STATES, "states"),
    ...showSections(WARNINGS, "warnings", " (warning)"),
  ],
};

/** A page as it should be now. */
export async function currentPage(name: string): Promise<string> {
  const url = new URL(name, DOCS);
  const [head, tail] = readFileSync(url, "utf8").split(BEGIN);
  if (tail === undefined) throw new Error(`docs/${name} has lost its line ${BEGIN}`);
  const text = [head + BEGIN, ...PAGES[name]].join("\n\n");
  return format(text, { ...(await resolveConfig(url)), parser: "markdown" });
}

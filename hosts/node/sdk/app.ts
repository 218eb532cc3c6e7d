/** Writes a Moddable app for the user's files, so that choosing a board edits no source. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Setup } from "../../shared/setup.js";
import { ROOT } from "../package.js";
import { API } from "./project-modules.js";

/** make goes by the files' times. */
function update(path: string, text: string): void {
  if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
}

function driverOf(kind: string): string {
  return `modules/drivers/${kind.toLowerCase()}`;
}

/** It is preloaded, so the shows are resolved on the computer and the result lies in flash. */
function setupSource(setup: Setup, kinds: string[], project: string | undefined): string {
  const { board, states, warnings, shows, state } = setup;
  const scores = Object.entries({ states, warnings, shows }).filter(([, pieces]) => pieces);
  return [
    "// @ts-nocheck Generated from your files. Changes here are lost.",
    'import { freeze } from "awlights/modules/base/freeze";',
    'import { withBuiltIn } from "awlights/modules/effects/table";',
    'import { scoresOf } from "awlights/modules/robot/shows/score";',
    `import type { Setup } from ${JSON.stringify(join(ROOT, "hosts/shared/setup.js"))};`,
    ...kinds.map((kind) => `import { ${kind}Chip } from "awlights/${driverOf(kind)}/chip";`),
    ...(project ? [`import project from "project/${project}";`] : []),
    `const effects = freeze(withBuiltIn(${project ? "project.effects" : ""}));`,
    "export const setup: Setup = freeze({",
    `  drivers: { ${kinds.map((kind) => `${kind}: ${kind}Chip`).join(", ")} },`,
    `  board: ${JSON.stringify(board)},`,
    ...scores.map(([kind, pieces]) => `  ${kind}: scoresOf(${JSON.stringify(pieces)}, effects),`),
    ...(project
      ? [`  state: ${JSON.stringify(state)}, effects: project.effects, logic: project,`]
      : []),
    "});\n",
  ].join("\n");
}

/**
 * Returns the path of the app's manifest. The folder's name becomes the app's. `own` is from
 * `projectModules`.
 */
export function writeApp(
  folder: string,
  host: "esp32" | "simulator",
  setup: Setup,
  own = new Map<string, string>(),
): string {
  const kinds = [...new Set(setup.board.chips.map(({ kind }) => kind))];
  const modules: Record<string, string> = { "awlights/setup": "./setup" };
  mkdirSync(folder, { recursive: true });
  for (const [name, source] of own) {
    update(join(folder, `${name}.js`), source);
    modules[`project/${name}`] = `./${name}`;
    modules[API] = join(ROOT, "hosts/shared/project-api");
  }
  const include = [
    join(ROOT, "hosts", host, "manifest.json"),
    ...kinds.map((kind) => join(ROOT, driverOf(kind), "manifest-chip.json")),
  ];
  update(join(folder, "setup.ts"), setupSource(setup, kinds, [...own.keys()].at(0)));
  update(join(folder, "manifest.json"), JSON.stringify({ include, modules }, null, 2));
  return join(folder, "manifest.json");
}

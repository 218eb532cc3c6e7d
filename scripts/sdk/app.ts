/** Writes a Moddable app for the user's files, so that choosing a board edits no source. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Setup } from "../../hosts/shared/setup.js";
import { ROOT } from "./sdk.js";

/** make goes by the files' times. */
function update(path: string, text: string): void {
  if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
}

/** Returns the path of the app's manifest. The folder's name becomes the app's. */
export function writeApp(folder: string, host: "esp32" | "simulator", setup: Setup): string {
  const { board, states, shows } = setup;
  const kinds = [...new Set(board.chips.map(({ kind }) => kind))];
  const driver = (kind: string): string => `modules/drivers/${kind.toLowerCase()}`;
  const source = [
    "// Generated from the board file. Changes here are lost.",
    'import { freeze } from "awlights/modules/base/freeze";',
    ...kinds.map((kind) => `import { ${kind}Chip } from "awlights/${driver(kind)}/chip";`),
    "export const setup = freeze({",
    `  drivers: { ${kinds.map((kind) => `${kind}: ${kind}Chip`).join(", ")} },`,
    ...Object.entries({ board, states, shows }).map(
      ([name, data]) => `  ${name}: ${JSON.stringify(data)},`,
    ),
    "});\n",
  ];
  const manifest = {
    include: [
      join(ROOT, "hosts", host, "manifest.json"),
      ...kinds.map((kind) => join(ROOT, driver(kind), "manifest-chip.json")),
    ],
    modules: { "awlights/setup": "./setup" },
  };
  mkdirSync(folder, { recursive: true });
  update(join(folder, "setup.ts"), source.join("\n"));
  update(join(folder, "manifest.json"), JSON.stringify(manifest, null, 2));
  return join(folder, "manifest.json");
}

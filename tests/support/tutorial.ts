/** The project that a reader of the tutorial has after its third step, made from the tarball. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith, installTarball, ROOT, succeed, writeFiles } from "./command.js";

export function tutorialBlocks(language) {
  const page = readFileSync(join(ROOT, "docs/tutorial.md"), "utf8");
  const fenced = new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms");
  return [...page.matchAll(fenced)].map(([, code]) => code);
}

export async function initProject() {
  const folder = join(folderWith(), "my-robot");
  await succeed("npx", ["--no", "awlights", "init", folder], { cwd: await installTarball() });
  return folder;
}

export function followTutorial(folder) {
  const [[board], [lights]] = ["json", "ts"].map(tutorialBlocks);
  return writeFiles(folder, { "board.json": board, "lights.ts": lights });
}

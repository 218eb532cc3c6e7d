/** `npm run pictures`: draws docs/images/, and writes the galleries of effects and states. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { EFFECTS } from "../../modules/effects/index.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { STATES } from "../../modules/robot/shows/states.js";
import { WARNINGS } from "../../modules/robot/shows/warnings.js";
import { currentPage, DOCS, PAGES } from "./pages.js";
import { portrait } from "./portrait.js";
import { effectStrip, stateStrip, warningStrip } from "./strips.js";

function save(path: string, text: string): void {
  const url = new URL(path, DOCS);
  mkdirSync(new URL(".", url), { recursive: true });
  writeFileSync(url, text);
}

const board = resolveBoard(JSON.parse(readFileSync(new URL("../boards/a2.json", DOCS), "utf8")));

save("images/robot.svg", portrait(board));
for (const effect of EFFECTS) save(`images/effects/${effect.name}.svg`, effectStrip(effect));
for (const name of Object.keys(STATES)) {
  if (name !== "off") save(`images/states/${name}.svg`, stateStrip(board, name));
}
for (const name of Object.keys(WARNINGS)) {
  save(`images/warnings/${name}.svg`, warningStrip(board, name));
}
for (const name of Object.keys(PAGES)) save(name, await currentPage(name));

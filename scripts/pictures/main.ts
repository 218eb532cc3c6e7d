/** `npm run pictures`: draws docs/images/, and writes the galleries of effects and states. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Board } from "../../modules/base/board.js";
import { EFFECTS } from "../../modules/effects/index.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { STATES } from "../../modules/robot/shows/states.js";
import { WARNINGS } from "../../modules/robot/shows/warnings.js";
import { FACE_PICTURES, faceStates } from "./faces.js";
import { currentPage, DOCS, PAGES } from "./pages.js";
import { portrait } from "./portrait.js";
import { effectStrip, stateStrip, warningStrip } from "./strips.js";

function save(path: string, text: string): void {
  const url = new URL(path, DOCS);
  mkdirSync(new URL(".", url), { recursive: true });
  writeFileSync(url, text);
}

function shipped(name: string): Board {
  return resolveBoard(JSON.parse(readFileSync(new URL(`../boards/${name}.json`, DOCS), "utf8")));
}

const board = shipped("a2");

save("images/robot.svg", portrait(board));
save("images/face.svg", faceStates(shipped("face")));
for (const effect of EFFECTS) {
  const picture = FACE_PICTURES[effect.name]?.() ?? effectStrip(effect);
  save(`images/effects/${effect.name}.svg`, picture);
}
for (const name of Object.keys(STATES)) {
  if (name !== "off") save(`images/states/${name}.svg`, stateStrip(board, name));
}
for (const name of Object.keys(WARNINGS)) {
  save(`images/warnings/${name}.svg`, warningStrip(board, name));
}
for (const name of Object.keys(PAGES)) save(name, await currentPage(name));

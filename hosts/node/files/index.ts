/** The files that a user names on the command line. Every mistake in one is an InputError. */
import type { Board } from "../../../modules/base/board.js";
import type { Effect } from "../../../modules/effects/effect.js";
import { withBuiltIn } from "../../../modules/effects/table.js";
import { zoneNames } from "../../../modules/engine/zones.js";
import { checkShow } from "../../../modules/robot/shows/check.js";
import type { Show } from "../../../modules/robot/shows/show.js";
import { readScenario, type ScenarioLine } from "../../shared/scenario.js";
import { parseJsonLines, readOne, type Json } from "../../shared/text/json.js";
import { readJson, readText } from "./read-text.js";

export { InputError } from "../../shared/text/input-error.js";
export { type BoardOptions, loadBoard, printWarning } from "./load-board.js";

/** Each `value` with its `line`. `readEach` tells a reader's problems by line and column. */
export function readJsonLines(path: string): Json[] {
  return parseJsonLines(readText(path), path);
}

/** An empty file is a scenario in which nothing happens. */
export function loadScenario(path: string, board: Board): ScenarioLine[] {
  const text = readText(path);
  return text.trim() === "" ? [] : readScenario(parseJsonLines(text, path), board);
}

/** Without a board, any zone passes. */
export function loadShow(path: string, board?: Board, own?: readonly Effect[]): Show {
  const { effects } = withBuiltIn(own);
  const zones = board && zoneNames(board);
  return readOne(readJson(path), (json) => checkShow(json, effects, zones));
}

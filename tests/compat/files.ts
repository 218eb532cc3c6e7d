/** What becomes of the files that users have stored. */
import { join } from "node:path";
import { loadBoard } from "../../hosts/node/files/index.js";
import { RELEASED } from "./kept.js";
import { readLine } from "./lines.js";
import { CLI, runSource } from "./names.js";

const stored = (name) => join(RELEASED, "files", name);

const BOARDS = ["a2.json", "five-chips.json", "rgbw-mix.json", "every-key.json"];
const SHOWS = ["greeting.json", "party.json"];

/** Lists of numbers become text, so that they must stay as they are and cannot grow. */
function pinNumbers(_key, value) {
  const isNumbers = Array.isArray(value) && value.length > 0 && value.every(Number.isFinite);
  return isNumbers ? value.join(" ") : value;
}

export function observeBoards() {
  const found = {};
  for (const name of BOARDS) {
    const board = JSON.parse(JSON.stringify(loadBoard(stored(name)), pinNumbers));
    // Which of the ESP32's UARTs serves the pins is not the file's concern.
    delete board.uart?.port;
    for (const [key, value] of Object.entries(board)) found[`${name} ${key}`] = value;
  }
  return found;
}

async function outputOf(...args) {
  const { stdout } = await runSource(CLI, ...args);
  return stdout.replaceAll(stored(""), "").trimEnd().split("\n");
}

export async function observeFiles() {
  const files = [...BOARDS, "states.json", ...SHOWS, "scenario.jsonl"].map(stored);
  const setup = [
    ...["--board", stored("a2.json"), "--states", stored("states.json")],
    ...SHOWS.flatMap((show) => ["--show", stored(show)]),
  ];
  const run = await outputOf("run", ...setup, "--headless", "--scenario", stored("scenario.jsonl"));
  const replay = await outputOf("replay", stored("trace.jsonl"), "--board", stored("ring.json"));
  return {
    check: await outputOf("check", ...files),
    run: run.map(readLine),
    replay: replay.filter((line) => / ms | mA|: none/.test(line)),
  };
}

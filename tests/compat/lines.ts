/** What the robot answers on its UART. */
import { EFFECTS } from "../../modules/effects/index.js";
import { startRobot } from "../support/robot.js";
import { readReleased } from "./kept.js";

/** What follows from the firmware's speed, bus traffic or power limit: only their type is promised. */
const MEASURED =
  /^(current|frameRate|frames|lateFrames|frameTime|maxFrameTime|uptime|errors|unavoidable)$/;

/** Prose, which may be improved. */
const PROSE = /^(description)$/;

/** A reply or an event, reduced to what is promised of it. */
export function readLine(line) {
  return JSON.parse(line, (key, value) => {
    if (MEASURED.test(key) || PROSE.test(key)) return typeof value;
    if (key !== "error") return value;
    const [text, choices] = value.split("; use one of: ");
    return choices ? { text, choices: choices.split(", ").sort() } : text;
  });
}

const orderOf = ({ event, id }) => (event ? `${event} ${id}` : "");

/** Each line of uart.txt, with all that the robot says in the 300 ms after it. */
export function observeLines() {
  const { machine, close } = startRobot(JSON.parse(readReleased("files/a2.json")));
  const lines = readReleased("uart.txt").trimEnd().split("\n");
  let heard = [];
  machine.uart.onLine = (line) => heard.push(readLine(line));
  const exchange = (line) => {
    heard = [];
    machine.uart.send(`${line}\n`);
    machine.run(300);
    // No order is promised among the endings that one line brings about.
    return [line, heard.sort((a, b) => orderOf(a).localeCompare(orderOf(b)))];
  };
  const describing = EFFECTS.map(({ name }) => `{"cmd":"describe","effect":"${name}"}`);
  const found = Object.fromEntries([...lines, ...describing].map(exchange));
  close();
  return found;
}

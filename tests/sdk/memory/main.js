/**
 * Each robot in turn, under the heaviest lines that the UART accepts.
 * A machine that runs out aborts, and then writes no report.
 */
import { CountingHost } from "awlights/bench/counting-host";
import { main } from "awlights/main";
import { File } from "file";
import Instrumentation from "instrumentation";
import config from "mc/config";
import Debug from "debug";
import { SETUPS } from "setups";

/** A read that filled the FIFO would count as an overflow. */
const FIFO_THRESHOLD = 96;

const gauge = (name) => Instrumentation.get(Instrumentation.map(name));

/** As text: nearly all the values that one definition may have, and half of all bytes. */
function fullestShow() {
  const steps = '{"at":10,"zone":"all","effect":"wave"},'.repeat(87);
  const pixels = `{"zone":"all","effect":"pixels","colors":[${"[1,2,3],".repeat(58)}[1,2,3]]}`;
  return `{"version":1,"length":400,"loop":true,"steps":[${steps}${pixels}]}`;
}

/** Defines, plays and saves two of them, and then replaces them while they play. */
function* definitions() {
  const whole = fullestShow();
  const parts = Math.ceil(whole.length / 1000);
  for (let round = 0; round < 4; round++) {
    const [kind, cmd] = round % 2 === 0 ? ["state", "state"] : ["warning", "warn"];
    for (let part = 1; part <= parts; part++) {
      const text = whole.slice((part - 1) * 1000, part * 1000).replace("400", `40${round}`);
      yield { cmd: "define", kind, name: "full", part, parts, text };
    }
    yield { cmd, name: "full" };
    yield { cmd: "save" };
  }
  yield { cmd: "clear", name: "full" };
  yield { cmd: "definition", kind: "state", name: "full" };
  yield { cmd: "definition", kind: "state", name: "idle" };
  yield { cmd: "definitions" };
  yield { cmd: "forget-all" };
}

Object.freeze(definitions.prototype);

function* lines(robot) {
  const { states, warnings, effects } = robot.list();
  const zone = "all";
  yield { cmd: "watchdog", timeout: 60_000 };
  for (const name of states) yield { cmd: "state", name, fade: 300 };
  for (const effect of effects) yield { id: 1, cmd: "play", zone, effect, fade: 3000 };
  yield { cmd: "play", zone, effect: "breathe", hardware: true };
  for (const name of warnings) yield { cmd: "warn", name, urgent: true };
  yield { cmd: "brightness", zone: "eyes", value: 0.5, fade: 5000 };
  yield { cmd: "brightness", value: 0.8, fade: 5000 };
  for (let priority = 1; priority < 8; priority++) {
    for (const zone of ["left-eye", "right-eye", "chest", "base"]) {
      yield { id: priority, cmd: "play", zone, effect: "comet", priority, opacity: 0.5, fade: 500 };
    }
  }
  const steps = Array.from({ length: 38 }, (_, i) => ({ at: 9 * i, zone, effect: "wave" }));
  for (const effect of effects) {
    // Each interrupts the fade into the one before, and so draws it from within the command.
    const steps = [{ zone, effect, opacity: 0.9 }];
    yield { cmd: "show", show: { version: 1, fade: 1000, steps } };
  }
  yield { cmd: "show", show: { version: 1, loop: true, length: 400, steps } };
  yield { cmd: "update", zone, period: 900, fade: 500 };
  for (const cmd of ["status", "list", "selftest", "sleep", "wake"]) yield { cmd };
  yield { cmd: "describe", effect: "comet" };

  const refused = true;
  yield { refused, cmd: "play", zone, effect: "pixels", colors: Array(190).fill({}) };
  yield { refused, cmd: "show", show: { version: 1, steps: Array(190).fill({}) } };
  yield { refused, cmd: "show", show: { steps: [{ colors: [[[[0]]]] }] } };
  for (const slip of [{ colrs: 1 }, { colors: ["oragne"] }, { colors: [[1, 2, "3"]] }]) {
    const steps = [{ zone, effect: "pixels", ...slip }];
    yield { refused, cmd: "show", show: { version: 1, steps } };
  }
  yield { refused, cmd: "x".repeat(2000) };
  for (let round = 0; round < 50; round++) {
    // As text, since XS would keep these keys for this file as well.
    const keys = Array.from({ length: 150 }, (_, i) => `,"k${round}_${i}":0`).join("");
    yield { refused, cmd: "status", keys };
  }
}

Object.freeze(lines.prototype);

function exercise(setup, wrong) {
  const host = new CountingHost(setup.board.chips.map(({ address }) => address));
  let port;
  let inbound = "";
  let outbound = "";
  class Serial {
    constructor(options) {
      port = options;
    }
    read(into) {
      const count = Math.min(inbound.length, into.length, FIFO_THRESHOLD);
      for (let i = 0; i < count; i++) into[i] = inbound.charCodeAt(i);
      inbound = inbound.slice(count);
      return count;
    }
    write(bytes) {
      outbound += String.fromArrayBuffer(bytes.slice().buffer);
    }
    close() {}
  }
  // It keeps nothing, since flash is no part of the heap.
  const domain = { read() {}, write() {}, close() {} };
  const storage = { open: () => domain };
  const { robot, close } = main({ ...setup, host: { ...host, Serial, storage }, state: "boot" });

  const report = { name: setup.board.name, slotBytes: 0, chunkBytes: 0 };
  for (const { refused = false, keys = "", ...line } of config.definitions
    ? definitions()
    : lines(robot)) {
    inbound = `${JSON.stringify(line).slice(0, -1)}${keys}}\n`;
    while (inbound) port.onReadable();
    // What was read in the middle of other work is served by a timer.
    host.runUntil(host.Time.ticks + 1);
    for (let sent = -1; sent < outbound.length; port.onWritable(128)) sent = outbound.length;
    if (!outbound.includes(`"ok":${!refused}`)) wrong.push(outbound.slice(0, 200));
    outbound = "";
    host.runUntil(host.Time.ticks + 200);
    Debug.gc();
    report.slotBytes = Math.max(report.slotBytes, gauge("XS Slot Heap Used"));
    report.chunkBytes = Math.max(report.chunkBytes, gauge("XS Chunk Heap Used"));
  }
  close();
  return { ...report, stackBytes: gauge("XS Stack Used") };
}

export default function () {
  const report = { wrong: [], boards: [] };
  try {
    const chosen = SETUPS.filter(({ board }) => config.boards.includes(board.name));
    for (const setup of chosen) report.boards.push(exercise(setup, report.wrong));
  } catch (error) {
    report.wrong.push(error.stack);
  }
  const file = new File(config.report, true);
  file.write(JSON.stringify(report));
  file.close();
}

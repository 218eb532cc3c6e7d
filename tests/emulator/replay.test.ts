import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { mock } from "node:test";
import { after, before, describe, it } from "mocha";
import { replayCommand } from "../../hosts/node/replay.js";
import { EmulatedBoard, Replay } from "../../modules/emulator/index.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { DRIVERS } from "../../modules/robot/drivers.js";
import { Robot } from "../../modules/robot/robot.js";
import { exampleBoard } from "../support/board-file.js";

const write = (us, ...bytes) => ({ us, bus: 0, address: 58, write: bytes });
const FIRST_LIGHT = [
  { ...write(1000, 0x00), read: [0x18] },
  write(1100, 0x80, 2),
  write(1200, 0x31, 0x02),
  write(1300, 0x01, 0),
  write(1600, 0xf0, 0xc4),
  write(1700, 2, 63, 255),
];

function replay(trace, board = resolveBoard(exampleBoard("a2"))) {
  const player = new Replay(board, trace);
  const steps = trace.map((record, index) => player.feed(record, trace[index + 1]?.us));
  return { steps, emulated: player.emulated, differences: steps.flatMap((s) => s.differences) };
}

describe("Replay", () => {
  it("names the registers of each transaction, page by page", () => {
    const { steps, emulated, differences } = replay(FIRST_LIGHT);
    assert.deepEqual(
      steps.map(({ text }) => text),
      [
        "read IDR=0x18",
        "write SIZE=0x02",
        "write LEDON0=0x02",
        "write SLPCR=0x00",
        "write PAGE=0xC4",
        "write DIM1=0x3F FADE1=0xFF",
      ],
    );
    assert.deepEqual([emulated.ledColor(0), emulated.violations, differences], [0x00ff00, [], []]);
  });

  it("takes an enable pin as low until a record raises it, and high until one lowers it", () => {
    const rise = (us) => ({ us, pin: "hwen", level: 1 });
    assert.deepEqual(replay([rise(0), ...FIRST_LIGHT]).emulated.violations, []);
    assert.equal(replay([rise(900), ...FIRST_LIGHT]).steps[1].violations[0].kind, "too-early");
    const { emulated, differences } = replay([
      ...FIRST_LIGHT,
      { us: 2000, pin: "GPIO25", level: 0 },
    ]);
    assert.deepEqual([emulated.totalCurrent(), differences], [0, []]);
  });

  it("reports where the record differs from the models, and applies nothing unanswered", () => {
    const { differences, steps, emulated } = replay([
      { ...write(0, 0x00), read: [0x19] },
      { ...write(100, 0x01, 0), nack: true },
      { ...write(200, 0x01, 0), address: 0x58 },
      { ...write(300, 0x01, 0), address: 0x59, nack: true },
      { us: 400, pin: "led", level: 1 },
    ]);
    assert.deepEqual(differences, [
      "IDR was read as 0x19; the model has 0x18",
      "not answered, but the model would answer",
      "answered, but the board has no chip at this address",
      "no chip of the board has this enable pin",
    ]);
    assert.equal(steps[1].text, "write SLPCR = 0x00 (no answer)");
    assert.equal(emulated.chips[0].awake, false);
  });

  it("keeps to the recorded times of a faster bus", () => {
    const rush = Array.from({ length: 50 }, (_, us) => write(us, 0x44, 1, 2, 3));
    const { emulated } = replay([...rush, write(50, 0x02, 1), write(1200, 0x80, 2)]);
    assert.deepEqual(emulated.violations, []);
  });

  for (const name of ["a2", "five-chips"]) {
    it(`ends with the currents of the run that made the trace, on ${name}`, () => {
      const board = resolveBoard(exampleBoard(name));
      const trace = [];
      const live = new EmulatedBoard(board, { onTrace: (record) => trace.push(record) });
      const robot = new Robot({ host: live.machine, drivers: DRIVERS, board });
      robot.play({ zone: "all", effect: "rainbow" });
      live.machine.run(700);
      const { emulated, differences } = replay(trace, board);
      const currents = ({ chips }) => chips.map((chip) => chip.currents());
      assert.ok(live.totalCurrent() > 10);
      assert.deepEqual(currents(emulated), currents(live));
      assert.deepEqual([differences, emulated.violations], [[], []]);
    });
  }

  it("knows all five chips", () => {
    const board = resolveBoard(exampleBoard("five-chips"));
    const IDS = {
      AW20036: [0, 0x18],
      AW20144: [0x2f, 0x74],
      AW9818: [0, 0x18],
      AW9523B: [0x10, 0x23],
      AW9106: [0x10, 0x23],
    };
    const trace = board.chips.map(({ kind, bus, address }, index) => ({
      us: index * 200,
      bus,
      address,
      write: [IDS[kind][0]],
      read: [IDS[kind][1]],
    }));
    const { steps, differences } = replay(trace, board);
    for (const { text } of steps) assert.match(text, /^read (ID|IDR|RSTN)=0x/);
    assert.deepEqual([new Set(board.chips.map(({ kind }) => kind)).size, differences], [5, []]);
  });
});

describe("awlights replay", () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), "awlights-replay-"))));
  after(() => rmSync(folder, { recursive: true }));

  function command(lines) {
    const path = join(folder, "trace.jsonl");
    writeFileSync(path, lines.map((line) => JSON.stringify(line)).join("\r\n"));
    const printed = { log: "", error: "" };
    for (const name of ["log", "error"])
      mock.method(console, name, (text) => (printed[name] += text));
    try {
      return { status: replayCommand(path, {}), ...printed };
    } finally {
      mock.restoreAll();
    }
  }

  it("prints the transactions, then the currents, then the violations", () => {
    const { status, log } = command(FIRST_LIGHT);
    assert.equal(status, 0);
    assert.match(
      log,
      /1\.700 ms +0x3A left-eye +write DIM1=0x3F[^]*6\.572 mA.*left-eye\[0\] green[^]*Violations: none$/,
    );
  });

  it("exits with 1 after a violation", () => {
    const { status, log } = command([write(0, 0xf0, 0xc2), write(100, 0, 255)]);
    assert.equal(status, 1);
    assert.match(
      log,
      /Violations: 1\n.*standby: AW20036 at 0x3A was written on page 2 in standby$/,
    );
  });

  it("takes hex, any letter case, a missing bus and keys of the recorder's own", () => {
    const { status, log } = command([{ US: 0, Address: "0x3A", write: ["0x80", 2], note: "size" }]);
    assert.deepEqual([status, log.includes("write SIZE=0x02")], [0, true]);
    assert.equal(command([{ us: "0", address: "58", write: ["128", "2"] }]).log, log);
  });

  for (const [line, cause] of [
    [write(5, 0xf0), /us goes back from 10 to 5/],
    [write(20, 256), /from 0 to 255, not 256/],
    [{ us: 20, address: 58 }, /needs "write" or "read"/],
    [{ us: 20, address: 58, wirte: [1] }, /did you mean "write"/],
    [{ us: 20, address: 0xb0, write: [1] }, /8-bit form; write "0x58"/],
    [{ address: 58, write: [1] }, /us must be .* is missing/],
    [{ us: 20, pin: "hwen", level: 2 }, /level must be/],
    [{ us: 20 }, /either "pin"/],
    [{ at: 20, cmd: "status" }, /line of a scenario/],
    [7, /must be an object/],
  ]) {
    it(`refuses ${JSON.stringify(line)} with its line and cause`, () => {
      const { status, log, error } = command([write(10, 0xf0, 0xc0), line]);
      assert.deepEqual([status, log], [2, ""]);
      assert.match(error, /trace\.jsonl:2:/);
      assert.match(error, cause);
    });
  }
});

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { describe, it } from "mocha";
import { main } from "../../main.js";
import { VERSION } from "../../modules/base/version.js";
import { EmulatedBoard } from "../../modules/emulator/index.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { DRIVERS } from "../../modules/robot/drivers.js";
import { exampleBoard } from "../support/board-file.js";
import { connect } from "../support/peer.js";
import { a2, startRobot } from "../support/robot.js";

const BOARDS = readdirSync("boards").map((file) => file.replace(".json", ""));
const LOSS = /not JSON, for bytes of it were lost/;

/** Whole numbers below `limit`, the same in every run. */
function seeded(seed) {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}

/** A command of exactly `length` bytes. */
function lineOf(id, length) {
  const colors = Array(Math.min(Math.floor(length / 16), 128) || 1).fill("#102030");
  const play = { id, cmd: "play", zone: "all", effect: "pixels", colors, opacity: 0.5 };
  const line = JSON.stringify(length < 200 ? { id, cmd: "ping" } : play);
  return `${line.slice(0, -1).padEnd(length - 1)}}`;
}

/** The firmware, on the host that `change` makes of the machine. */
function startOn(file, change, uart = "real") {
  const board = resolveBoard(file);
  const emulated = new EmulatedBoard(board, { uart });
  const { machine } = emulated;
  const replies = [];
  machine.uart.onLine = (line) => line.includes('"ok"') && replies.push(JSON.parse(line));
  const { robot } = main({ host: { ...machine, ...change(machine) }, drivers: DRIVERS, board });
  return { emulated, machine, robot, replies };
}

/** Takes the draining out: the port gives bytes only while it calls back. */
function readOnlyWhenCalled({ Serial }) {
  let called = false;
  class Lazy extends Serial {
    constructor(options) {
      const onReadable = () => {
        called = true;
        options.onReadable();
        called = false;
      };
      super({ ...options, onReadable });
    }
    read(into) {
      return called ? super.read(into) : undefined;
    }
  }
  return { Serial: Lazy };
}

/** State changes, faults and self-tests, at any moment of a line. */
function stir({ emulated, machine, robot }, random) {
  const { states } = robot.list();
  const act = () => {
    const chip = emulated.chips[random(emulated.chips.length)];
    const { faults } = chip.facts;
    const choice = random(10);
    if (choice === 0) robot.selftest({ dwell: random(2) });
    else if (choice < 3) chip.fault(faults[random(faults.length)], 30);
    else robot.state(states[random(states.length)]);
  };
  robot.play({ zone: "all", effect: "rainbow", opacity: 0.5, priority: 1 });
  machine.Timer.repeat(act, 173);
}

/** A peer that waits for each reply sends `count` lines. Returns how many were not obeyed. */
function converse(rig, count) {
  const { machine, replies } = rig;
  const random = seeded(10);
  stir(rig, random);
  let missed = 0;
  for (let id = 0; id < count; id++) {
    machine.run(random(2000) / 100);
    machine.uart.send(`${lineOf(id, id % 100 === 0 ? 2048 : 24 + random(2025))}\n`);
    for (let waited = 0; replies.length === 0 && waited < 200; waited++) machine.run(5);
    const [reply] = replies.splice(0);
    if (reply?.id !== id || !reply.ok) missed++;
  }
  return missed;
}

describe("a peer that waits for its replies", function () {
  this.timeout(300_000);

  for (const name of BOARDS) {
    it(`loses none of 1,000 lines on ${name}, while states change, chips heal and are tested`, () => {
      const rig = startOn(exampleBoard(name), () => ({}));
      assert.deepEqual([converse(rig, 1000), rig.machine.uart.lost], [0, 0]);
      assert.ok(rig.robot.status().chips.every(({ faults }) => faults > 0));
    });

    it(`would lose some on ${name} if the firmware read only when called`, () => {
      const rig = startOn(exampleBoard(name), readOnlyWhenCalled);
      assert.ok(converse(rig, 20) > 0 && rig.machine.uart.lost > 0);
    });
  }

  it("is not obeyed in the middle of other work", () => {
    const { machine, robot, heard } = connect();
    machine.uart.send('{"cmd":"brightness","value":0.5}\n');
    machine.Timer.delay(5);
    robot.selftest({ dwell: 0 });
    assert.deepEqual([machine.uart.unread, robot.brightness], [0, 1]);
    machine.run(20);
    assert.deepEqual([heard, robot.brightness], [[{ ok: true }], 0.5]);
  });

  it("is heard at every length on a port that buffers, whether or not it says so", () => {
    const reticent = ({ Serial }) => ({
      Serial: class extends Serial {
        lossless = false;
      },
    });
    for (const change of [() => ({}), reticent]) {
      const { machine, replies } = startOn(a2(), change, "ideal");
      for (let length = 24; length < 400; length++) {
        machine.uart.send(`${lineOf(length, length)}\n`);
        machine.run(30);
        assert.deepEqual(replies.splice(0), [{ id: length, ok: true }]);
      }
    }
  });
});

describe("a line that has lost bytes", () => {
  it("is refused, though what is left of it is a sound command", () => {
    const { machine, robot, heard, say } = connect();
    machine.uart.send(`${'{"cmd":"brightness","value":0.'.padStart(128)}${"0".repeat(40)}5}\n`);
    machine.Timer.delay(14);
    machine.run(100);
    assert.ok(machine.uart.lost > 0);
    assert.deepEqual([heard.length, robot.brightness], [1, 1]);
    assert.match(heard.pop().error, LOSS);
    assert.deepEqual(say({ id: 1, cmd: "ping" }), [{ id: 1, ok: true }]);
  });

  it("does not take the next line with it when its own end is lost", () => {
    const { machine, say } = connect();
    machine.uart.send(`${lineOf(1, 150)}\n`);
    machine.Timer.delay(30);
    machine.run(5);
    const [loss, next] = say({ id: 2, cmd: "ping" });
    assert.match(loss.error, LOSS);
    assert.deepEqual(next, { id: 2, ok: true });
  });

  it("is never obeyed as another, however a peer floods and the user's code blocks", () => {
    const { machine, robot, say } = connect();
    const random = seeded(11);
    const obeyed = [];
    robot.update = (request) => obeyed.push(request.color);
    robot.state("thinking");
    const blocker = machine.Timer.repeat(() => machine.Timer.delay(random(30)), 37);
    // Nearly any two of these make a sound line when spliced.
    const sent = Array.from({ length: 600 }, (_, i) => `${i}-`.repeat(1 + random(60)));
    for (const color of sent) machine.uart.send(`${JSON.stringify({ cmd: "update", color })}\n`);
    while (machine.uart.unread > 0) machine.run(100);
    machine.Timer.clear(blocker);
    machine.run(1000);
    assert.ok(machine.uart.lost > 3000 && obeyed.length > 150);
    assert.deepEqual(
      obeyed.filter((color) => !sent.includes(color)),
      [],
    );
    assert.deepEqual(say({ id: 1, cmd: "ping" }).at(-1), { id: 1, ok: true });
  });
});

describe("the link", () => {
  it("begins with ready, which has the package's version", () => {
    const { version } = JSON.parse(readFileSync("package.json", "utf8"));
    assert.equal(VERSION, version);
    const { ready, say } = connect(a2(), { emulator: { absent: [0] } });
    assert.deepEqual(ready, { event: "ready", version, board: "A2" });
    assert.equal(say("")[0].kind, "missing");
  });

  it("obeys a whole command after half a line and a minute's silence", () => {
    const { machine, say } = connect();
    machine.uart.send('{"id":1,"cmd":"play","zo');
    machine.run(60_000);
    assert.deepEqual(say({ id: 2, cmd: "ping" }), [{ id: 2, ok: true }]);
  });

  it("works for a resolved board that names port 2", () => {
    const { board } = startRobot();
    const { say } = connect({ ...board, uart: { ...board.uart, port: 2 } });
    assert.deepEqual(say({ cmd: "ping" }), [{ ok: true }]);
  });
});

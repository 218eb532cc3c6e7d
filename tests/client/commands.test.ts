/** The stand-in, and the commands that talk to a robot, as their users run them. */
import assert from "node:assert/strict";
import { once } from "node:events";
import { connect as dial } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { after, before, describe, it } from "mocha";
import { connect } from "../../client/index.js";
import { explainOpening, onlyOne } from "../../client/transports/serial.js";
import { explain } from "../../hosts/node/remote/selftest.js";
import { exampleBoard } from "../support/board-file.js";
import { folderWith, jsonLines, ROOT, writeFiles } from "../support/command.js";
import { findProgram, needs } from "../support/needs.js";
import { startRobot } from "../support/robot.js";
import { awlights, end, eventually, start, startStandIn, Terminal } from "./wires.js";

const FIVE_CHIPS = join(ROOT, "boards/five-chips.json");

describe("the stand-in", () => {
  let standIn, probe;
  const send = (line, to = standIn.target) => awlights(["send", "--to", to, line]);
  before(async () => {
    standIn = await startStandIn("--board", FIVE_CHIPS);
    probe = await connect(standIn.probe);
  });
  after(async () => {
    await probe.close();
    assert.equal(await end(standIn.child), 0);
    assert.deepEqual(standIn.lines.at(-1).violations, []);
  });

  it("carries exactly the UART's lines, also for a client that has finished sending", async () => {
    const socket = dial(standIn.port, "127.0.0.1").end('{"id":"a","cmd":"ping"}\n');
    let heard = "";
    await once(
      socket.on("data", (bytes) => (heard += bytes)),
      "close",
    );
    assert.deepEqual(
      jsonLines(heard).filter(({ event }) => !event),
      [{ id: "a", ok: true }],
    );
  });

  it("takes a states file that is longer than a line, and keeps it across a restart", async () => {
    const step = (at) => ({ at, zone: "all", effect: "solid", color: "red" });
    const long = { version: 1, steps: Array.from({ length: 90 }, (_, i) => step(i * 100)) };
    const cwd = writeFiles(folderWith(), { "states.json": { long }, "bad.json": { steps: 1 } });
    const push = (...args) => awlights(["send", "--to", standIn.target, ...args]);
    const saved = await push("--states", join(cwd, "states.json"), '{"cmd":"save","start":null}');
    assert.deepEqual(jsonLines(saved.stdout), [{ ok: true, written: true }]);
    assert.match((await push("--show", join(cwd, "bad.json"))).stderr, /steps/);
    assert.match((await push()).stderr, /needs a line/);
    await probe.send({ cmd: "restart" });
    const client = await connect(standIn.target);
    try {
      assert.deepEqual(await client.definition("state", "long"), long);
      await client.forget("state", "long");
      await Promise.all(
        ["a", "b"].map((name) =>
          client.define("show", name, { version: 1, steps: long.steps.slice(40) }),
        ),
      );
      await client.forget("show", "a");
      const names = async () => (await client.definitions()).definitions.map(({ name }) => name);
      assert.deepEqual((await names()).sort(), ["b"]);
      await client.forgetAll();
      await client.save({ start: null });
      assert.deepEqual(await names(), []);
    } finally {
      await client.close();
    }
  });

  it("lets a test read the LEDs, press buttons, start faults and restart the robot", async () => {
    const client = await connect(standIn.target);
    try {
      const events = [];
      client.on("*", (event) => events.push(event));
      const hears = (wanted) => eventually(() => assert.ok(events.some(wanted)));
      const showsRed = () =>
        eventually(async () =>
          assert.equal((await probe.send({ cmd: "leds" })).zones["left-eye"][0], "#ff0000"),
        );
      await client.play({ zone: "left-eye", effect: "solid", color: "red", priority: 1 });
      await showsRed();
      const [button] = (await client.list()).buttons;
      await probe.send({ cmd: "press", button, down: true });
      await hears(({ name, pressed }) => name === button && pressed);
      await probe.send({ cmd: "fault", fault: "power-cycle", address: "0x39" });
      await hears(({ event }) => event === "recovered");
      await probe.send({ cmd: "restart" });
      await hears(({ event }) => event === "restarted");
      await showsRed();
      await assert.rejects(
        probe.send({ cmd: "fault", fault: "overheat", address: 9 }),
        /no chip at 0x09/,
      );
      await assert.rejects(client.send({ cmd: "restart" }), /unknown cmd/);
    } finally {
      await client.close();
    }
  });

  it("answers send, whose status says how it went", async () => {
    const results = [];
    for (const line of [
      '{"id":7,"cmd":"wake"}',
      "thinking",
      '{"cmd":"state","name":"idel"}',
      "{cmd:wake}",
    ]) {
      const { status, stdout } = await send(line);
      results.push([status, JSON.parse(stdout)]);
    }
    assert.deepEqual(results.slice(0, 3), [
      [0, { id: 7, ok: true }],
      [0, { ok: true }],
      [1, { ok: false, error: 'unknown state "idel"; did you mean "idle"?' }],
    ]);
    assert.equal(results[3][0], 1);
    assert.match(results[3][1].error, /not a JSON command.*quotes/);
  });

  it("is watched by the monitor, which takes commands too", async () => {
    const { child, lines } = start(["monitor", "--to", standIn.target]);
    child.stdin.end('{"id":1,"cmd":"state","name":"success"}\n');
    await eventually(() => assert.ok(lines.some(({ event }) => event === "state")));
    assert.equal(await end(child), 0);
    assert.deepEqual(
      lines.find(({ event }) => !event),
      { id: 1, ok: true },
    );
  });

  it("passes the self-test, which names each channel; and fails it with a chip gone", async () => {
    const passed = await awlights(["selftest", "--to", standIn.target, "--dwell", "10"]);
    assert.equal(passed.status, 0);
    assert.match(passed.stdout, /^ok +left-eye +AW20036 at 0x38 on bus 0$/m);
    assert.match(passed.stdout, /^left-eye 0 red {2}\(left-eye, channel 0\)$/m);
    await probe.send({ cmd: "fault", fault: "nack", address: 0x39, for: 60_000 });
    const failed = await awlights(["selftest", "--to", standIn.target, "--dwell", "0"]);
    assert.equal(failed.status, 1);
    assert.match(failed.stdout, /^FAIL +right-eye .*\n +has stopped answering/m);
  });

  it("is a serial device through socat, which one program holds at a time", async function () {
    needs(this, "socat", findProgram("socat"));
    const terminal = await new Terminal().plug(standIn.port);
    const holder = await connect(terminal.path);
    try {
      assert.equal((await holder.list()).board, exampleBoard("five-chips").name);
      const { status, stderr } = await send("status", terminal.path);
      assert.equal(status, 2);
      assert.match(stderr, /is in use. Close the other program/);
    } finally {
      await holder.close();
      await terminal.unplug();
    }
  });

  it("refuses a port that is taken", async () => {
    const { status, stderr } = await awlights(["run", "--listen", String(standIn.port)]);
    assert.deepEqual([status, /it is in use/.test(stderr)], [2, true]);
  });
});

describe("a robot that cannot be reached", () => {
  it("gets a message of its own for each cause", async () => {
    const folder = folderWith({ file: "text" });
    for (const [target, message] of [
      [join(folder, "none"), /There is no .*none. Is the cable plugged in/],
      [join(folder, "file"), /is not a serial device/],
      ["http://127.0.0.1", /not tcp:\/\/HOST:PORT/],
    ]) {
      await assert.rejects(connect(target), { code: "unreachable", message });
    }
    // Tests may run as root, whom nothing is denied: these are the package's words.
    const denied = new Error("Error: Permission denied, cannot open /dev/ttyUSB0");
    assert.match(explainOpening("/dev/ttyUSB0", denied), /No permission.*dialout/);
  });

  it("is the one USB device, where none is named", () => {
    const [builtIn, one, two] = [
      { path: "S0" },
      { path: "U0", vendorId: "1" },
      { path: "U1", vendorId: "2" },
    ];
    assert.equal(onlyOne([builtIn, one]), "U0");
    assert.throws(() => onlyOne([builtIn]), /No USB serial device/);
    assert.throws(() => onlyOne([one, two]), /There are U0, U1/);
  });
});

describe("the self-test's explanation", () => {
  it("names faulty LEDs, and suspects the bus when none of its chips answers", () => {
    const rig = startRobot(exampleBoard("five-chips"));
    rig.emulated.chips[4].inject({ open: [1], short: [143] });
    const text = explain(rig.robot.selftest({ dwell: 0 })).join("\n");
    assert.match(text, /chest 0 green is open.*\n.*chest 47 blue is shorted/);
    const deaf = startRobot(undefined, { emulator: { absent: [0, 1, 2, 3] } });
    assert.match(explain(deaf.robot.selftest({ dwell: 0 })).at(-1), /No chip on bus 0 answers/);
  });
});

describe("run --realtime", () => {
  it("waits out a pause of its input, while time goes on", async () => {
    const { child, lines } = start(["run", "--headless", "--realtime"]);
    child.stdin.write('{"id":1,"cmd":"play","zone":"all","effect":"solid","duration":2500}\n');
    await eventually(() => assert.equal(lines[1].event, "done"));
    await sleep(100);
    child.stdin.end('{"id":2,"cmd":"ping"}\n');
    await once(child, "close");
    assert.deepEqual(
      lines.map(({ id, event }) => event ?? id),
      [1, "done", 2, "end"],
    );
  });
});

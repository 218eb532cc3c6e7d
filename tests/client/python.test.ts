import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { after, before, describe, it } from "mocha";
import { ROOT, succeed } from "../support/command.js";
import { findProgram, needs } from "../support/needs.js";
import { end, startStandIn, Terminal } from "./wires.js";

describe("the Python module", () => {
  let python, standIn;
  before(async function () {
    const hasSerial = (it) => it && spawnSync(it, ["-c", "import serial"]).status === 0;
    python = ["/usr/bin/python3", findProgram("python3")].find(hasSerial);
    needs(this, "Python with pyserial", python);
    standIn = await startStandIn();
  });
  after(() => standIn && end(standIn.child));

  async function passes(target) {
    const script = join(import.meta.dirname, "python_test.py");
    const env = { PYTHONPATH: join(ROOT, "client/python"), PYTHONDONTWRITEBYTECODE: "1" };
    const { stdout, stderr } = await succeed(python, [script, target, standIn.probe], { env });
    assert.deepEqual([stdout, stderr], ["the watchdog has noticed\n", ""]);
  }

  it("has commands, events, the watchdog and restarts over TCP", () => passes(standIn.target));

  it("and over a serial device", async function () {
    needs(this, "socat", findProgram("socat"));
    const terminal = await new Terminal().plug(standIn.port);
    await passes(terminal.path).finally(() => terminal.unplug());
  });
});

/** The client on real time, through a real socket and a real pseudo-terminal. */
import assert from "node:assert/strict";
import { once } from "node:events";
import { connect as dial, createServer } from "node:net";
import { afterEach, describe, it } from "mocha";
import { connect } from "../../client/index.js";
import { openStandIn } from "../../hosts/node/stand-in/stand-in.js";
import { Rig } from "../../hosts/shared/rig.js";
import { Robot } from "../../modules/index.js";
import { findProgram, needs } from "../support/needs.js";
import { pictureOf, SETUP } from "./bench.js";
import { countFlashes, spoiler, trial } from "./trouble.js";
import { eventually, Terminal } from "./wires.js";

/** Virtual ms for each real one, so that 1,000 lines at the UART's pace do not take long. */
const SPEED = 10;

describe("1,000 commands with noise, cut lines, restarts and reconnections", function () {
  this.timeout(300_000);
  const undo = [];
  afterEach(async () => {
    for (const step of undo.splice(0).reverse()) await step();
  });

  /** A stand-in behind a bad cable. Returns its rig, the cable's port, and what cuts the cable. */
  async function setUp() {
    const rig = new Rig(SETUP, { state: "boot" });
    const standIn = await openStandIn(rig, { listen: 0 });
    const ticker = setInterval(() => rig.runUntil(rig.ms + SPEED), 1);
    const sockets = [];
    const cable = createServer({ noDelay: true }, (near) => {
      const far = dial({ host: "127.0.0.1", port: standIn.announcement.port, noDelay: true });
      for (const [from, to] of [
        [near, far],
        [far, near],
      ]) {
        from.on(
          "data",
          spoiler(sockets.push(from), 0.04, (bytes) => to.write(bytes)),
        );
        from.on("error", () => {}).on("close", () => to.destroy());
      }
    });
    await once(cable.listen(0, "127.0.0.1"), "listening");
    const cut = () => sockets.forEach((socket) => socket.destroy());
    undo.push(() => (clearInterval(ticker), cut(), cable.close(), standIn.close()));
    return { rig, port: cable.address().port, cut };
  }

  async function pass(rig, target, reconnect) {
    const { flashes, restore } = countFlashes(Robot);
    undo.push(restore);
    const client = await connect(target, {
      timeout: 20,
      patience: 60_000,
      heartbeat: 200,
      baud: 921_600,
    });
    undo.push(() => client.close());
    const seen = new Set();
    client.on("*", ({ event }) => seen.add(event));
    const upsets = [];
    const upset = (turn) => void upsets.push(turn % 2 ? rig.restart() : reconnect());
    const lasting = await trial(client, flashes, upset);
    await Promise.all(upsets);
    const expected = pictureOf(lasting);
    await eventually(() => assert.deepEqual(rig.emulated.ledColors(), expected));
    assert.ok(seen.has("restarted") && seen.has("reconnected"));
  }

  it("end with the right picture, and none runs twice: over TCP", async () => {
    const { rig, port, cut } = await setUp();
    await pass(rig, `tcp://127.0.0.1:${port}`, () => setTimeout(cut, 3));
  });

  it("and over a serial device", async function () {
    needs(this, "socat", findProgram("socat"));
    const { rig, port } = await setUp();
    const terminal = await new Terminal().plug(port);
    undo.push(() => terminal.unplug());
    await pass(rig, terminal.path, () => terminal.unplug().then(() => terminal.plug(port)));
  });
});

import assert from "node:assert/strict";
import { afterEach, beforeEach, describe, it } from "mocha";
import { fit } from "../../client/fit.js";
import { RobotClient } from "../../client/index.js";
import { MessageReader } from "../../client/messages.js";
import { Robot } from "../../modules/index.js";
import { Bench, pictureOf } from "./bench.js";
import { countFlashes, spoiler, trial } from "./trouble.js";

const solid = (zone, color, more = {}) => ({ zone, effect: "solid", color, ...more });
const FLASH = solid("base", "red", { priority: 9, duration: 500 });
const text = (bytes) => Buffer.from(bytes).toString();

describe("the client", () => {
  let bench, client, counter;
  const finish = (promise) => bench.finish(promise);
  const status = () => bench.rig.robot.status();
  beforeEach(() => {
    bench = new Bench();
    counter = countFlashes(Robot);
  });
  afterEach(() => (counter.restore(), bench.close()));

  /** Does something else with the next bytes that go one way. */
  function once(way, instead) {
    const pass = bench[way];
    bench[way] = (bytes) => {
      if (text(bytes).includes('"mark"')) return pass(bytes);
      bench[way] = pass;
      instead(bytes, pass);
    };
  }

  it("makes each of the robot's calls, one line at a time, and loses no byte", async () => {
    client = await bench.connect();
    const results = await finish(
      Promise.all([
        client.state("thinking", { fade: 0 }),
        client.warn("offline", { duration: 9000 }),
        client.warn("overheat"),
        client.clear("overheat"),
        client.play({ zone: "chest", effect: "breathe", hardware: true, period: 4200 }),
        client.update({ zone: "chest", color: "blue" }),
        client.pixel({ zone: "base", index: 0, color: "red" }),
        client.stop({ zone: "base" }),
        client.show({ version: 1, name: "mine", steps: Array(30).fill(solid("base", "red")) }),
        client.setBrightness({ value: 0.5 }),
        client.sleep(),
        client.status(),
        client.wake(),
        client.stopShow(),
        client.list(),
        client.describe("blink"),
      ]),
    );
    const { state, warnings, show, brightness, asleep } = results[11];
    assert.deepEqual(
      [state, warnings, show, brightness, asleep],
      ["thinking", ["offline"], "mine", 0.5, true],
    );
    assert.deepEqual([results[4].hardware, results[4].period], [true, 4280]);
    assert.deepEqual(
      [await results[8].done, results[14].board, results[15].effect],
      ["stopped", "A2", "blink"],
    );
    assert.equal(bench.uart.lost, 0);
  });

  it("rejects with the robot's own words, and what is too long without sending it", async () => {
    client = await bench.connect();
    await assert.rejects(finish(client.state("idel")), { code: "refused", message: /"idle"/ });
    const colors = Array(401).fill(0);
    await assert.rejects(client.play({ zone: "all", effect: "pixels", colors }), /400 values/);
    assert.deepEqual(bench.commands, ["state"]);
    const padded = (length) => ({ cmd: "state", name: `灯${"x".repeat(length)}` });
    const room = 2048 - fit(padded(0)).bytes;
    assert.equal(fit(padded(room)).excess, undefined);
    assert.match(fit(padded(room + 1)).excess, /2049 bytes/);
  });

  it("tells of a play's end, of events, and of an end that it has missed", async () => {
    client = await bench.connect();
    const faults = [];
    const stop = client.on("fault", ({ kind }) => faults.push(kind));
    bench.rig.emulated.fault({ fault: "overheat", address: 0x38, for: 5 });
    assert.equal(await finish((await finish(client.play(FLASH))).done), "done");
    stop();
    bench.rig.emulated.fault({ fault: "undervoltage", address: 0x38, for: 5 });
    const { done } = await finish(client.play(FLASH));
    bench.toHost = () => {};
    assert.deepEqual([await finish(done), faults], ["lost", ["overheat"]]);
  });

  it("sends only the newest of a stream of updates, for each target", async () => {
    client = await bench.connect();
    await finish(client.play({ zone: "all", effect: "level" }));
    const calls = [];
    for (let i = 1; i <= 100; i++) {
      for (const zone of ["chest", "base"]) calls.push(client.update({ zone, level: i / 100 }));
    }
    await finish(Promise.all(calls));
    assert.deepEqual(
      bench.sent.filter(({ cmd }) => cmd === "update").map(({ zone, level }) => `${zone} ${level}`),
      ["chest 0.01", "chest 1", "base 1"],
    );
  });

  it("keeps the watchdog fed for as long as it is open", async () => {
    client = await bench.connect({ watchdog: 300 });
    for (let i = 0; i < 50; i++) {
      await bench.wait(100);
      assert.deepEqual(status().warnings, []);
    }
    await client.close();
    await bench.wait(400);
    assert.deepEqual(status().warnings, ["offline"]);
    await assert.rejects(client.wake(), { code: "closed" });
  });

  for (const [what, way, spoil] of [
    ["line is cut", "toRobot", (bytes, pass) => pass(bytes.subarray(0, 30))],
    ["line has lost its beginning", "toRobot", (bytes, pass) => pass(bytes.subarray(9))],
    ["line is lost", "toRobot", () => {}],
    ["line follows noise", "toRobot", (bytes, pass) => (pass(Buffer.from("x\n")), pass(bytes))],
    ["line has lost its end", "toRobot", (bytes, pass) => pass(bytes.subarray(0, -1))],
    ["reply is lost", "toHost", () => {}],
    ["reply is cut", "toHost", (bytes, pass) => pass(bytes.subarray(0, 4))],
  ]) {
    it(`runs a command exactly once whose ${what}`, async () => {
      client = await bench.connect();
      once(way, spoil);
      await finish(client.play(FLASH));
      await bench.wait(3000);
      assert.deepEqual(counter.flashes, [500]);
    });
  }

  it("asks again for the reason of a refusal that was lost", async () => {
    client = await bench.connect();
    once("toHost", () => {});
    await assert.rejects(finish(client.state("idel")), /did you mean "idle"/);
  });

  it("says so when it cannot know, and when the robot is silent", async () => {
    client = await bench.connect();
    once("toRobot", (bytes, pass) => pass(Buffer.from(text(bytes).replace(/"id":\d+/, '"id":0'))));
    await assert.rejects(finish(client.play(FLASH)), { code: "uncertain" });
    assert.deepEqual(counter.flashes, [500]);
    bench.toRobot = () => {};
    const started = Date.now();
    const calls = await finish(
      Promise.allSettled([client.sleep(), client.wake(), client.status()]),
    );
    assert.deepEqual(
      calls.map(({ reason }) => reason.code),
      ["uncertain", "unreachable", "unreachable"],
    );
    assert.match(calls[1].reason.message, /No robot answers on the cable at 115200 baud/);
    assert.ok(Date.now() - started < 7000);
  });

  it("takes nothing but garbage for a wrong baud rate", async () => {
    bench.toHost = (bytes) => bench.listener?.onData(bytes.map((byte) => byte ^ 0x9c));
    await assert.rejects(bench.connect(), { code: "unreachable", message: /baud rate is likely/ });
    assert.equal(bench.listener, undefined);
  });

  it("waits for an unplugged cable, but not for ever", async () => {
    client = await bench.connect();
    bench.unplug();
    await assert.rejects(finish(client.sleep()), { code: "unreachable", message: /no cable/ });
    const playing = client.play(FLASH);
    await bench.wait(1000);
    bench.plugged = true;
    await finish(playing);
    assert.deepEqual(
      bench.events.map(({ event }) => event).filter((event) => event.includes("connected")),
      ["disconnected", "reconnected"],
    );
    assert.deepEqual([counter.flashes, status().asleep], [[500], false]);
  });

  for (const heard of [true, false]) {
    it(`puts back what lasts after a restart, ${heard ? "at" : "also without"} its ready`, async () => {
      client = await bench.connect({ watchdog: 2000 });
      const lasting = [
        { cmd: "state", name: "low-battery" },
        { cmd: "update", zone: "base", progress: 0.75 },
        { cmd: "brightness", zone: "eyes", value: 0.3, fade: 100 },
        { cmd: "play", ...solid("eyes", "blue", { priority: 1 }) },
        { cmd: "play", ...solid("right-eye", "red", { priority: 1, duration: 100 }) },
        { cmd: "play", ...solid("right-eye", "lime", { priority: -1 }) },
        { cmd: "play", ...solid("base", "white", { priority: 5 }) },
        { cmd: "stop", zone: "base" },
      ];
      for (const command of lasting) await finish(client.send(command));
      const { done } = await finish(client.play(solid("chest", "red", { priority: 3 })));
      const flash = await finish(client.play({ ...FLASH, zone: "chest", duration: 60_000 }));
      await finish(client.warn("overheat", { duration: 6000, urgent: true }));
      await finish(client.state("success"));
      bench.rig.restart();
      const pass = bench.toHost;
      if (!heard) bench.toHost = (bytes) => text(bytes).includes("ready") || pass(bytes);
      bench.sent.length = 0;
      await bench.wait(2500);
      const restarts = bench.events.filter(({ event }) => event === "restarted");
      assert.deepEqual(restarts, [{ event: "restarted", crash: undefined, failures: [] }]);
      assert.deepEqual([status().state, status().warnings], ["low-battery", ["overheat"]]);
      assert.equal(await flash.done, "lost");
      assert.ok(!bench.sent.some(({ color }) => color === "white"));
      await bench.wait(4000);
      assert.deepEqual(status().warnings, []);
      const still = (colors) => [colors.slice(0, 12), colors.slice(36)];
      assert.deepEqual(still(bench.rig.emulated.ledColors()), still(pictureOf(lasting)));
      assert.ok(
        !status().layers.some(({ zone, priority }) => zone === "right-eye" && priority === 1),
      );
      await finish(client.stop({ zone: "chest" }));
      assert.equal(await finish(done), "stopped");
      await client.close();
      await bench.wait(2100);
      assert.deepEqual(status().warnings, ["offline"]);
    });
  }

  it("sends a lasting command again that a restart has overtaken, but no flash", async () => {
    client = await bench.connect();
    once("toRobot", () => bench.rig.restart());
    await assert.rejects(finish(client.play(FLASH)), { code: "uncertain", message: /restarted/ });
    await bench.wait(1000);
    once("toRobot", () => bench.rig.restart());
    await finish(client.state("thinking"));
    assert.deepEqual([counter.flashes, status().state], [[], "thinking"]);
  });

  describe("with firmware that has neither ready nor ping", () => {
    beforeEach(() => {
      const { toRobot, toHost } = bench;
      // Version 0.1 answers these as it does any command that it does not know.
      bench.toRobot = (bytes) =>
        toRobot(Buffer.from(text(bytes).replace(/"(ping|watchdog)"/, '"_$1_x"')));
      bench.toHost = spoiler(1, 0, (line) => {
        if (!text(line).includes('"ready"'))
          toHost(Buffer.from(text(line).replace(/_(\w+)_x/, "$1")));
      });
    });

    it("connects, repeats a line that was damaged, and finds a restart", async () => {
      client = await bench.connect({ watchdog: 1000 });
      await finish(client.state("thinking"));
      await bench.wait(1500);
      once("toRobot", (bytes, pass) =>
        pass(Buffer.concat([bytes.subarray(0, 20), bytes.subarray(31)])),
      );
      await finish(client.play(FLASH));
      bench.rig.restart();
      await bench.wait(3000);
      assert.deepEqual([counter.flashes, status().state], [[500], "thinking"]);
    });

    it("repeats nothing whose reply was lost", async () => {
      client = await bench.connect({ heartbeat: 0 });
      once("toHost", () => {});
      await assert.rejects(finish(client.play(FLASH)), { code: "uncertain" });
      assert.deepEqual(counter.flashes, [500]);
    });
  });

  for (const seed of [1, 2]) {
    it(`gets 1,000 commands through noise, restarts and an unplugged cable (seed ${seed})`, async () => {
      bench.toRobot = spoiler(seed, 0.06, bench.toRobot);
      bench.toHost = spoiler(seed + 10, 0.06, bench.toHost);
      client = await bench.connect({ timeout: 50 });
      const upset = (turn) =>
        setTimeout(() => {
          if (turn % 2) return bench.rig.restart();
          bench.unplug();
          setTimeout(() => (bench.plugged = true), 400);
        }, 3 * turn);
      const lasting = await finish(trial(client, counter.flashes, upset));
      await bench.wait(10_000);
      assert.deepEqual(bench.rig.emulated.ledColors(), pictureOf(lasting));
    });
  }

  it("refuses an option that it does not know", async () => {
    await assert.rejects(RobotClient.connect(bench.transport, { timout: 1 }), /"timeout"/);
  });
});

describe("the client's reader", () => {
  it("finds messages behind noise and in pieces, and keeps fields that it does not know", () => {
    const reader = new MessageReader();
    const stream = Buffer.concat([
      Buffer.from(
        'rst:0x1\r\n7\n{"broken\n\xff{"id":4,"o{"id":5,"ok":true,"new":[1]}\r\n',
        "latin1",
      ),
      Buffer.from('{"event":"later","name":"灯"}\n'),
    ]);
    assert.deepEqual(
      [...stream].flatMap((byte) => reader.read(Uint8Array.of(byte))),
      [
        { id: 5, ok: true, new: [1] },
        { event: "later", name: "灯" },
      ],
    );
  });
});

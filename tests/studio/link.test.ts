import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "mocha";
import { loadBoard } from "../../hosts/node/files/index.js";
import { Emulator } from "../../hosts/web/link/emulator.js";
import { Remote, Silence } from "../../hosts/web/link/remote.js";
import { fit } from "../../hosts/web/link/wire.js";
import { typescriptOf } from "../../hosts/web/panels/typescript.js";

function wire() {
  const sent = [];
  const events = [];
  const link = { send: (line) => sent.push(JSON.parse(line)) };
  return { link, sent, events, remote: new Remote(link, (event) => events.push(event)) };
}

describe("the studio's remote", () => {
  it("keeps two commands outstanding, and of those that wait, the last of a subject", async () => {
    const { link, sent, remote } = wire();
    const asked = [1, 2, 3, 4].map((value) => remote.ask({ cmd: "a", value }, "slider"));
    remote.ask({ cmd: "b" });
    remote.ask({ cmd: "a", value: 5 }, "slider");
    assert.equal(sent.length, 2);
    for (const id of [1, 2, 3, 4]) link.onLine(`{"id":${id},"ok":true}`);
    assert.deepEqual(
      sent.map(({ cmd, value }) => value ?? cmd),
      [1, 2, "b", 5],
    );
    assert.deepEqual(
      (await Promise.all(asked)).map((reply) => reply?.id),
      [1, 2, undefined, undefined],
    );
  });

  it("passes over noise, tells events from replies, and gives the robot's error", async () => {
    const { link, events, remote } = wire();
    const asking = remote.ask({ cmd: "state" });
    const noise = ["", "rst:0x1 (POWERON)", "7", "{broken", '{"id":99,"ok":true}', '{"ok":false}'];
    for (const line of [...noise, '{"event":"done","id":1}']) link.onLine(line);
    link.onLine('\ufffd\ufffd{"id":1,"ok":false,"error":"state is missing"}\r');
    await assert.rejects(asking, /refused "state": state is missing/);
    assert.deepEqual(events, [{ event: "done", id: 1 }]);
  });

  it("goes on when the robot has dropped its replies", async () => {
    const { link, sent, remote } = wire();
    const [first, second, third] = ["a", "b", "c"].map((cmd) => remote.ask({ cmd }));
    link.onLine('{"event":"dropped","lines":2}');
    await Promise.all([assert.rejects(first, Silence), assert.rejects(second, Silence)]);
    assert.equal(sent.at(-1).cmd, "c");
    remote.close();
    assert.equal(await third, undefined);
  });

  it("counts a line as the firmware does, in bytes and in values", async () => {
    const padded = (length) => ({ cmd: "state", name: "灯" + "x".repeat(length) });
    const room = 2048 - fit(padded(0)).bytes;
    assert.deepEqual(fit(padded(room)), { bytes: 2048, excess: undefined });
    assert.match(fit(padded(room + 1)).excess, /2049 bytes/);
    const { sent, remote } = wire();
    await assert.rejects(remote.ask({ cmd: "play", colors: Array(401).fill(0) }), /400 values/);
    assert.deepEqual(sent, []);
  });
});

describe("the studio's emulator", () => {
  it("gives the bus load that its bytes amount to", () => {
    const emulator = new Emulator(loadBoard());
    emulator.send('{"cmd":"play","zone":"all","effect":"rainbow"}');
    emulator.advance(200);
    emulator.takeLoad();
    emulator.advance(1000);
    const { share, rate } = emulator.takeLoad();
    assert.ok(rate > 5000);
    assert.ok(Math.abs(share - (rate * 9) / 400_000) < 0.01, `${share} at ${rate} bytes a second`);
  });
});

describe("a command as TypeScript", () => {
  it("is the call of the robot that does the same", () => {
    const show = JSON.parse(readFileSync("examples/shows/greeting.json", "utf8"));
    show.fallback = { "left-eye": null };
    const request = { zone: 'a"b', effect: "gradient", colors: ["red", [1, 2, 3]] };
    for (const [command, expected] of [
      [{ cmd: "play", ...request }, ["play", request]],
      [{ cmd: "stop", zone: "all", fade: undefined }, ["stop", { zone: "all" }]],
      [{ cmd: "warn", name: "offline" }, ["warn", "offline"]],
      [{ cmd: "show", show }, ["show", show]],
      [{ cmd: "stop-show" }, ["stopShow"]],
      [{ cmd: "brightness", value: 0.5 }, ["brightness", 0.5]],
    ]) {
      let seen;
      const get =
        (_, name) =>
        (...args) =>
          (seen = [name, ...args]);
      const set = (_, name, value) => (seen = [name, value]);
      new Function("robot", typescriptOf(command))(new Proxy({}, { get, set }));
      assert.deepEqual(seen, expected);
    }
  });
});

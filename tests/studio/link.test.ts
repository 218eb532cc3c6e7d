import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "mocha";
import { loadBoard } from "../../hosts/node/files/index.js";
import { Emulator } from "../../hosts/web/link/emulator.js";
import { typescriptOf } from "../../hosts/web/panels/typescript.js";

describe("the studio's emulator", () => {
  it("gives the bus load that its bytes amount to", () => {
    const emulator = new Emulator({ board: loadBoard() });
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

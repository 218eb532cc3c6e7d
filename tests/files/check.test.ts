import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { mock } from "node:test";
import { after, before, describe, it } from "mocha";
import { checkCommand } from "../../hosts/node/check.js";
import { loadBoard, loadScenario, loadShow } from "../../hosts/node/files/index.js";
import { exampleBoard, smallBoard } from "../support/board-file.js";

const SHOW = { version: 1, name: "wink", steps: [{ zone: "eyes", effect: "solid" }] };

describe("files on disk", () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), "awlights-"))));
  after(() => rmSync(folder, { recursive: true }));

  function save(name, content) {
    const isData = typeof content === "object" && !Buffer.isBuffer(content);
    writeFileSync(join(folder, name), isData ? JSON.stringify(content, null, 2) : content);
    return join(folder, name);
  }

  const scenario = (...lines) => save("s", lines.map((line) => JSON.stringify(line)).join("\n"));

  function check(paths, options = {}) {
    const [log, error] = ["log", "error"].map((name) => mock.method(console, name, () => {}));
    const text = (method) => method.mock.calls.map((call) => call.arguments[0]).join("\n");
    try {
      const status = checkCommand(paths, options);
      const [out, err] = [log, error].map((one) => text(one).replaceAll(folder + sep, ""));
      return { status, out, err };
    } finally {
      mock.restoreAll();
    }
  }

  it("a board saved by Windows is the same board", () => {
    const text = `\ufeff// 机器人\n${JSON.stringify(exampleBoard("a2"), null, "\t")}`;
    const path = save("b", Buffer.from(text.replaceAll("\n", "\r\n"), "utf16le"));
    assert.deepEqual(loadBoard(path), loadBoard());
  });

  it("what cannot be read is named", () => {
    const refused = (path, message) =>
      assert.throws(() => loadBoard(path), { name: "InputError", message });
    refused(join(folder, "none"), /none: there is no such file/);
    refused(folder, /this is a folder/);
    refused(save("empty", ""), /empty: the file is empty/);
  });

  it("a show's zones count only with a board", () => {
    const path = save("show", SHOW);
    assert.deepEqual(loadShow(path), SHOW);
    const board = loadBoard(save("b", smallBoard()));
    assert.throws(() => loadShow(path, board), /show:6:7: steps\[0\].zone: unknown zone "eyes"/);
  });

  it("check tells the kinds apart by content, and lets each use the others", () => {
    const files = [
      scenario(
        { at: 0, cmd: "show", name: "wink" },
        { at: 10, cmd: "state", name: "calm" },
        { at: 20, cmd: "play", zone: "mouth", effect: "rainbow" },
        { at: 30, fault: "nack", address: "0x20", for: 10 },
        { at: 5e9, button: "mute", down: true },
      ),
      save("1", { ...SHOW, length: 100, next: "calm" }),
      save("2", { calm: SHOW }),
      save("3", exampleBoard("five-chips")),
    ];
    const { status, out, err } = check(files);
    assert.deepEqual([status, err], [0, ""]);
    assert.match(
      out,
      /^3: ok, board .* 6 chips, 155 LEDs, 7 zones\n2: ok, 1 state .*\n1: ok, show .*\ns: ok, scenario of 5/,
    );
  });

  it("check gives a board's mistakes by line and column, and goes on to the other files", () => {
    const bad = save("bad", '{\n "chips": [{ "kind": "AW9106", "address": 1 }],\n "lds": [{}]\n}');
    const { status, out, err } = check([bad, save("good", smallBoard()), save("show", SHOW)]);
    assert.equal(status, 2);
    assert.match(out, /^good: ok[^\n]*$/);
    assert.match(
      err,
      /^bad:2:32: chips\[0\].address: an AW9106 .*\nbad:3:2: unknown key "lds".*\nshow: not checked/,
    );
  });

  it("check reports what the firmware refuses at that moment, which run lets through", () => {
    const path = scenario(
      { at: 0, cmd: "play", zone: "base", effect: "progress", duration: 500 },
      { at: 900, cmd: "update", zone: "base", progress: 1 },
      { at: 100, cmd: "update", zone: "base", progress: 1 },
      { at: 200, cmd: "play", zone: "mouth", effect: "solid" },
      { at: 300, cmd: "state", name: "idel" },
    );
    assert.equal(loadScenario(path, loadBoard()).length, 5);
    const { status, err } = check([path]);
    assert.equal(status, 2);
    assert.match(err, /^s:2:1: .*\ns:4:1: unknown zone "mouth".*\ns:5:1: .*"idle".*\n.*--board/);
    const board = save("b", exampleBoard("five-chips"));
    assert.doesNotMatch(check([path], { board }).err, /mouth|--board/);
  });

  it("check knows the states that a show may lead to", () => {
    const { status, err } = check([save("show", { ...SHOW, length: 100, next: "idel" })]);
    assert.equal(status, 2);
    assert.match(err, /^show:11:3: .*did you mean "idle"/);
  });

  it("check says so when a file is none of its kinds", () => {
    const { status, err } = check([save("a", { x: 1 }), save("t", '{"us":0,"pin":"hwen"}')]);
    assert.equal(status, 2);
    assert.match(err, /^a: this is not a board .*\nt: this is a trace/);
  });
});

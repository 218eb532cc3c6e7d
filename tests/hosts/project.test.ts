import assert from "node:assert/strict";
import { cpSync, createWriteStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, it } from "mocha";
import { emulateProject, readJsonFile } from "../../hosts/node/index.js";
import { initCommand } from "../../hosts/node/project/init.js";
import { findProject } from "../../hosts/node/project/load.js";
import { loadSetup } from "../../hosts/node/setup.js";
import { serveStudio } from "../../hosts/node/studio.js";
import { execute, folderWith, ROOT, writeFiles } from "../support/command.js";

function edit(folder, name, from, to) {
  const text = readFileSync(join(folder, name), "utf8");
  assert.ok(text.includes(from), from);
  writeFiles(folder, { [name]: text.replace(from, to) });
}

/** The template, with one change. */
function projectWith(...change) {
  const folder = folderWith();
  cpSync(join(ROOT, "template"), folder, { recursive: true });
  if (change.length > 0) edit(folder, ...change);
  return { folder, module: join(folder, "lights.ts") };
}

const START = 'state: "searching",';

describe("a project", function () {
  this.timeout(60_000);

  it("starts in its state, and its logic and the UART both hear the events", async () => {
    const { module } = projectWith("board.json", "{", "// A comment.\n{");
    const { robot, emulated, lines } = await emulateProject(module);
    emulated.press("action", true);
    emulated.machine.run(500);
    assert.equal(robot.status().state, "searching");
    assert.equal(emulated.ledColors().filter((color) => color === 0x00ff00).length, 2);
    assert.deepEqual(lines, [{ event: "button", name: "action", pressed: true }]);
  });

  it("tells the line of what its effect or its logic throws later", async () => {
    const { folder, module } = projectWith("lights.ts", "fill(BLACK)", "nothing()");
    edit(folder, "lights.ts", '"lime"', '"slime"');
    const { emulated, lines } = await emulateProject(module);
    emulated.machine.run(100);
    emulated.press("action", true);
    emulated.machine.run(100);
    const errors = lines.filter(({ event }) => event === "error").map(({ error }) => error);
    assert.match(errors[0], /lights.ts:20:\d+: .*nothing/);
    assert.match(errors.at(-1), /lights.ts:34:\d+: .*slime/);
  });

  it("may name its own warning in its board", async () => {
    const own = 'warnings: { lost: states.searching }, start: (robot) => robot.state("idle"),';
    const { folder, module } = projectWith("lights.ts", START, own);
    edit(folder, "board.json", "{", '{ "watchdog": { "timeout": 1000, "warn": "lost" },');
    const { robot, emulated } = await emulateProject(module);
    emulated.machine.run(1500);
    assert.deepEqual([robot.status().state, robot.status().warnings], ["idle", ["lost"]]);
  });

  for (const [what, change, message] of [
    ["bad syntax", ["lights.ts", "pixels.fill(", "pixels.fill(,"], /lights.ts:\d+:\d+: Unexpected/],
    ["a bad effect", ["lights.ts", "min: 100", "min: 0"], /lights.ts:5:16: effect "beacon"/],
    ["a bad board", ["board.json", "AW20036", "AW2003"], /board.json:8:\d+: .*AW20036/],
    ["a bad state", ["states.json", '"beacon"', '"bacon"'], /states.json:6:\d+: .*"beacon"/],
    ["a bad show in code", ["lights.ts", START, "shows: { hi: {} },"], /ts:\d\d:12: shows.hi/],
    [
      "a bad start",
      ["lights.ts", START, 'start: (r) => r.state("x"),'],
      /ts:\d\d:\d+: unknown state/,
    ],
    ["a misspelt key", ["lights.ts", "effects:", "efects:"], /ts:\d\d:\d+: .*"effects"/],
    ["no export", ["lights.ts", "export default", ""], /lights.ts: .*export default/],
    ["Node's module", ["lights.ts", "import", 'import "node:fs"; import'], /ts:1:8: .*node:fs/],
  ]) {
    it(`tells the place of ${what}`, () =>
      assert.rejects(emulateProject(projectWith(...change).module), {
        name: "InputError",
        message,
      }));
  }

  it("is found from a folder inside it, but not from another package", () => {
    const files = { "package.json": { awlights: "a.ts" }, "b/c": "", "d/package.json": {} };
    const folder = folderWith(files);
    assert.match(findProject(join(folder, "b")), /test\w+\/a.ts$/);
    assert.equal(findProject(join(folder, "d")), undefined);
  });

  it("is never written over another's files", () => {
    const folder = folderWith({ "board.json": "mine" });
    assert.throws(() => initCommand(folder, { install: false }), /already has board.json/);
    assert.equal(readFileSync(join(folder, "board.json"), "utf8"), "mine");
  });

  it("starts again in a terminal when it is saved", async function () {
    // The terminal comes from util-linux's `script`.
    if (process.platform !== "linux") this.skip();
    const { folder, module } = projectWith();
    let [screen, saved] = ["", false];
    const input = (child) =>
      child.stdout.on("data", (text) => {
        screen = screen.slice(-100) + text;
        if (screen.includes("Renamed")) child.stdin.write("\x03");
        if (saved || !screen.includes("My robot")) return;
        saved = true;
        edit(folder, "board.json", "My robot", "Renamed");
      });
    const run = `node scripts/launch.js hosts/node/cli.ts run --seconds 30 --project ${module}`;
    const { stdout } = await execute("script", ["-qec", run, "/dev/null"], { input });
    assert.ok(stdout.includes("Renamed"));
  });

  it("goes on reading piped commands after such a save", async function () {
    if (process.platform !== "linux") this.skip();
    const { folder, module } = projectWith();
    const pipe = join(folder, "pipe");
    await execute("mkfifo", [pipe]);
    const commands = createWriteStream(pipe);
    const cues = [
      ["My robot", () => edit(folder, "board.json", "My robot", "Renamed")],
      ["Renamed", () => commands.write('{"id":"late-comer","cmd":"ping"}\n')],
      ["late-comer", () => commands.end()],
    ];
    let screen = "";
    const input = (child) =>
      child.stdout.on("data", (text) => {
        screen = screen.slice(-100) + text;
        if (cues.length > 0 && screen.includes(cues[0][0])) cues.shift()[1]();
        else if (cues.length === 0) child.stdin.write("\x03");
      });
    const run = `node scripts/launch.js hosts/node/cli.ts run --seconds 10 --project ${module} <${pipe}`;
    commands.on("error", () => undefined);
    await execute("script", ["-qec", run, "/dev/null"], { input });
    assert.deepEqual(cues, []);
  });

  it("is served to the studio again after a save, and outlasts a mistake", async () => {
    const { folder, module } = projectWith();
    const server = await serveStudio({ port: 0, project: module });
    const until = async (holds) => {
      for (let tries = 0; tries < 300; tries++, await sleep(100)) {
        const url = `http://127.0.0.1:${server.address().port}/project.json`;
        const news = await (await fetch(url)).json();
        if (holds(news)) return news;
      }
      assert.fail("no news came");
    };
    try {
      edit(folder, "states.json", "orange", "ornage");
      assert.equal((await until(({ error }) => /states.json:6/.test(error))).revision, 1);
      edit(folder, "states.json", "ornage", "pink");
      const { data } = await until(({ error }) => !error);
      assert.equal(data.states.searching.steps[0].color, "pink");
    } finally {
      server.close();
      server.closeAllConnections();
    }
  });
});

describe("files as people save them", () => {
  const fileWith = (content) => join(folderWith({ "a.json": content }), "a.json");

  it("are read with their comments", () => {
    assert.deepEqual(readJsonFile(fileWith('\ufeff// A robot.\n{ "a": [1,], }')), { a: [1] });
  });

  it("are refused beyond 4 MB", () => {
    const file = (size) => fileWith("1".padEnd(size));
    assert.equal(readJsonFile(file(4 * 2 ** 20)), 1);
    assert.throws(() => readJsonFile(file(4 * 2 ** 20 + 1)), /may have 4 MB/);
  }).timeout(60_000);

  it("are streamed, if a long trace, to the same end as when read whole", async () => {
    const lines = Array.from({ length: 4000 }, (_, i) =>
      JSON.stringify({ us: i * 1000, pin: "hwen", level: 1 - (i % 2) }).padEnd(300),
    );
    const replay = (text) =>
      execute("node", ["scripts/launch.js", "hosts/node/cli.ts", "replay", fileWith(text)]);
    const streamed = await replay(lines.join("\r\n"));
    assert.equal(streamed.stdout.match(/hwen/g).length, 4000);
    const forms = [
      `[\n${lines.join(",\n")}\n]`,
      `${"// A comment.\n".repeat(6000)}${lines.join(", # Another.\n")}`,
      `/*\n${lines.join("\n")}\n*/\n${lines.join("\n").replaceAll(",", ",\n  ")}`,
    ];
    for (const form of forms) assert.deepEqual(await replay(form), streamed);
  }).timeout(120_000);

  it("are refused by line, if a long trace has a mistake, in less memory than it would fill", async () => {
    const lines = Array.from({ length: 200_000 }, (_, us) => `{"us":${us},"pin":"hwen","level":1}`);
    const mistakes = [
      ['{"us":200000,"address":58,"write":[240,\n', /:20000[23]:\d+: /],
      ['{"us":5,"pin":"hwen","level":1}\n', /:200002:2: us goes back from 199999 to 5/],
    ];
    for (const [last, message] of mistakes) {
      const file = fileWith(`// A capture.\n${lines.join("\n")}\n${last}`);
      const node = ["--max-old-space-size=64", "--import", "tsx", "hosts/node/cli.ts"];
      const { status, stderr } = await execute("node", [...node, "replay", file]);
      assert.match(stderr, message);
      assert.equal(status, 2);
    }
  }).timeout(120_000);

  it("may name the schema of states", () => {
    assert.deepEqual(Object.keys(loadSetup({ states: "examples/states.json" }).states), [
      "docking",
    ]);
  });

  it("are told from states if they are one show", () => {
    assert.throws(() => loadSetup({ states: "examples/shows/party.json" }), /one show; .*--show/);
  });
});

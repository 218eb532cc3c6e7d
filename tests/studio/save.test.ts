import assert from "node:assert/strict";
import { once } from "node:events";
import {
  chmodSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterEach, beforeEach, describe, it } from "mocha";
import { serveStudio } from "../../hosts/node/studio.js";
import { folderWith, ROOT } from "../support/command.js";

const show = (color) => ({ version: 1, steps: [{ zone: "all", effect: "solid", color }] });
const file = (value) => JSON.stringify(value);

const MODULE = `import { defineProject } from "awlights";
import board from "../board.json";
import moods from "../data/moods.json";
import alarms from "../data/alarms.json";
import hello from "../data/hello.json";
import shared from "../../shared.json";
import packaged from "pack/states.json";
export default defineProject({ board, state: "own", warnings: alarms, shows: { greeting: hello },
  states: { ...moods, ...shared, ...packaged } });
`;

describe("the studio's server, in a project", () => {
  let server, folder, news, origin;
  const read = (path) => readFileSync(join(folder, "robot", path), "utf8");
  const everything = () =>
    readdirSync(folder, { recursive: true })
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => [path, readFileSync(join(folder, path), "utf8")]);

  beforeEach(async () => {
    folder = folderWith({
      "shared.json": file({ lent: show("teal") }),
      "robot/package.json": "{}",
      "robot/src/lights.ts": MODULE,
      "robot/board.json": readFileSync(join(ROOT, "boards/a2.json"), "utf8"),
      "robot/data/moods.json": file({ own: show("red") }),
      "robot/data/alarms.json": "{}",
      "robot/data/hello.json": file(show("gold")),
      "robot/data/unused.json": file({ other: show("pink") }),
      "robot/node_modules/pack/states.json": file({ bought: show("navy") }),
    });
    server = await serveStudio({ port: 0, project: join(folder, "robot/src/lights.ts") });
    origin = `http://127.0.0.1:${server.address().port}`;
    news = await (await fetch(`${origin}/project.json`)).json();
  });
  afterEach(() => server.close());

  /** Always to our own server, whatever the headers say. */
  async function put(changes, headers = { origin }, method = "PUT") {
    const path = "data/moods.json";
    const save = {
      project: news.id,
      path,
      base: news.files[0].text,
      text: file({ own: show("blue") }),
    };
    const body = typeof changes === "string" ? changes : file({ ...save, ...changes });
    const asking = request(`${origin}/save`, { method, headers, agent: false });
    const [response] = await once(asking.end(body), "response");
    return `${response.statusCode} ${await text(response)}`;
  }

  async function refuses(pattern, ...args) {
    const before = everything();
    assert.match(await put(...args), pattern);
    assert.deepEqual(everything(), before);
  }

  it("offers its own files of states, warnings and shows, and writes them as they come", async () => {
    assert.deepEqual(
      news.files.map(({ path, kind, name }) => [path, kind, name]),
      [
        ["data/moods.json", "state", undefined],
        ["data/alarms.json", "warning", undefined],
        ["data/hello.json", "show", "greeting"],
      ],
    );
    const path = join(folder, "robot/data/moods.json");
    chmodSync(path, 0o640);
    const typed = `// 灯\r\n${file({ own: show("blue") })}\r\n`;
    assert.match(await put({ text: typed }), /^200/);
    assert.equal(read("data/moods.json"), typed);
    assert.equal(statSync(path).mode & 0o777, 0o640);
    assert.equal(readdirSync(join(folder, "robot/data")).length, 4);
  });

  it("writes no other file", async () => {
    const others = [
      "board.json",
      "src/lights.ts",
      "package.json",
      "data/unused.json",
      "../shared.json",
      "node_modules/pack/states.json",
    ];
    for (const path of others) await refuses(/^403 .* holds none of/, { path, base: read(path) });
    for (const path of ["new.json", "data/../data/moods.json", join(folder, "shared.json"), ""]) {
      await refuses(/^403/, { path });
    }
    const path = join(folder, "robot/data/moods.json");
    rmSync(path);
    await refuses(/^410 data\/moods.json is no longer/, {});
    symlinkSync(join(folder, "shared.json"), path);
    await refuses(/^410/, { base: read("../shared.json") });
  });

  it("takes writes from its own page alone", async () => {
    const own = /^403 The studio takes writes only from its own page/;
    await refuses(own, {}, {});
    for (const other of ["null", "http://site.invalid", "http://127.0.0.1:1", `${origin}0`]) {
      await refuses(own, {}, { origin: other });
    }
    await refuses(own, {}, { origin, "sec-fetch-site": "same-site" });
    await refuses(/^403/, {}, { origin: "http://site.invalid", host: "site.invalid" });
    for (const method of ["POST", "OPTIONS"]) await refuses(/^405/, "", { origin }, method);
    await refuses(/^410 The studio no longer serves/, { project: "another" });
  });

  it("refuses what the robot would not start with, and says why", async () => {
    await refuses(/^422 data\/moods.json:1:\d+/, { text: '{"own":' });
    await refuses(/^422 .*one object of shows/, { text: "[]" });
    await refuses(/^422 .*would not start:\n.*did you mean "blue"/, {
      text: file({ own: show("bleu") }),
    });
    await refuses(/^422 .*would not start: .*"own"/, { text: file({ renamed: show("red") }) });
    await refuses(/^422 .*may have 4 MB/, { text: " ".repeat(5e6) });
    for (const body of ["{", "null", '{"path":1}']) await refuses(/^400/, body);
  });

  it("does not write over a change that the page has not seen", async () => {
    writeFileSync(join(folder, "robot/data/moods.json"), file({ own: show("lime") }));
    await refuses(/^409 .*has changed on disk/, {});
  });
});

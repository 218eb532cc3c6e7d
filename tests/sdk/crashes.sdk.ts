import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "mocha";
import { VERSION } from "../../modules/base/version.js";
import { mcsimCommand, sdkEnvironment, SIMULATOR, SYSTEM } from "../../hosts/node/sdk/sdk.js";
import { folderWith, jsonLines, ROOT, succeed, writeFiles } from "../support/command.js";
import { findProgram, needs } from "../support/needs.js";
import { runSimulator } from "./mcsim.js";

const READY = { event: "ready", version: VERSION, board: "A2" };

describe("on the SDK's own XS, in a release build", function () {
  this.timeout(3_600_000);
  let output, folder;
  const read = (name) => readFileSync(join(folder, name), "utf8");

  before(async function () {
    needs(this, "Linux with Xvfb", SYSTEM === "lin" && findProgram("Xvfb"));
    [output, folder] = [folderWith(), folderWith()];
    const include = join(ROOT, "tests/sdk/crashes/manifest.json");
    const app = writeFiles(join(output, "crashes"), {
      "manifest.json": { include, config: { folder } },
    });
    const flags = ["-m", "-p", SIMULATOR, "-t", "build", "-o", output];
    await succeed("mcconfig", [...flags, join(app, "manifest.json")], { env: sdkEnvironment() });
  });

  /** Boots until `isDone`, with the flash as the last boot left it. Returns the control UART's lines. */
  async function boot(files, isDone) {
    writeFiles(folder, { plan: "", commands: "", uart0: "", uart1: "", ...files });
    // mcsim itself may end when its machine aborts. What the firmware has written is the judge.
    await runSimulator(...mcsimCommand(output, "crashes"), isDone, 300).catch((error) => {
      if (!isDone()) throw error;
    });
    assert.ok(isDone(), read("uart1"));
    return jsonLines(read("uart1").replace(/[^\n]*$/, ""));
  }

  const BLANK = { crash: "", shaky: "" };

  for (const [plan, crash] of [
    ["exception", "unhandled exception: the user's timer threw"],
    ["slots", "memory full"],
    ["chunks", "memory full"],
  ]) {
    it(`the next ready and the console say "${crash}" (${plan})`, async () => {
      const [first] = await boot({ ...BLANK, plan }, () => read("crash").endsWith(crash));
      assert.deepEqual(first, READY);
      // A hook that needed memory would abort in its turn, and write again and again.
      assert.equal(read("crash").split("\n").length - 1, plan === "exception" ? 2 : 1);
      const [next] = await boot({}, () => read("uart1").includes("\n"));
      assert.deepEqual(next, { ...READY, crash });
      assert.equal(read("uart0"), `awlights: restarted after a crash: ${crash}\r\n`);
    });
  }

  it("a start that fails says why, on both", async () => {
    const [{ event, error }] = await boot({ ...BLANK, plan: "start" }, () => read("uart0") !== "");
    assert.equal(event, "error");
    assert.match(error, /^the start failed: unknown state "bot"; did you mean "boot"/);
    assert.equal(read("uart0"), `awlights: ${error}\r\n`);
  });

  it("replies hold nothing that lies in flash, and XS's text functions read lines rightly", async () => {
    const sound = [
      { cmd: "status" },
      { cmd: "list" },
      { cmd: "describe", effect: "palette" },
      { cmd: "watchdog", timeout: 60_000 },
    ].map((it) => `${JSON.stringify({ id: "é左😀", ...it })}\n`);
    const broken = ["c0af", "e080af", "eda080", "eda0bdedb880", "f4908080", "e4b8"].flatMap(
      (hex) => ['{"cmd":"ping","id":"', Buffer.from(hex, "hex"), '"}\n'],
    );
    const commands = Buffer.concat([...sound, ...broken].map((it) => Buffer.from(it)));
    const isDone = () => read("uart1").match(/"ok":(true|false).*\n/g)?.length === 10;
    const lines = await boot({ ...BLANK, commands: commands.toString("hex") }, isDone);
    const replies = lines.filter(({ event }) => !event);
    assert.deepEqual(
      replies.slice(0, 4).map(({ id, error }) => [id, error]),
      Array(4).fill(["é左😀", undefined]),
    );
    assert.ok(replies.slice(4).every(({ error }) => /not UTF-8|no JSON object/.test(error)));
  });
});

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "mocha";
import {
  execute,
  installTarball,
  jsonLines,
  ROOT,
  succeed,
  writeFiles,
} from "../support/command.js";
import { readManifest } from "../support/manifest.js";

const TSC = join(ROOT, "node_modules/typescript/bin/tsc");

const USER_CODE = `
import { DRIVERS, resolveBoard, Robot } from "awlights";
import a2 from "awlights/boards/a2.json" with { type: "json" };
import { AW20036 } from "awlights/drivers/aw20036";
import { AW20144 } from "awlights/drivers/aw20144";
import { AW9106 } from "awlights/drivers/aw9106";
import { AW9523B } from "awlights/drivers/aw9523b";
import { AW9818 } from "awlights/drivers/aw9818";
import { EmulatedBoard } from "awlights/emulator";
import schema from "awlights/schema/board.schema.json" with { type: "json" };

const board = resolveBoard(a2);
const emulated = new EmulatedBoard(board);
const robot = new Robot({ host: emulated.machine, drivers: DRIVERS, board });
robot.play({ zone: "chest", effect: "solid", color: "#ff0000" });
emulated.machine.run(100);
const color: number = emulated.ledColor(24);
const drivers = [AW20036, AW20144, AW9818, AW9523B, AW9106].map(({ name }) => name);
console.log(JSON.stringify({ color, drivers, schema: schema.type }));

// @ts-expect-error The types are real ones: a state's name is no number.
export const wrong = (): void => robot.state(1);
`;

describe("the tarball, installed in an empty folder", function () {
  this.timeout(600_000);
  let cwd;
  before(async () => (cwd = await installTarball()));

  it("compiles nothing, and brings no development package", () => {
    const { packages } = JSON.parse(readFileSync(join(cwd, "package-lock.json"), "utf8"));
    // These come ready built, and their scripts only check that.
    const scripted = Object.keys(packages).filter((name) => packages[name].hasInstallScript);
    assert.deepEqual(scripted, ["node_modules/@serialport/bindings-cpp", "node_modules/esbuild"]);
    assert.ok(!existsSync(join(cwd, scripted[0], "build")));
    assert.ok(!("node_modules/eslint" in packages));
  });

  it("runs with npx", async () => {
    const scenario = "node_modules/awlights/examples/scenarios/faults.jsonl";
    const args = ["--no", "--offline", "--", "awlights", "run", "--scenario", scenario];
    const { event, violations } = jsonLines((await succeed("npx", args, { cwd })).stdout).at(-1);
    assert.deepEqual({ event, violations }, { event: "end", violations: [] });
  });

  it("passes the test that the client's page begins with", async () => {
    const [, code] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/client.md"), "utf8"));
    writeFiles(cwd, { "lights.test.mjs": code });
    const { stdout } = await succeed(process.execPath, ["--test", "lights.test.mjs"], { cwd });
    assert.match(stdout, /pass 1/);
  });

  it("serves the studio", async () => {
    let page;
    const input = (child) =>
      child.stdout.on("data", (text) => {
        const [url] = /http:\/\/127\.0\.0\.1:\d+\S*/.exec(text) ?? [];
        if (url === undefined) return;
        page = fetch(url)
          .then((response) => response.text())
          .finally(() => child.kill());
      });
    const bin = join(cwd, "node_modules/.bin/awlights");
    const { stderr } = await execute(bin, ["studio", "--port", "0"], { cwd, input });
    assert.match((await page) ?? stderr, /<script/);
  });

  it("imports with types", async () => {
    const compilerOptions = { module: "nodenext", strict: true, resolveJsonModule: true };
    writeFiles(cwd, { "lights.ts": USER_CODE, "tsconfig.json": { compilerOptions } });
    await succeed(process.execPath, [TSC], { cwd });
    assert.deepEqual(jsonLines((await succeed(process.execPath, ["lights.js"], { cwd })).stdout), [
      {
        color: 0xff0000,
        drivers: ["AW20036", "AW20144", "AW9818", "AW9523B", "AW9106"],
        schema: "object",
      },
    ]);
  });

  it("holds every file of its manifests", () => {
    const names = (folder, file, platform) => [
      ...readManifest(join(folder, file), platform).modules.keys(),
    ];
    for (const file of ["manifest.json", "manifest-library.json"]) {
      for (const platform of ["esp32", "lin"]) {
        const packed = names(join(cwd, "node_modules/awlights"), file, platform);
        assert.deepEqual(packed, names(ROOT, file, platform));
      }
    }
  });
});

describe("the lock files", () => {
  it("name no registry", () => {
    for (const file of ["package-lock.json", "tools/xs/package-lock.json"]) {
      const { packages } = JSON.parse(readFileSync(file, "utf8"));
      assert.deepEqual(
        Object.keys(packages).filter((name) => packages[name].resolved),
        [],
      );
    }
  });
});

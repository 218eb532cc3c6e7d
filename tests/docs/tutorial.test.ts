import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "mocha";
import { execute, jsonLines, succeed } from "../support/command.js";
import { followTutorial, initProject, tutorialBlocks } from "../support/tutorial.js";

describe("the tutorial, from the tarball", function () {
  this.timeout(600_000);
  const [, checking, talking] = tutorialBlocks("sh");
  let cwd;
  const shell = (script) => succeed("sh", ["-ec", script], { cwd });
  before(async () => (cwd = await initProject()));

  it("begins with a project that passes its own checks, and has the manual", async () => {
    assert.match((await shell(checking)).stdout, /lights.ts: ok[^]*1 passing/);
    assert.ok(existsSync(join(cwd, "node_modules/awlights/docs/tutorial.md")));
  });

  it("ends with one that obeys, and is ready for the SDK", async () => {
    followTutorial(cwd);
    assert.match((await shell(checking)).stdout, /"Rover"[^]*1 passing/);
    const [reply, end] = jsonLines((await shell(talking)).stdout);
    assert.deepEqual([reply, end.violations], [{ id: 1, ok: true }, []]);
    for (const script of ["sim", "flash"]) {
      const { stderr } = await execute("npm", ["run", script], {
        cwd,
        env: { MODDABLE: undefined },
      });
      assert.match(stderr, /MODDABLE is not set/);
    }
  });
});

import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { serveStudio } from "../../hosts/node/studio.js";
import { folderWith, ROOT } from "../support/command.js";
import { eventually, named, says, shows, useStudio } from "./browser.js";
import { designerAt } from "./designer.js";

const moduleWith = (color) => `import { defineEffect, defineProject, rgb } from "awlights";
import board from "./board.json" with { type: "json" };
const mine = defineEffect({ name: "mine", description: "Mine.", options: {},
  draw: ({ pixels }) => void pixels.fill(${color}) });
export default defineProject({ board, effects: [mine], state: "own",
  states: { own: { version: 1, steps: [{ zone: "chest", effect: "mine" }] } } });
`;

describe("the studio, in a project", function () {
  this.timeout(120_000);
  const open = useStudio();
  let server;
  afterEach(() => server?.close());

  it("runs its code, follows a save, and shows a mistake with its line", async () => {
    const folder = folderWith({ "lights.ts": moduleWith("rgb(255, 0, 0)") });
    const project = join(folder, "lights.ts");
    cpSync(join(ROOT, "boards/a2.json"), join(folder, "board.json"));
    server = await serveStudio({ port: 0, project });
    const page = await open({ at: server });
    await shows(page, ["", "", "r", ""]);

    writeFileSync(project, moduleWith("rgb(0, 0, 255)"));
    await shows(page, ["", "", "b", ""]);
    await named(page, "tab", "Show").click();
    await page
      .locator("#show-text")
      .fill('{"version":1,"steps":[{"zone":"left-eye","effect":"mine"}]}');
    await named(page, "slider", "Scrub").fill("100");
    await shows(page, ["b", "", "b", ""]);
    await named(page, "button", "Stop").click();

    writeFileSync(project, readFileSync(project, "utf8").replace("[mine]", "[mine"));
    await says(page.locator("#notice-text"), /lights\.ts:\d+:\d+/);
    await shows(page, ["", "", "b", ""]);

    writeFileSync(project, moduleWith("(pixels as any).no.such"));
    await says(page.locator("#notice-text"), /lights\.ts:4: .*such/);
  });

  /** The project that `init` writes. */
  async function openTemplate(port = 0) {
    const folder = folderWith({});
    cpSync(join(ROOT, "template"), folder, { recursive: true });
    server = await serveStudio({ port, project: join(folder, "lights.ts") });
    const path = join(folder, "states.json");
    return { path, original: readFileSync(path, "utf8") };
  }

  async function recolor(page, color) {
    const { press, step } = designerAt(page);
    await press("Show", "tab");
    await press("beacon on all at 0 ms");
    await step("textbox", "color").fill(color);
  }

  it("saves to its states file, and runs what was saved", async () => {
    const { path, original } = await openTemplate();
    const page = await open({ at: server });
    await recolor(page, "blue");
    await page.reload();
    await says(page.locator("#drafts"), /^states.json \(unsaved\)$/);
    assert.equal(readFileSync(path, "utf8"), original);

    const { press } = designerAt(page);
    await press("Add…");
    await press("An empty state");
    await press("Save");
    await says(page.getByRole("alert"), /^states.json was not saved. "my-state" has no step yet/);
    await press("Add a step on all");
    await named(page, "button", "Save").press("Enter");
    await named(page, "button", "my-state").waitFor();
    await says(page.locator("#drafts"), /^states.json$/);
    await eventually(async () =>
      assert.equal(await page.evaluate("document.activeElement.id"), "save-show"),
    );
    const saved = readFileSync(path, "utf8");
    assert.ok(saved.startsWith(original.replace("orange", "blue").slice(0, -3)), saved);
    assert.deepEqual(JSON.parse(saved)["my-state"].steps, [{ zone: "all", effect: "comet" }]);
  });

  it("follows a change on disk, and loses neither side when both have changed", async () => {
    const { path, original } = await openTemplate();
    const page = await open({ at: server });
    const { press, text } = designerAt(page);
    const [green, gold, blue] = ["green", "gold", "blue"].map((it) =>
      original.replace("orange", it),
    );
    const change = async (to) => {
      writeFileSync(
        path,
        to.replace("searching", 'spare": {"version":1,"steps":[{"stop":"all"}]}, "searching'),
      );
      await named(page, "button", "spare").waitFor();
      writeFileSync(path, to);
      await named(page, "button", "spare").waitFor({ state: "detached" });
      await says(page.locator("#link"), /Emulator/);
    };
    await change(green);
    assert.equal(await text(), green);

    await recolor(page, "blue");
    await change(gold);
    await says(page.locator("#file-note"), /states.json has changed on disk/);
    assert.equal(await text(), blue);
    page.once("dialog", (dialog) => dialog.dismiss());
    await press("Save");
    page.once("dialog", (dialog) => dialog.accept());
    assert.equal(readFileSync(path, "utf8"), gold);
    await press("Save");
    await eventually(() => assert.equal(readFileSync(path, "utf8"), blue));
    await page.getByLabel("Open shows").selectOption({ label: "states.json (unsaved)" });
    assert.equal(await text(), gold);
  });

  it("keeps one project's unsaved work out of another that is served at its address", async () => {
    await openTemplate();
    const { port } = server.address();
    const page = await open({ at: server });
    await recolor(page, "blue");
    await page.goto("about:blank");
    server.close().closeAllConnections();
    const { original } = await openTemplate(port);
    await page.goto(`http://127.0.0.1:${port}`);
    await says(page.locator("#drafts"), /^states.json$/);
    assert.equal(await designerAt(page).text(), original);
  });
});

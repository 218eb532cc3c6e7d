import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, describe, it } from "mocha";
import { serveStudio } from "../../hosts/node/studio.js";
import { folderWith, ROOT } from "../support/command.js";
import { named, says, shows, useStudio } from "./browser.js";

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
  after(() => server?.close());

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
    await shows(page, ["b", "", "", ""]);
    await page.locator("#show-text").focus();

    writeFileSync(project, readFileSync(project, "utf8").replace("[mine]", "[mine"));
    await says(page.locator("#notice-text"), /lights\.ts:\d+:\d+/);
    await shows(page, ["", "", "b", ""]);

    writeFileSync(project, moduleWith("(pixels as any).no.such"));
    await says(page.locator("#notice-text"), /lights\.ts:4: .*such/);
  });
});

import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { STATES } from "../../modules/robot/shows/states.js";
import { WARNINGS } from "../../modules/robot/shows/warnings.js";
import { eventually, named, openFile, says, shows, useStudio } from "./browser.js";
import { designerAt } from "./designer.js";
import { StandInPort } from "./stand-in-port.js";

const FILE = `# The robot's moods.
{
\t"$schema": "./states.schema.json",
\t"wake": { "version": 1, "length": 500, "next": "watch", /* briefly */
\t\t"steps": [{ "zone": "all", "effect": "solid", "color": [0, 255, 0] }] },
\t// 守望
\t"watch": { "version": 1, "steps": [{ "zone": "chest", "effect": "solid", "color": "blue" },] },
}
`.replaceAll("\n", "\r\n");

describe("the studio's files", function () {
  this.timeout(120_000);
  const open = useStudio();

  it("starts from every built-in state and warning, whole", async () => {
    const page = await open();
    const { start, value } = designerAt(page);
    for (const [kind, all] of Object.entries({ state: STATES, warning: WARNINGS })) {
      for (const [name, show] of Object.entries(all)) {
        await start(`Start from the ${kind} ${name}`);
        await eventually(async () => assert.deepEqual(await value(), { name, ...show }));
        assert.equal(await page.getByLabel("Kind").inputValue(), kind);
        assert.equal(await page.locator(".clip:not(.wrong)").count(), show.steps.length);
      }
    }
  });

  it("opens a states file, changes only what is asked, and saves the rest as it was", async () => {
    const page = await open();
    const { press, step, download, value } = designerAt(page);
    const rename = async (to) => {
      await page.getByLabel("Name", { exact: true }).fill(to);
      await page.keyboard.press("Enter");
    };
    await press("Show", "tab");
    await openFile(page, "Open…", "moods.json", FILE);
    await says(page.locator("#pieces"), /^wakewatch$/);
    assert.equal(await download(), FILE);

    await page.getByLabel("In this file").selectOption("watch");
    await press("solid on chest at 0 ms");
    await step("textbox", "color").fill("red");
    await rename("WAKE");
    await says(page.getByRole("alert"), /The name stays "watch": the file has "WAKE" already/);
    await rename("guard");
    const changed = FILE.replace('"blue"', '"red"').replaceAll('"watch"', '"guard"');
    await page.reload();
    await eventually(async () => assert.equal(await page.locator("#pieces").inputValue(), "guard"));

    await press("Add…");
    await press("Start from the state thinking");
    await eventually(async () => assert.deepEqual((await value()).thinking, STATES.thinking));
    await press("Remove");
    assert.equal(await download(), changed);

    await page.getByLabel("In this file").selectOption("wake");
    await press("Keep on the robot");
    await says(page.locator("#keep-note"), /keeps 2 states\.$/);
    await says(page.locator("#showing"), /^guard$/);
    await shows(page, ["", "", "r", ""]);
  });

  it("opens a draft that the release before has left in the browser", async () => {
    const draft = { name: "old.json", text: '{"version":1,\r\n"steps":[]}', unsaved: true };
    const script = `localStorage["awlights.show.a.json"] = '{"name":"a.json","text":"{}"}';
      localStorage["awlights.show.old.json"] = ${JSON.stringify(JSON.stringify(draft))};
      localStorage["awlights.current"] = "old.json";`;
    const page = await open({ prepare: (page) => page.addInitScript(script) });
    const { press, download } = designerAt(page);
    await press("Show", "tab");
    assert.equal(await download(), draft.text);
  });

  describe("with a robot on a serial port", () => {
    async function connect(text) {
      const port = new StandInPort();
      const page = await open({ prepare: port.prepare });
      await named(page, "button", "Connect a robot").click();
      await says(page.locator("#link"), /Real robot/);
      await named(page, "tab", "Show").click();
      await openFile(page, "Open…", "moods.json", text);
      await says(page.locator("#drafts"), /moods/);
      const lights = (hues) => eventually(() => assert.deepEqual(port.hues, hues));
      return { port, page, lights, ...designerAt(page) };
    }
    const stateOf = (count) => ({
      version: 1,
      steps: Array.from({ length: count }, (_, at) => ({
        at,
        zone: "base",
        effect: "solid",
        color: "blue",
      })),
    });

    it("shows the scrubbed moment there, and leaves nothing behind", async () => {
      const { port, page, lights, press } = await connect(FILE);
      await named(page, "slider", "Scrub").fill("200");
      await lights(["g", "g", "g", "g"]);
      await press("Stop");
      await lights(["", "", "", ""]);
      await eventually(() => assert.deepEqual(port.rig.robot.status().layers, []));
      assert.deepEqual(port.rig.robot.definitions().definitions, []);
    });

    it("takes a state that is being tried off a robot that it leaves, and no backdrop outlasts the page", async () => {
      const { port, page, lights, press } = await connect(FILE);
      const layers = () => port.rig.robot.status().layers;
      await page.getByLabel("In this file").selectOption("watch");
      await press("Play");
      await lights(["", "", "b", ""]);
      await press("Disconnect");
      await says(page.locator("#link"), /Emulator/);
      await eventually(() => assert.deepEqual(layers(), []));

      await press("Connect a robot");
      await says(page.locator("#link"), /Real robot/);
      await press("Play");
      await eventually(() => assert.ok(layers().some(({ owner }) => owner === "play")));
      await page.close();
      port.rig.runUntil(port.rig.ms + 3100);
      assert.ok(layers().every(({ owner }) => owner !== "play"));
    });

    it("keeps a design that is longer than a line, and tells the room that is left", async () => {
      const file = { long: stateOf(80), short: stateOf(1) };
      const { port, page, lights, press } = await connect(JSON.stringify(file));
      await press("Start in it", "switch");
      await press("Keep the whole file");
      await says(page.locator("#keep-note"), /^The robot keeps 2 states, and starts in "long"/);
      const { room } = port.rig.robot.definitions();
      await says(page.locator("#room"), new RegExp(`${room} of 8000 bytes left`));
      assert.ok(port.commands.some(({ parts }) => parts > 1));
      await press("off");
      await lights(["", "", "", ""]);
      port.rig.restart();
      await port.run(1000);
      await lights(["", "", "", "b"]);
      assert.deepEqual(port.rig.robot.definition("state", "long"), file.long);

      await openFile(page, "Open…", "more.json", JSON.stringify({ more: stateOf(80) }));
      await says(page.locator("#pieces"), /more/);
      await press("Keep on the robot");
      await says(page.getByRole("alert"), /bytes/);
      assert.equal(await page.locator("#keep-note").textContent(), "");
      assert.equal(port.rig.robot.definitions().room, room);
    });
  });
});

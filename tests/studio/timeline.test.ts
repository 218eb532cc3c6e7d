import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "mocha";
import { named, openFile, says, shows, useStudio } from "./browser.js";

const TEXT = `{ "version": 1, "length": 4000, "steps": [
    // Mine.
    { "zone": "eyes", "effect": "solid" }
] }`;

describe("the studio's timeline", function () {
  this.timeout(120_000);
  const open = useStudio();

  it("adds, moves, stretches, deletes and undoes, and keeps the rest of the text", async () => {
    const page = await open();
    const text = () => page.locator("#show-text").inputValue();
    await named(page, "tab", "Show").click();
    await openFile(page, "Open…", "mine.json", TEXT);
    await named(page, "button", "solid on eyes at 0 ms").hover();
    const { x, y, width } = await page.locator(".clip").boundingBox();
    await page.mouse.down();
    await page.mouse.move(x + width * 0.75, y);
    await page.mouse.up();
    await page.keyboard.press("Shift+ArrowLeft");
    const moved = TEXT.replace('"solid"', '"solid", "at": 1000, "duration": 2900');
    assert.equal(await text(), moved);

    await named(page, "tab", "Effect").click();
    await named(page, "button", "Add to show").click();
    await named(page, "button", "comet on all at 0 ms").press("Delete");
    assert.equal(await text(), moved);
    for (let n = 0; n < 4; n++) await page.keyboard.press("Control+z");
    assert.equal(await text(), TEXT);
    for (let n = 0; n < 2; n++) await named(page, "button", "Redo").click();
    await page.reload();
    await named(page, "tab", "Show").click();
    await named(page, "button", "solid on eyes at 1000 ms for 2900 ms").waitFor();

    await page.getByText("Start from a state").click();
    await named(page, "button", "Start from listening").click();
    assert.match(await page.locator("#drafts").inputValue(), /^listening/);
    assert.equal(await page.locator(".clip").count(), JSON.parse(await text()).steps.length);
  });

  it("paints, edits, scrubs and keeps a two-step state", async () => {
    const page = await open();
    const press = (name, role = "button") => named(page, role, name).click();
    const pick = (name) => page.locator(".choice").getByText(name, { exact: true }).click();
    const steps = async () => JSON.parse(await page.locator("#show-text").inputValue()).steps;
    await press("Show", "tab");
    await openFile(
      page,
      "Open…",
      "a.json",
      '{"version":1,"steps":[{"zone":"chest","effect":"solid","color":"red"},{"at":1000,"zone":"chest","effect":"solid","color":"blue"}]}',
    );
    for (const [ms, hue] of [
      ["1500", "b"],
      ["500", "r"],
    ]) {
      await named(page, "slider", "Scrub").fill(ms);
      await shows(page, ["", "", hue, ""]);
    }
    await press("Keep on the robot");
    await says(
      page.locator("#keep-note"),
      /keeps the state "my-design". \d+ bytes are used, and 7\d{3} are left/,
    );
    await shows(page, ["", "", "b", ""]);
    await press("Faults", "tab");
    await press("Restart the robot");
    await says(page.locator("#events"), /ready/);
    await press("Show", "tab");

    await named(page, "button", "solid on chest at 0 ms").dblclick();
    await pick("frames");
    for (const name of ["Clear", "Pixel 2", "Pixel 3", "Pixel 4"]) await press(name);
    await press("Update the step");
    const [{ effect, frames, color }] = await steps();
    assert.deepEqual([effect, frames[0], color], ["frames", "250:.3a", undefined]);

    await openFile(page, "Open a board…", "face.json", readFileSync("boards/face.json"));
    await press("Effect", "tab");
    await pick("eyes");
    await pick("eye");
    await page.locator(".gaze").click({ position: { x: 132, y: 50 } });
    await press("Add to show");
    assert.equal((await steps())[2].gazeX, 1);

    const board = JSON.parse(readFileSync("boards/a2.json", "utf8"));
    board.buttons = [{ name: "nose", gpio: 4, onPress: { cmd: "state", name: "thinking" } }];
    await openFile(page, "Open a board…", "nose.json", JSON.stringify(board));
    await named(page, "button", "nose").click({ delay: 300 });
    await says(page.locator("#showing"), /^thinking/);
  });
});

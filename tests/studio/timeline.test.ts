import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { named, openFile, useStudio } from "./browser.js";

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

    await named(page, "combobox", "Start from a state").selectOption("listening");
    assert.match(await page.locator("#drafts").inputValue(), /^listening/);
    assert.equal(await page.locator(".clip").count(), JSON.parse(await text()).steps.length);
  });
});

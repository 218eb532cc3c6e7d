import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { loadBoard } from "../../hosts/node/files/index.js";
import { serveStudio } from "../../hosts/node/studio.js";
import { eventually, litPixels, named, openFile, says, shows, useStudio } from "./browser.js";
import { designerAt } from "./designer.js";

const TEXT = `{ "version": 1, "length": 4000, "steps": [
    // Mine.
    { "zone": "eyes", "effect": "solid" }
] }`;

const RED_THEN_BLUE = `{ "version": 1, "steps": [
  { "zone": "chest", "effect": "solid", "color": "red" },
  { "at": 1000, "zone": "chest", "effect": "solid", "color": "blue" } ] }`;

describe("the studio's timeline", function () {
  this.timeout(120_000);
  const open = useStudio();

  async function openText(text, options) {
    const page = await open(options);
    await named(page, "tab", "Show").click();
    await openFile(page, "Open…", "mine.json", text);
    await says(page.locator("#drafts"), /mine/);
    return { page, ...designerAt(page) };
  }

  for (const [file, stroke] of [
    ["boards/a2.json", [1, 2]],
    ["boards/face.json", [19, 20, 21, 22, 23]],
  ]) {
    it(`makes a two-step state by mouse alone, which plays after a restart, on ${file}`, async () => {
      const board = loadBoard(file);
      const at = await serveStudio({ port: 0, board: file });
      const page = await open({ at }).finally(() => at.close());
      const { press, start, step, drag, pixelsFor, value } = designerAt(page);
      await start("An empty state");
      await press("Effect", "tab");
      for (const name of ["chest", "pixels"]) await press(name, "radio");
      await press("red", "radio");
      await press("Fill");
      await press("Add as a step");

      await press("Effect", "tab");
      await press("frames", "radio");
      await press("Stop");
      await press("Show", "tab");
      await press("Add a step on eyes");
      await drag(named(page, "button", "frames on eyes at 0 ms"), [await pixelsFor(500), 0]);
      await step("button", "Start over").click();
      const pixel = (index) => step("button", `Pixel ${stroke.at(index) + 1}`);
      await drag(pixel(0), pixel(-1));
      const painted = [stroke, stroke, [...Array(12).keys()]];
      const plays = () =>
        eventually(async () =>
          assert.deepEqual((await litPixels(page, board)).slice(0, 3), painted),
        );
      await plays();
      assert.deepEqual(
        (await value()).steps.map(({ at, zone, effect }) => [at, zone, effect]),
        [
          [undefined, "chest", "pixels"],
          [500, "eyes", "frames"],
        ],
      );

      await says(page.locator("#room"), /8000 of 8000 bytes left/);
      await press("Keep on the robot");
      await says(page.locator("#keep-note"), /keeps the state "my-state", and starts in/);
      await says(page.locator("#room"), /7\d{3} of 8000 bytes left/);
      await press("off");
      await shows(
        page,
        board.zones.map(() => ""),
        board,
      );
      await press("Restart");
      await says(page.locator("#states [aria-pressed=true]"), /^my-state$/);
      await says(page.locator("#showing"), /^my-state$/);
      await plays();

      await press("Forget the state my-state");
      await says(page.locator("#room"), /8000 of 8000 bytes left$/m);
      await press("Restart");
      await says(page.locator("#showing"), /^(boot|idle)$/);
      assert.equal(await named(page, "button", "my-state").count(), 0);
    });
  }

  it("moves, stretches, copies and deletes by mouse, and undoes each", async () => {
    const { page, press, drag, pixelsFor, text } = await openText(TEXT);
    const bar = page.locator(".clip");
    await drag(bar, [await pixelsFor(1000), 0]);
    await drag(bar.locator(".grip"), [await pixelsFor(-500), 0]);
    const { y } = await bar.boundingBox();
    await drag(bar, [0, (await page.locator("[data-zone=chest]").boundingBox()).y - y]);
    const moved = TEXT.replace('"eyes"', '"chest"').replace(
      '"solid"',
      '"solid", "at": 1000, "duration": 2500',
    );
    assert.equal(await text(), moved);

    await press("Duplicate");
    assert.equal(await bar.count(), 2);
    await press("Delete");
    assert.equal(await text(), moved);
    for (let n = 0; n < 5; n++) await press("Undo");
    assert.equal(await text(), TEXT);
    for (let n = 0; n < 3; n++) await press("Redo");
    await page.reload();
    await named(page, "button", "solid on chest at 1000 ms for 2500 ms").waitFor();
    assert.equal(await text(), moved);
  });

  it("is worked by keyboard alone, in a window of 360 px", async () => {
    const page = await open({ viewport: { width: 360, height: 640 } });
    const { value } = designerAt(page);
    const keys = async (...all) => {
      for (const key of all) await page.keyboard.press(key);
    };
    const tabTo = async (locator, key = "Tab") => {
      for (let presses = 0; presses < 60; presses++) {
        if (await locator.evaluate((it) => it === document.activeElement)) return;
        await keys(key);
      }
      assert.fail(`${key} does not reach ${locator}`);
    };
    const hit = async (name, key) => {
      await tabTo(named(page, "button", name), key);
      await keys("Enter");
    };
    await tabTo(named(page, "tab", "Effect"));
    await keys("ArrowRight");
    await hit("New…");
    await hit("An empty warning");
    await hit("Add a step on all");
    await keys("ArrowDown", "ArrowRight", "ArrowRight", "Shift+ArrowLeft", "Enter", "Tab");
    await page.keyboard.type("frames");
    await hit("Start over");
    await tabTo(named(page, "button", "Pixel 1"), "Shift+Tab");
    await keys(
      "Space",
      "ArrowLeft",
      "Space",
      "ArrowLeft",
      "Space",
      "Control+z",
      "ArrowLeft",
      "Space",
    );
    assert.deepEqual((await value()).steps, [
      { zone: "eyes", effect: "frames", at: 200, duration: 1700, frames: ["250:a8.a.a"] },
    ]);
    assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= 360);

    await hit("Keep on the robot");
    await says(page.locator("#warnings [aria-pressed=true]"), /^my-warning$/);
    await hit("Forget the warning my-warning");
    await says(page.locator("#keep-note"), /is forgotten/);
    await tabTo(page.locator(".clip"), "Shift+Tab");
    await keys("Delete");
    assert.deepEqual((await value()).steps, []);
    assert.equal(await page.evaluate("document.activeElement.ariaLabel"), "Add a step on all");
  });

  it("scrubs, with the caption and the current of that moment, and loops", async () => {
    const { page, press } = await openText(RED_THEN_BLUE);
    for (const [ms, hue] of [
      [1500, "b"],
      [500, "r"],
    ]) {
      await named(page, "slider", "Scrub").fill(String(ms));
      await shows(page, ["", "", hue, ""]);
      await says(page.locator("#showing"), new RegExp(`^mine at ${ms / 1000}0 s$`));
      await says(page.locator("#current b"), /^[1-9]\d$/);
    }
    await press("emergency-stop");
    await shows(page, ["r", "r", "r", "r"]);
    await press("emergency-stop");

    await press("speaking");
    await page.getByLabel("Kind").selectOption("state");
    await press("Loop");
    for (const hue of "brbr") await shows(page, ["", "", hue, ""]);
    await press("Stop");
    await says(page.locator("#showing"), /^speaking$/);
  });

  it("has a control for every key of the format, and follows the JSON", async () => {
    const { page, press, step, setting, value } = await openText(RED_THEN_BLUE);
    await page.getByText("Length, loop and what follows").click();
    await setting("combobox", "loop").selectOption("for ever");
    assert.equal(await setting("spinbutton", "length ms").inputValue(), "2000");
    await setting("combobox", "next").selectOption("the mood before");
    assert.equal(await setting("combobox", "loop").inputValue(), "once");
    await setting("combobox", "loop").selectOption("3 times");
    await setting("slider", "fade").fill("300");
    await setting("slider", "priority").fill("20");
    await setting("textbox", "description").fill("Two colours.");
    await setting("combobox", "without chest").selectOption("use all");
    await page.getByLabel("Name", { exact: true }).fill("duet");

    await press("solid on chest at 0 ms");
    await page.getByText("Fade and layering").click();
    await step("combobox", "effect").selectOption("blink");
    await step("slider", "duration").fill("900");
    await step("slider", "repeat").fill("2");
    await step("slider", "fade").fill("0");
    await step("slider", "priority").fill("3");
    await step("slider", "opacity").fill("0.5");
    await step("combobox", "blend").selectOption("lighten");
    await step("combobox", "matrix").selectOption("not on a matrix");
    for (const name of ["hold", "keep", "hardware"]) await step("switch", name).click();
    await press("solid on chest at 1000 ms");
    await step("combobox", "effect").selectOption("(stop the zone)");
    await step("combobox", "priority").selectOption("3");
    const layering = { priority: 3, opacity: 0.5, blend: "lighten", hold: true, keep: true };
    const blink = { zone: "chest", effect: "blink", color: "red", repeat: 2, fade: 0 };
    assert.deepEqual(await value(), {
      ...{ version: 1, name: "duet", description: "Two colours.", length: 2000, loop: 3 },
      ...{ next: "previous", fade: 300, priority: 20, fallback: { chest: "all" } },
      steps: [
        { ...blink, ...layering, hardware: true, matrix: false },
        { at: 1000, stop: "chest", priority: 3 },
      ],
    });
    assert.equal(await page.locator("#problems li").count(), 0);

    await page.locator("#show-text").fill(RED_THEN_BLUE.replace("1000", "1200"));
    assert.equal(await step("spinbutton", "at ms").inputValue(), "1200");
    assert.equal(await step("textbox", "color").inputValue(), "blue");
    assert.equal(await setting("combobox", "next").inputValue(), "none");
  });

  it("repeats an effect whose period follows from its options, and none that has no period", async () => {
    const { page, press, step, value } = await openText(
      '{"version":1,"steps":[{"zone":"all","effect":"frames","frames":["300:a","b"],"repeat":2}]}',
    );
    await press("frames on all at 0 ms for 1200 ms");
    assert.equal(await page.locator("#problems li").count(), 0);
    await step("combobox", "effect").selectOption("gradient");
    assert.deepEqual((await value()).steps, [{ zone: "all", effect: "gradient" }]);
    assert.equal(await page.locator("#step [data-option=repeat]").count(), 0);
  });

  it("marks a step that this robot would refuse, and mends it without the JSON", async () => {
    const wrong = RED_THEN_BLUE.replace('"chest"', '"tail"').replace('"blue"', '"bleu"');
    const { page, press, step, text } = await openText(wrong);
    assert.equal(await page.locator(".clip.wrong").count(), 2);
    await press("Keep on the robot");
    await says(page.getByRole("alert"), /^Nothing was sent. "mine" has a mistake: unknown zone/);
    await press("solid on tail at 0 ms");
    await step("combobox", "zone").selectOption("chest");
    await press("solid on chest at 1000 ms");
    await says(page.locator("#step"), /did you mean "blue"/);
    await step("textbox", "color").fill("blue");
    assert.equal(await text(), RED_THEN_BLUE);
    assert.equal(await page.locator(".clip.wrong").count(), 0);
  });

  it("drags the gaze, and keeps what is painted under Effect through an undo and a reload", async () => {
    const page = await open();
    const { press, drag } = designerAt(page);
    await press("eye", "radio");
    await drag(page.locator("#options .gaze"), [100, 0]);
    assert.equal(await named(page, "spinbutton", "gazeX").inputValue(), "1");
    await says(page.locator("#json"), /"effect":"eye","gazeX":1}$/);

    await press("frames", "radio");
    await press("Start over");
    await press("Colour 3", "radio");
    await drag(named(page, "button", "Pixel 1"), named(page, "button", "Pixel 2"));
    await drag(named(page, "button", "Pixel 6"), named(page, "button", "Pixel 7"));
    await press("Undo");
    await page.reload();
    await says(page.locator("#json"), /"effect":"frames","frames":\["250:cc"\]}$/);
    await press("Remove a colour");
    await says(page.locator("#json"), /"frames":\["250:\.\."\],"palette":\["white","#20c0ff"\]/);
    await says(page.locator("#showing"), /frames/);
  });
});

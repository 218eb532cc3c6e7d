import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "mocha";
import { loadBoard } from "../../hosts/node/files/index.js";
import { serveStudio } from "../../hosts/node/studio.js";
import { FAULTS } from "../../modules/emulator/index.js";
import { EFFECTS } from "../../modules/effects/index.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { defineEffect } from "../../modules/index.js";
import { smallBoard } from "../support/board-file.js";
import { eventually, named, openFile, says, shows, useStudio } from "./browser.js";
import { StandInPort } from "./stand-in-port.js";

const MARKUP = "<img src=x onerror=alert(1)>";

function solid(zone, color) {
  return { zone, effect: "solid", color };
}

function showText(...steps) {
  return JSON.stringify({ version: 1, steps }, null, 2);
}

/** Too many bytes for a line. */
const LONG_SHOW = showText(...Array(50).fill(solid("chest", "magenta")));

async function playSolid(page, zone, color) {
  await named(page, "radio", zone).click();
  await named(page, "radio", "solid").click();
  await named(page, "textbox", "color").fill(color);
}

describe("the studio page", () => {
  const open = useStudio();

  describe("on the emulator", () => {
    it("lights what the controls ask, and gives the command to copy", async () => {
      const page = await open();
      await shows(page, ["", "", "", ""]);
      await playSolid(page, "eyes", "red");
      await shows(page, ["r", "r", "", ""]);

      const copied = {
        json: '{"cmd":"play","zone":"eyes","effect":"solid","color":"red"}',
        typescript: 'robot.play({ zone: "eyes", effect: "solid", color: "red" });',
      };
      for (const [form, text] of Object.entries(copied)) {
        await page.locator(`#copy-${form}`).click();
        await says(page.locator(`#copy-${form}`), /Copied/);
        assert.equal(await page.evaluate(() => navigator.clipboard.readText()), text);
      }

      await named(page, "textbox", "color").fill("bleu");
      await says(page.locator("#options"), /did you mean "blue"/);
      assert.equal(await page.locator("#json").textContent(), copied.json);
      await shows(page, ["r", "r", "", ""]);

      await named(page, "slider", "Brightness").fill("0");
      await shows(page, ["", "", "", ""]);
      await named(page, "slider", "Brightness").fill("1");
      await shows(page, ["r", "r", "", ""]);
      await named(page, "button", "Stop").click();
      await shows(page, ["", "", "", ""]);
    });

    it("plays every effect, with a labelled control for each option", async () => {
      const page = await open();
      const labels = await page.locator("#effects input").evaluateAll((radios) =>
        radios.map((radio) => {
          radio.click();
          const all = [...document.querySelectorAll("#options label:not(.choice)")];
          return all.map((label) => label.control && label.firstChild.textContent);
        }),
      );
      assert.deepEqual(
        labels,
        EFFECTS.map(({ options }) => Object.keys(options)),
      );
      await named(page, "radio", "gradient").click();
      await page.getByLabel("colors 1").fill("#00ff00");
      await named(page, "button", "Remove a colour").click();
      await shows(page, ["g", "g", "g", "g"]);
      assert.equal(await page.getByRole("alert").textContent(), "");
    });

    it("starts alive, and measures current, bus load and frame rate", async () => {
      const page = await open({ reducedMotion: "no-preference" });
      const reads = (id, low, high) =>
        eventually(async () => {
          const value = Number(await page.locator(`#${id} b`).textContent());
          assert.ok(value >= low && value <= high, `${id} is ${value}`);
        });
      await says(page.locator("#states [aria-pressed=true]"), /^listening$/);
      await Promise.all([reads("current", 20, 500), reads("load", 5, 60), reads("rate", 45, 55)]);
      await says(page.locator("#traffic"), /0x38 chestwrite .*FADE\d+=0x/);

      await playSolid(page, "all", "black");
      await Promise.all([reads("current", 0, 0), reads("load", 0, 1), reads("rate", 0, 0)]);
      await named(page, "button", "emergency-stop").click();
      await shows(page, ["r", "r", "r", "r"]);
    });

    it("gives a chip a fault, which the firmware reports and heals", async () => {
      const page = await open();
      await playSolid(page, "all", "blue");
      await named(page, "tab", "Faults").click();
      const offered = await page.locator("#faults button:enabled").allTextContents();
      assert.deepEqual(
        offered.map((text) => text.split(" ")[0]),
        FAULTS,
      );
      await page.getByRole("radio", { name: /^chest/ }).click();
      await page.getByLabel("Lasts").selectOption("300");
      await shows(page, ["b", "b", "b", "b"]);
      await page.getByRole("button", { name: /^undervoltage/ }).click();
      await says(page.locator("#events"), /recoveredchest.*faultchest · undervoltage/);
      await shows(page, ["b", "b", "b", "b"]);
    });

    it("works by keyboard alone in a window of 360 px", async () => {
      const page = await open({ viewport: { width: 360, height: 640 } });
      const { keyboard } = page;
      const tabTo = async (selector) => {
        for (let presses = 0; presses < 40; presses++) {
          await keyboard.press("Tab");
          if (await page.evaluate((it) => document.activeElement.matches(it), selector)) return;
        }
        assert.fail(`Tab does not reach ${selector}`);
      };
      await tabTo("#effects input");
      const { top, ring } = await page.evaluate(() => ({
        top: document.activeElement.getBoundingClientRect().top,
        ring: getComputedStyle(document.activeElement.parentElement).outlineStyle,
      }));
      const stage = await page.locator(".stage").boundingBox();
      assert.equal(ring, "solid");
      assert.ok(stage.y >= 0 && top >= stage.y + stage.height, "the robot and the focus both show");

      const steps = EFFECTS.findIndex(({ name }) => name === "comet");
      for (let i = 0; i < steps; i++) await keyboard.press("ArrowLeft");
      await tabTo("#options [type=text]");
      await keyboard.insertText("lime");
      await shows(page, ["g", "g", "g", "g"]);

      await named(page, "tab", "Effect").focus();
      for (const panel of ["show", "faults", "effect"]) {
        await keyboard.press("ArrowRight");
        assert.ok(await page.locator(`#${panel}-panel`).isVisible());
        assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= 360);
      }
    });
  });

  describe("with the user's board", () => {
    it("takes one from --board or from a file, and keeps it when a file is bad", async () => {
      const server = await serveStudio({ port: 0, board: "boards/five-chips.json" });
      try {
        const page = await open({ at: server });
        await playSolid(page, "chest", "red");
        const lit = ["", "", "", "", "", "r", ""];
        await shows(page, lit, loadBoard("boards/five-chips.json"));

        const bad = JSON.stringify(smallBoard(), null, 1).replace("AW20036", "AW20063");
        await openFile(page, "Open a board…", `${MARKUP}.json`, bad);
        await says(page.getByRole("alert"), /^<img .*>\.json:5:4: .*did you mean "AW20036"/);
        await shows(page, lit, loadBoard("boards/five-chips.json"));

        await openFile(page, "Open a board…", "hello.json", showText(solid("all", "red")));
        await says(page.getByRole("alert"), /^hello.json: this is a show/);

        const board = smallBoard({ name: MARKUP });
        const utf16 = Buffer.from(`\ufeff${JSON.stringify(board)}`, "utf16le");
        await openFile(page, "Open a board…", "mine.json", utf16);
        await says(page.locator("#board-name"), /^<img src=x/);
        await playSolid(page, "all", "lime");
        await shows(page, ["g"], resolveBoard(board));
        assert.equal(await page.locator("img").count(), 1);
      } finally {
        server.close();
      }
    });
  });

  it("presses the board's buttons", async () => {
    const page = await open();
    const board = JSON.parse(readFileSync("boards/a2.json", "utf8"));
    board.buttons = [{ name: "nose", gpio: 4, onPress: { cmd: "state", name: "thinking" } }];
    await openFile(page, "Open a board…", "nose.json", JSON.stringify(board));
    await named(page, "button", "nose").click({ delay: 300 });
    await says(page.locator("#showing"), /^thinking/);
  });

  describe("in the show editor", () => {
    async function openEditor(options) {
      const page = await open(options);
      await named(page, "tab", "Show").click();
      return { page, text: page.getByLabel("The show, as JSON") };
    }

    it("marks mistakes in place, and plays a sound show of any length", async () => {
      const { page, text } = await openEditor();
      assert.equal(await page.locator("#problems li").count(), 0);
      const wrong = showText(solid("eyes", "red"), solid("bass", "blue"));
      await text.fill(wrong);
      await says(page.locator("#problems"), /^10:7.*unknown zone "bass"; did you mean "base"\?$/);
      const mark = page.locator("#show-lines > :nth-child(10) mark");
      assert.equal(await mark.textContent(), '"zone": "bass"');
      await named(page, "button", "Play").click();
      assert.equal(await text.evaluate((it) => it.selectionStart), wrong.indexOf('"zone": "bass'));

      await text.fill(wrong.replace("bass", "base"));
      await text.press("Control+Enter");
      await shows(page, ["r", "r", "", "b"]);

      await text.fill(LONG_SHOW);
      await says(page.locator("#show-note"), /too long for the UART: .* \d+ bytes.* takes 2048/);
      await named(page, "button", "Play").click();
      await shows(page, ["", "", "rb", ""]);
      await named(page, "button", "Stop").click();
      await shows(page, ["", "", "", ""]);
    });

    it("loses no text to another file, a reload or a slip, and saves it as typed", async () => {
      const { page, text } = await openEditor();
      const typed = `// ${MARKUP}\n{ "unfinished`;
      const other = showText(solid("all", "red"));
      await text.fill(typed);
      await openFile(page, "Open…", "show.json", other);
      await eventually(async () => assert.equal(await text.inputValue(), other));

      await page.reload();
      await says(page.locator("#link"), /Emulator/);
      await named(page, "tab", "Show").click();
      assert.equal(await text.inputValue(), other);
      await page.getByLabel("Open shows").selectOption({ label: "show.json (unsaved)" });
      page.once("dialog", (dialog) => dialog.dismiss());
      await named(page, "button", "Close").click();
      assert.equal(await text.inputValue(), typed);
      assert.equal(await page.locator("img").count(), 1);

      const saving = page.waitForEvent("download");
      await named(page, "button", "Save").click();
      const download = await saving;
      assert.equal(download.suggestedFilename(), "show.json");
      assert.equal(readFileSync(await download.path(), "utf8"), typed);
      await named(page, "button", "Close").click();
      assert.deepEqual(await page.locator("#drafts option").allTextContents(), ["show-2.json"]);
    });

    it("says so in a browser that has no storage or no Web Serial", async () => {
      const script = `delete Navigator.prototype.serial;
        Storage.prototype.setItem = () => { throw new Error("full"); };`;
      const { page, text } = await openEditor({ prepare: (page) => page.addInitScript(script) });
      await text.fill("{}");
      await says(page.locator("#file-note"), /will not store your changes/);
      assert.ok(await page.getByText("To drive a real robot").isVisible());
      assert.equal(await named(page, "button", "Connect a robot").count(), 0);
    });
  });

  describe("over Web Serial", () => {
    async function connect(port) {
      const page = await open({ prepare: port.prepare });
      await named(page, "button", "Connect a robot").click();
      await says(page.locator("#link"), /Real robot/);
      return page;
    }

    it("drives the robot with the same controls, built from what it declares", async () => {
      const lamp = defineEffect({
        name: "灯",
        description: MARKUP,
        options: {
          tone: { kind: "choice", default: "red", choices: ["red", "blue"], description: "Hue." },
        },
        color: (_time, { tone }) => (tone === "red" ? 1020 << 20 : 1020),
      });
      const states = { [MARKUP]: JSON.parse(showText(solid("all", "lime"))) };
      const port = new StandInPort({ effects: [lamp], states });
      const page = await connect(port);
      const lights = (hues) => eventually(() => assert.deepEqual(port.hues, hues));
      assert.equal(await page.evaluate("port.baudRate"), 115_200);

      await named(page, "button", MARKUP).click();
      await lights(["g", "g", "g", "g"]);
      await playSolid(page, "chest", "red");
      await lights(["g", "g", "r", "g"]);
      // The preview knows the built-in effects, and not the robot's own state.
      await shows(page, ["", "", "r", ""]);
      await named(page, "radio", "灯").click();
      await named(page, "combobox", "tone").selectOption("blue");
      await lights(["g", "g", "b", "g"]);
      await says(
        page.locator("#current b"),
        new RegExp(`^${port.rig.robot.status().current.toFixed(0)}$`),
      );
      assert.equal(await page.locator("img").count(), 1);

      await named(page, "tab", "Show").click();
      await page.getByLabel("The show, as JSON").fill(LONG_SHOW);
      await named(page, "button", "Play").click();
      await says(page.getByRole("alert"), /too long for the UART/);
      await page.getByLabel("The show, as JSON").fill(showText({ zone: "base", effect: "灯" }));
      await named(page, "button", "Play").click();
      await lights(["g", "g", "b", "r"]);
      assert.equal(port.commands.filter(({ cmd }) => cmd === "show").length, 1);
      await named(page, "slider", "Scrub").fill("100");
      await says(page.getByRole("alert"), /cannot hold a moment.*\n.*unknown effect "灯"/);
      await named(page, "button", "Play").click();
      await lights(["g", "g", "b", "r"]);

      await named(page, "tab", "Faults").click();
      assert.equal(await page.locator("#faults button:enabled").count(), 0);
      port.rig.emulated.fault({ fault: "overheat", address: 0x39 });
      await port.run(2000);
      await says(page.locator("#events"), /faultbase · overheat/);

      await named(page, "button", "Disconnect").click();
      await says(page.locator("#link"), /Emulator/);
      await eventually(async () => assert.equal(await page.evaluate("port.writable"), null));
    });

    it("sends a slow robot only the end of a slider's drag, and survives a bad line", async () => {
      const port = new StandInPort();
      const page = await connect(port);
      await page.evaluate('port.fail("FramingError")');
      port.hold();
      port.commands.length = 0;
      await named(page, "slider", "Brightness").evaluate((slider) => {
        for (let percent = 99; percent >= 25; percent--) {
          slider.value = percent / 100;
          slider.dispatchEvent(new Event("input"));
        }
      });
      await port.release();
      await eventually(() => assert.equal(port.rig.robot.brightness, 0.25));
      assert.ok(port.commands.filter(({ cmd }) => cmd === "brightness").length <= 3);

      await named(page, "radio", "progress").click();
      await says(page.locator("#showing"), /progress/);
      await eventually(() => assert.equal(port.hues[0], "rgb"));
      await named(page, "slider", "progress").fill("0");
      await eventually(() => assert.deepEqual(port.hues, ["", "", "", ""]));
      const last = port.commands.findLast(({ cmd }) => cmd !== "status");
      assert.equal(last.cmd, "update", "an option changes without starting the effect over");

      await page.evaluate('port.fail("NetworkError")');
      await says(page.getByRole("alert"), /serial port has gone/);
      await says(page.locator("#link"), /Emulator/);
    });

    it("stays on the emulator when no port is chosen, it is busy, or no robot answers", async () => {
      const port = new StandInPort();
      port.deaf = true;
      const prepare = (page) => Promise.all([port.prepare(page), page.clock.install()]);
      const page = await open({ prepare });
      const call = async (flags) => {
        await page.evaluate((flags) => void Object.assign(window.port, flags), flags);
        await named(page, "button", "Connect a robot").click();
      };
      await call({ declined: true });
      assert.equal(await page.getByRole("alert").textContent(), "");
      await call({ declined: false, busy: true });
      await says(page.getByRole("alert"), /Cannot open the port.*other program/);
      await call({ busy: false });
      await eventually(async () => {
        await page.clock.fastForward(5000);
        assert.match(
          await page.getByRole("alert").textContent(),
          /No robot answers on the serial port at 115200/,
        );
      });
      await says(page.locator("#link"), /Emulator/);
      assert.deepEqual([...new Set(port.commands.map(({ cmd }) => cmd))], ["ping"]);
    });
  });
});

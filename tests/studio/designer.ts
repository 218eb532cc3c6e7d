/** What a designer does in the Show tab, in the words of the page. */
import { readFileSync } from "node:fs";
import { parseJson } from "../../hosts/shared/text/json.js";
import { named } from "./browser.js";

export function designerAt(page) {
  const text = () => page.locator("#show-text").inputValue();
  const press = (name, role = "button") => named(page, role, name).click();
  return {
    text,
    press,
    value: async () => parseJson(await text(), "text").value,
    /** A control of the selected step, or of the whole piece. */
    step: (role, name) => named(page.locator("#step"), role, name),
    setting: (role, name) => named(page.locator("#settings"), role, name),

    async start(label) {
      await press("Show", "tab");
      await press("New…");
      await press(label);
    },

    /** From the middle of one thing, by so many pixels or to the middle of another. */
    async drag(from, to) {
      const middleOf = async (locator) => {
        const { x, y, width, height } = await locator.boundingBox();
        return [x + width / 2, y + height / 2];
      };
      await from.hover();
      const [x, y] = await middleOf(from);
      await page.mouse.down();
      await page.mouse.move(...(Array.isArray(to) ? [x + to[0], y + to[1]] : await middleOf(to)));
      await page.mouse.up();
    },

    /** The pixels that stand for so many ms on the timeline. */
    async pixelsFor(ms) {
      const { width } = await page.locator(".track").first().boundingBox();
      return (width * ms) / Number(await page.locator("#scrub").getAttribute("max"));
    },

    async download(name = "Save") {
      const saving = page.waitForEvent("download");
      await press(name);
      return readFileSync(await (await saving).path(), "utf8");
    },
  };
}

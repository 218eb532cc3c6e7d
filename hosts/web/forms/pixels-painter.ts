/** Paints the one picture of the effect `pixels`, in any colours. */
import type { Zone } from "../../../modules/base/board.js";
import type { ColorOption, ColorsOption } from "../../../modules/effects/effect.js";
import type { ColorInput } from "../../../modules/effects/parse-color.js";
import { button, choice, element, uniqueId } from "../dom.js";
import { hexOf, soundValue, swatch } from "./fields.js";
import type { Control } from "./form.js";
import { inkDot, painterOf, pixelGrid } from "./grid.js";
import { paintPixel } from "./pictures.js";

const INKS = ["white", "red", "orange", "yellow", "lime", "cyan", "blue", "magenta"];

export function pixelsPainter(zone: Zone, colors: ColorsOption, background: ColorOption): Control {
  // It outlasts an undo. Undefined erases.
  let ink: string | undefined = INKS[0];
  const group = uniqueId("pixel-ink");
  return {
    keys: ["colors", "background"],
    draw(values, set) {
      const blank = soundValue(background, values.background);
      let list = soundValue(colors, values.colors);
      const change = (next: readonly ColorInput[]): void => {
        if (JSON.stringify(next) === JSON.stringify(list)) return;
        list = next;
        grid.draw();
        set({ colors: list });
      };
      const grid = pixelGrid(zone, {
        colorAt(position) {
          const color = list[zone.pixels[position]] ?? blank;
          return color === blank ? "" : hexOf(color);
        },
        paint: (position) => change(paintPixel(list, blank, zone, position, ink ?? blank)),
      });
      const inks = [...INKS, undefined].map((it) =>
        choice(group, it === ink, () => (ink = it), inkDot(it ?? ""), it ?? "Erase"),
      );
      const picker = swatch("Another colour", ink?.startsWith("#") ? ink : "#ff80c0");
      picker.onclick = picker.oninput = () => {
        ink = picker.value;
        for (const it of inks) (it.control as HTMLInputElement).checked = false;
      };
      const fill = (): void => change(Array(zone.width * zone.height).fill(ink ?? blank));
      grid.draw();
      return painterOf(
        "colors",
        grid,
        element(
          "div",
          { class: "pills", role: "radiogroup", "aria-label": "Ink" },
          ...inks,
          picker,
        ),
        grid.element,
        element(
          "div",
          { class: "pills" },
          button("Fill", {}, fill),
          button("Clear", {}, () => change([blank])),
        ),
      );
    },
  };
}

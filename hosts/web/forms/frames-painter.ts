/** Paints the pictures of a pixel animation. */
import type { Zone } from "../../../modules/base/board.js";
import type { ColorsOption, FramesOption } from "../../../modules/effects/effect.js";
import { LONGEST_TIME, SHORTEST_TIME } from "../../../modules/effects/reel.js";
import { button, choice, element, uniqueId } from "../dom.js";
import { hexOf, soundValue } from "./fields.js";
import type { Control } from "./form.js";
import { inkDot, painterOf, pixelGrid } from "./grid.js";
import { inkAt, LETTERS, NO_INK, paintFrame, readFrames, writeFrame } from "./pictures.js";

/** In ms: what the slider reaches. The box beside it takes any time. */
const REACH = 2000;

/** When a frame shows in its animation, and how long that is. In ms. */
export interface Showing {
  readonly from: number;
  readonly until: number;
  readonly period: number;
}

export interface Easel {
  readonly zone: Zone;
  readonly frames: FramesOption;
  readonly palette: ColorsOption;
  /** Hears of the frame that is being painted. */
  readonly onFrame?: (showing: Showing) => void;
}

function timeInputs(set: (ms: number) => void): HTMLInputElement[] {
  const limits = { min: SHORTEST_TIME, max: LONGEST_TIME, required: true };
  const reach = { min: SHORTEST_TIME, max: REACH, step: 10 };
  const inputs = [
    element("input", { type: "range", ...reach, "aria-label": "The frame's time" }),
    element("input", { type: "number", ...limits, "aria-label": "The frame's time in ms" }),
  ];
  for (const input of inputs) {
    input.oninput = () => input.checkValidity() && set(input.valueAsNumber);
    input.onchange = () => input.reportValidity();
  }
  return inputs;
}

export function framesPainter({ zone, onFrame, ...options }: Easel): Control {
  // These outlast an undo, and a change of the palette.
  let current = 0;
  let ink = LETTERS[0];
  const group = uniqueId("frame-ink");
  return {
    keys: ["frames", "palette"],
    draw(values, set) {
      const frames = readFrames(soundValue(options.frames, values.frames));
      const palette = soundValue(options.palette, values.palette).map(hexOf);
      const colorOf = (letter: string): string => palette[LETTERS.indexOf(letter)] ?? "";
      current = Math.min(current, frames.length - 1);
      if (!colorOf(ink) && ink !== NO_INK) ink = LETTERS[0];

      const draw = (): void => {
        grid.draw();
        for (const input of times) input.valueAsNumber = frames[current].ms;
        count.textContent = `Frame ${current + 1} of ${frames.length}`;
        add.ariaDisabled = String(frames.length === options.frames.max);
        remove.ariaDisabled = String(frames.length === 1);
      };
      const turn = (by: number): void => {
        current = (current + by + frames.length) % frames.length;
        draw();
        const timeOf = (count: number): number =>
          frames.slice(0, count).reduce((sum, { ms }) => sum + ms, 0);
        onFrame?.({ from: timeOf(current), until: timeOf(current + 1), period: timeOf(Infinity) });
      };
      const change = (act: () => unknown, by = 0): void => {
        act();
        set({ frames: frames.map(writeFrame) });
        turn(by);
      };

      const grid = pixelGrid(zone, {
        colorAt: (position) => colorOf(inkAt(frames[current], zone, position)),
        paint(position) {
          if (inkAt(frames[current], zone, position) === ink) return;
          change(() => paintFrame(frames[current], zone, position, ink));
        },
      });
      const inks = [...LETTERS.slice(0, palette.length), NO_INK].map((letter, index) => {
        const label = letter === NO_INK ? "Erase" : `Colour ${index + 1}`;
        return choice(group, letter === ink, () => (ink = letter), inkDot(colorOf(letter)), label);
      });
      const count = element("span", { role: "status" });
      const times = timeInputs((ms) => change(() => (frames[current].ms = ms)));
      const add = button("Add a frame", {}, () => {
        if (frames.length === options.frames.max) return;
        change(() => frames.splice(current, 0, structuredClone(frames[current])), 1);
      });
      const remove = button("Delete the frame", {}, () => {
        if (frames.length === 1) return;
        change(() => frames.splice(current, 1), current === frames.length - 1 ? -1 : 0);
      });
      draw();
      return painterOf(
        "frames",
        grid,
        element("div", { class: "pills", role: "radiogroup", "aria-label": "Ink" }, ...inks),
        grid.element,
        element(
          "div",
          { class: "line" },
          button("‹", { "aria-label": "Previous frame" }, () => turn(-1)),
          count,
          button("›", { "aria-label": "Next frame" }, () => turn(1)),
          ...times,
          element("small", {}, "ms"),
        ),
        element(
          "div",
          { class: "pills" },
          add,
          button("Clear", {}, () => change(() => (frames[current].rows = []))),
          remove,
          button("Start over", {}, () =>
            change(() => frames.splice(0, Infinity, { ms: frames[current].ms, rows: [] })),
          ),
        ),
      );
    },
  };
}

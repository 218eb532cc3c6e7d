import { element } from "../dom.js";
import type { Control } from "./form.js";

/** The share of the pad from its middle to a gaze of 1. */
const REACH = 0.4;

function gazeAt(share: number): number {
  return Number(Math.max(-1, Math.min(1, (share - 0.5) / REACH)).toFixed(2));
}

/** A pad that drags the gaze. The fields of the two options are the way for a keyboard. */
export const GAZE_PAD: Control = {
  keys: ["gazeX", "gazeY"],
  draw({ gazeX = 0, gazeY = 0 }, set) {
    const pupil = element("span");
    const pad = element("div", { class: "gaze" }, pupil);
    const place = (x: number, y: number): void => {
      pupil.style.left = `${50 + 100 * REACH * x}%`;
      pupil.style.top = `${50 + 100 * REACH * y}%`;
    };
    pad.onpointerdown = pad.onpointermove = ({ type, button, pointerId, clientX, clientY }) => {
      if (type === "pointerdown" && button === 0) pad.setPointerCapture(pointerId);
      if (!pad.hasPointerCapture(pointerId)) return;
      const { left, top, width, height } = pad.getBoundingClientRect();
      const [x, y] = [gazeAt((clientX - left) / width), gazeAt((clientY - top) / height)];
      place(x, y);
      set({ gazeX: x || undefined, gazeY: y || undefined });
    };
    place(Number(gazeX), Number(gazeY));
    const parts = [element("b", {}, "gaze"), element("div", {}, pad), element("p", {}, "Drag it.")];
    return element("div", { class: "field", "aria-hidden": "true" }, ...parts);
  },
};

import { element } from "../dom.js";

/** A pad that drags the gaze. It works the two number boxes, which are the way for a keyboard. */
export function gazePad(x: HTMLInputElement, y: HTMLInputElement): HTMLElement {
  const pupil = element("span");
  const pad = element("div", { class: "gaze", title: "Drag the gaze" }, pupil);
  const draw = (): void => {
    pupil.style.left = `${50 + 40 * Number(x.value)}%`;
    pupil.style.top = `${50 + 40 * Number(y.value)}%`;
  };
  const set = (box: HTMLInputElement, share: number): void => {
    box.value = Math.max(-1, Math.min(1, (share - 0.5) / 0.4)).toFixed(2);
    box.dispatchEvent(new Event("input", { bubbles: true }));
  };
  pad.onpointerdown = pad.onpointermove = ({ type, pointerId, clientX, clientY }) => {
    if (type === "pointerdown") pad.setPointerCapture(pointerId);
    if (!pad.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = pad.getBoundingClientRect();
    set(x, (clientX - left) / width);
    set(y, (clientY - top) / height);
  };
  for (const box of [x, y]) box.parentElement?.addEventListener("input", draw);
  draw();
  return pad;
}

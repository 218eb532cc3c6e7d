/** One step on the timeline: a button that is dragged, stretched, or moved by the arrow keys. */
import type { Values } from "../../../modules/effects/effect.js";
import { element } from "../dom.js";
import type { Clip } from "./clips.js";

/** In ms: what a drag snaps to, and what an arrow key adds. */
export const GRID = 100;
/** In px: a click that slips by less is no drag. */
const SLIP = 4;

export interface BarOptions {
  readonly clip: Clip;
  readonly label: string;
  readonly span: number;
  /** The piece's `length`, which no step may start at or after. */
  readonly limit: number;
  /** The zone of the row at this height in the window, if any. */
  zoneAt(y: number): string | undefined;
  /** The zone so many rows on, if any. */
  zoneBeside(rows: number): string | undefined;
  select(): void;
  open(): void;
  change(changes: Values): void;
  remove(): void;
}

interface Move {
  readonly stretch: boolean;
  readonly by: number;
  readonly zone?: string;
}

function describe({ zone, at, length }: Clip, label: string): string {
  return `${label} on ${zone} at ${at} ms${length ? ` for ${Math.round(length)} ms` : ""}`;
}

export function barOf(options: BarOptions): HTMLButtonElement {
  const { clip, label, span, limit } = options;
  const { at, stops } = clip;
  const length = stops ? 0 : (clip.length ?? Math.min(clip.end, span) - at);
  const name = describe(clip, label);
  const grip = element("span", { class: "grip", hidden: stops });
  const attributes = { class: "clip", title: name, "aria-label": name, "data-step": clip.index };
  const bar = element("button", attributes, label, grip);

  const startAfter = (by: number): number =>
    Math.max(0, Math.min(at + by, Math.ceil(limit / GRID) * GRID - GRID));
  const lengthAfter = (by: number): number => Math.max(GRID, Math.round(length + by));
  const place = (start: number, width: number): void => {
    bar.style.marginLeft = `min(${(100 * start) / span}%, 100% - 24px)`;
    bar.style.width = `${(100 * Math.min(width, span - start)) / span}%`;
  };
  const commit = ({ stretch, by, zone = clip.zone }: Move): void => {
    const changes: Values = {};
    if (stretch) Object.assign(changes, { duration: lengthAfter(by), repeat: undefined });
    else if (by !== 0) changes.at = startAfter(by) || undefined;
    if (zone !== clip.zone) changes[stops ? "stop" : "zone"] = zone;
    options.change(changes);
  };
  place(at, length);

  bar.onclick = options.select;
  bar.ondblclick = options.open;
  bar.onkeydown = (event) => {
    const { key, shiftKey } = event;
    const sign = key === "ArrowLeft" || key === "ArrowUp" ? -1 : 1;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (key === "Delete" || key === "Backspace") options.remove();
    else if (key === "Enter") options.open();
    else if (key === "ArrowLeft" || key === "ArrowRight") {
      commit({ stretch: shiftKey && !stops, by: sign * GRID });
    } else if (key === "ArrowUp" || key === "ArrowDown") {
      commit({ stretch: false, by: 0, zone: options.zoneBeside(sign) });
    } else return;
    event.preventDefault();
  };
  bar.onpointerdown = (down) => {
    if (down.button !== 0) return;
    const stretch = down.target === grip;
    const msPerPixel = span / (bar.parentElement as HTMLElement).clientWidth;
    // The part of a step that lies past the end is not drawn, and so not dragged.
    const hidden = stretch ? Math.max(0, at + length - span) : 0;
    let move: Move | undefined;
    bar.setPointerCapture(down.pointerId);
    bar.onpointermove = ({ clientX, clientY }) => {
      const [right, lower] = [clientX - down.clientX, clientY - down.clientY];
      if (!move && Math.hypot(right, lower) < SLIP) return;
      const by = Math.round((right * msPerPixel - hidden) / GRID) * GRID;
      move = { stretch, by, zone: stretch ? undefined : options.zoneAt(clientY) };
      if (stretch) place(at, lengthAfter(by));
      else place(startAfter(by), length);
      bar.style.translate = move.zone && move.zone !== clip.zone ? `0 ${lower}px` : "";
    };
    bar.onpointerup = bar.onpointercancel = ({ type }) => {
      bar.onpointermove = bar.onpointerup = bar.onpointercancel = null;
      bar.style.translate = "";
      place(at, length);
      if (move && type === "pointerup") commit(move);
    };
  };
  return bar;
}

import type { Show } from "../../../modules/robot/shows/show.js";
import { byId, element } from "../dom.js";
import { changeStep, removeStep } from "./edits.js";

/** In ms: what a drag snaps to, and what an arrow key adds. */
const GRID = 100;
const TICKS = 4;
const ARROWS: Record<string, number> = { ArrowLeft: -GRID, ArrowRight: GRID };

interface Clip {
  readonly index: number;
  readonly zone: string;
  readonly label: string;
  readonly at: number;
  readonly duration?: number;
  readonly stops: boolean;
}

type Edit = (change: (text: string) => string) => void;

function clipsOf({ steps }: Show): Clip[] {
  return steps.map((step, index) => {
    const at = step.at ?? 0;
    if (step.stop !== undefined) return { index, at, zone: step.stop, label: "stop", stops: true };
    const { zone = "all", effect, duration } = step;
    return { index, at, zone, label: String(effect), duration, stops: false };
  });
}

/** A show's steps as bars, in a row for each zone that it names. */
export class Timeline {
  readonly #root = byId("timeline");
  readonly #edit: Edit;
  readonly #onOpen: (index: number) => void;
  /** The time that a row's width stands for. */
  #span = 0;

  constructor(edit: Edit, onOpen: (index: number) => void) {
    this.#onOpen = onOpen;
    this.#edit = edit;
  }

  /** Without a show, the text has mistakes: the last picture stays, and takes no edits. */
  show(show: Show | undefined): void {
    this.#root.inert = !show;
    if (!show) return;
    const clips = clipsOf(show);
    const ends = clips.map(({ at, duration }) => at + (duration || 500));
    this.#span = Math.ceil(Math.max(show.length ?? 2000, ...ends) / 1000) * 1000;
    byId<HTMLInputElement>("scrub").max = String(this.#span);
    const ticks = Array.from({ length: TICKS }, (_, tick) =>
      element("small", {}, `${(tick * this.#span) / TICKS / 1000} s`),
    );
    const rows = [...new Set(clips.map(({ zone }) => zone))].flatMap((zone) => {
      const bars = clips.filter((clip) => clip.zone === zone).map((clip) => this.#bar(clip));
      return [element("span", {}, zone), element("div", { class: "track" }, ...bars)];
    });
    this.#root.replaceChildren(element("div", { class: "ruler" }, ...ticks), ...rows);
  }

  #bar(clip: Clip): HTMLElement {
    const { index, zone, label, at, duration, stops } = clip;
    const name = `${label} on ${zone} at ${at} ms${duration ? ` for ${duration} ms` : ""}`;
    const grip = element("span", { class: "grip", hidden: stops });
    const kind = stops || duration ? "clip" : "clip open";
    const attributes = { class: kind, title: name, "aria-label": name, "data-step": index };
    const bar = element("button", attributes, label, grip);
    const length = stops ? 0 : duration || this.#span - at;
    const shifted = (stretch: boolean, by: number): number =>
      stretch ? Math.max(GRID, length + by) : Math.max(0, at + by);
    const preview = (stretch: boolean, by: number): void => {
      bar.style.marginLeft = `${(100 * (stretch ? at : shifted(false, by))) / this.#span}%`;
      bar.style.width = `${(100 * (stretch ? shifted(true, by) : length)) / this.#span}%`;
    };
    const commit = (stretch: boolean, by: number): void => {
      this.#edit((text) =>
        changeStep(text, index, { [stretch ? "duration" : "at"]: shifted(stretch, by) }),
      );
      this.#focus(index);
    };
    preview(false, 0);

    if (!stops) bar.ondblclick = () => this.#onOpen(index);
    bar.onkeydown = (event) => {
      if (event.key === "Delete" || event.key === "Backspace") {
        this.#edit((text) => removeStep(text, index));
        this.#focus(Math.max(0, index - 1));
      } else if (event.key === "Enter" && !stops) this.#onOpen(index);
      else if (event.key in ARROWS) commit(event.shiftKey && !stops, ARROWS[event.key]);
      else return;
      event.preventDefault();
    };
    bar.onpointerdown = (down) => {
      if (down.button !== 0) return;
      const stretch = down.target === grip;
      const msPerPixel = this.#span / (bar.parentElement as HTMLElement).clientWidth;
      let by = 0;
      bar.setPointerCapture(down.pointerId);
      bar.onpointermove = ({ clientX }) => {
        by = Math.round(((clientX - down.clientX) * msPerPixel) / GRID) * GRID;
        preview(stretch, by);
      };
      bar.onpointerup = bar.onpointercancel = ({ type }) => {
        bar.onpointermove = bar.onpointerup = bar.onpointercancel = null;
        if (type === "pointerup" && by !== 0) commit(stretch, by);
        else preview(false, 0);
      };
    };
    return bar;
  }

  #focus(index: number): void {
    this.#root.querySelector<HTMLElement>(`[data-step="${index}"]`)?.focus();
  }
}

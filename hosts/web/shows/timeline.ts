import { findName } from "../../../modules/base/names.js";
import type { Values } from "../../../modules/effects/effect.js";
import type { ColorInput } from "../../../modules/effects/parse-color.js";
import { button, byId, element, keepingFocus } from "../dom.js";
import { hexOf } from "../forms/fields.js";
import { barOf } from "./bar.js";
import { type Clip, lanesOf, timeIn } from "./clips.js";
import type { Desk } from "./desk.js";
import type { Piece } from "./review.js";

const MOST_TICKS = 6;
/** The share of the span that the narrowest bar covers. */
const NARROWEST = 0.07;

export interface Chart {
  readonly zones: readonly string[];
  readonly clips: readonly Clip[];
  readonly span: number;
}

export interface TimelineListener {
  /** Asks for a new step on this zone. */
  onAdd(zone: string): void;
  /** Asks for the selected step's controls. */
  onOpen(): void;
}

function rulerOf(span: number): HTMLElement {
  const decade = 10 ** Math.floor(Math.log10(span / MOST_TICKS));
  const every = decade * ([1, 2, 5].find((it) => span / (it * decade) <= MOST_TICKS) ?? 10);
  const ticks = Array.from({ length: Math.ceil(span / every) }, (_, index) => {
    const tick = element("small", {}, `${(index * every) / 1000} s`);
    tick.style.flexGrow = String(Math.min(1, span / every - index));
    return tick;
  });
  return element("div", { class: "ruler", "aria-hidden": "true" }, ...ticks);
}

function tintOf({ color, colors, palette }: Values): string {
  try {
    return hexOf((color ?? Object(colors)[0] ?? Object(palette)[0]) as ColorInput);
  } catch {
    return "";
  }
}

/** A piece's steps as bars, in a row for each zone and group. */
export class Timeline {
  readonly #root = byId("rows");
  readonly #desk: Desk;
  readonly #listener: TimelineListener;
  #drawn = "";

  constructor(desk: Desk, listener: TimelineListener) {
    this.#desk = desk;
    this.#listener = listener;
  }

  /** Without a chart, the text is no show: the last picture stays, and takes no edits. */
  show(chart: Chart | undefined): void {
    const { piece, step } = this.#desk;
    byId("timeline").inert = !chart;
    // A bar must outlast a click on it, which may also select it or commit a new name.
    const { steps, length } = Object(piece?.sketch);
    const drawn = JSON.stringify([chart, steps, length, piece?.problems]);
    if (chart && piece && drawn !== this.#drawn) {
      keepingFocus(this.#root, () => this.#draw(chart, piece));
    }
    this.#drawn = drawn;
    for (const bar of this.#root.querySelectorAll<HTMLElement>(".clip")) {
      bar.ariaPressed = String(bar.dataset.step === String(step));
    }
  }

  /** Without that step, the first row's button has it. */
  focus(index: number | undefined): void {
    const bar = this.#root.querySelector<HTMLElement>(`[data-step="${index}"]`);
    (bar ?? this.#root.querySelector("button"))?.focus();
  }

  /** The step before gets the focus. */
  remove(index: number): void {
    this.#desk.removeStep(index);
    this.focus(Math.max(0, index - 1));
  }

  #draw(chart: Chart, piece: Piece): void {
    const { clips, span } = chart;
    const rowOf = ({ zone }: Clip): string => findName(zone, chart.zones) ?? zone;
    const zones = [...new Set([...chart.zones, ...clips.map(rowOf)])];
    const rows = zones.flatMap((zone) => {
      const own = clips.filter((clip) => rowOf(clip) === zone);
      const bars = [...lanesOf(own, span * NARROWEST)].map(([clip, lane]) => {
        const bar = this.#bar(clip, piece, span, (rows) => chart.zones[zones.indexOf(zone) + rows]);
        bar.style.gridRow = String(lane + 1);
        return bar;
      });
      const known = chart.zones.includes(zone);
      const attributes = { class: "add", "aria-label": `Add a step on ${zone}`, disabled: !known };
      return [
        element("span", { title: zone }, zone),
        button("+", attributes, () => this.#listener.onAdd(zone)),
        element("div", { class: "track", "data-zone": known && zone }, ...bars),
      ];
    });
    this.#root.replaceChildren(rulerOf(span), ...rows);
  }

  #bar(
    clip: Clip,
    { sketch, problems }: Piece,
    span: number,
    zoneBeside: (rows: number) => string | undefined,
  ): HTMLElement {
    const desk = this.#desk;
    const { index, stops, idle, length, end } = clip;
    const step = sketch?.steps[index] as Values;
    const bar = barOf({
      clip,
      label: stops ? "stop" : String(step.effect),
      span,
      limit: timeIn(sketch?.length) || Infinity,
      zoneAt: (y) => this.#zoneAt(y),
      zoneBeside,
      select: () => desk.select(index),
      open: () => {
        desk.select(index);
        this.#listener.onOpen();
      },
      change: (changes) => {
        desk.select(index);
        desk.set(changes, "steps", index);
        this.focus(index);
      },
      remove: () => this.remove(index),
    });
    const wrong = problems.some(({ path }) => path[0] === "steps" && path[1] === index);
    const kinds = { stops, idle, wrong, open: length === undefined && end === Infinity };
    for (const [name, is] of Object.entries(kinds)) bar.classList.toggle(name, is);
    if (step.hold && length) bar.append(element("small", {}, " then held"));
    if (idle) bar.title += ", which this board leaves out";
    bar.style.setProperty("--tint", tintOf(step));
    return bar;
  }

  #zoneAt(y: number): string | undefined {
    return [...this.#root.querySelectorAll<HTMLElement>(".track")].find((track) => {
      const { top, bottom } = track.getBoundingClientRect();
      return y >= top && y <= bottom;
    })?.dataset.zone;
  }
}

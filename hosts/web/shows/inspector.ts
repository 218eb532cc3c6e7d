import { sameName } from "../../../modules/base/names.js";
import type { Effect, Options, Values } from "../../../modules/effects/effect.js";
import { LIMITS } from "../../../modules/engine/request.js";
import { SHOW_LIMITS } from "../../../modules/robot/shows/show.js";
import { byId } from "../dom.js";
import { optionField, optionFields } from "../forms/fields.js";
import { type Control, Form } from "../forms/form.js";
import type { Showing } from "../forms/frames-painter.js";
import { besideOptions, LAYERING, priority, time, withOneEnd } from "../forms/layering.js";
import { canvasZone, changeOfEffect, optionControls, withConsequences } from "../forms/options.js";
import { entriesOf, type Entry, listField } from "../forms/plain-fields.js";
import { zoneNames } from "../link/introduce.js";
import type { Target } from "../panels/panel.js";
import { timeIn } from "./clips.js";
import type { Desk } from "./desk.js";
import type { Sketch } from "./review.js";

/** Stands for the effect of a step that stops. */
const STOP = null;
const STOP_KEYS = ["at", "fade", "priority", "matrix"];

const AT = time(SHOW_LIMITS.longest, "When it starts.");
const MATRIX = listField("matrix", "So that one design serves faces and rings.", [
  ["on any zone", undefined],
  ["only on a matrix", true],
  ["not on a matrix", false],
]);

function stopControls({ steps }: Sketch): Control[] {
  const used = [...new Set(steps.map((step) => step.priority ?? 0))];
  const entries: Entry[] = [["all", undefined], ...used.map((it): Entry => [String(it), it])];
  return [
    listField("priority", "Which of the zone's layers it stops.", entries),
    optionField("fade", time(LIMITS.fade, "The cross-fade out.")),
    MATRIX,
  ];
}

/** `duration` stands with the step's place. A step at 0 has the piece's fade by default. */
function layeringOf(step: Values, { fade }: Sketch, effect: Effect | undefined): Options {
  const keys: Record<string, Options[string]> = {
    ...LAYERING,
    priority: priority(SHOW_LIMITS.stepPriority, "Higher lies on top, and an equal one replaces."),
    fade: { ...LAYERING.fade, default: step.at ? 0 : (timeIn(fade) ?? 0) },
  };
  delete keys.duration;
  return besideOptions(keys, effect);
}

/** Called after each change to the step, with the frame that is being painted, if one is. */
type OnChange = (frame?: Showing) => void;

/** The controls of the selected step. Each change goes into the text at once. */
export class Inspector {
  readonly #desk: Desk;
  readonly #onChange: OnChange;
  readonly #place = new Form(byId("step-place"), (changes) => this.#move(changes));
  readonly #options = new Form(byId("step-options"), (changes) => {
    const effect = this.#effect;
    this.#set(effect ? withConsequences(effect, this.#step, changes) : changes);
  });
  readonly #layering = new Form(byId("step-layering"), (it) => this.#set(withOneEnd(it)));
  #target!: Target;
  #step: Values = {};

  constructor(desk: Desk, onChange: OnChange) {
    this.#desk = desk;
    this.#onChange = onChange;
    byId("copy-step").onclick = () => desk.addStep(this.#step);
  }

  show(target: Target): void {
    const { piece, step: index, subject } = this.#desk;
    const sketch = piece?.sketch;
    this.#target = target;
    byId("step").hidden = index === undefined;
    if (!sketch || index === undefined) return;
    const step = (this.#step = sketch.steps[index]);
    const stops = step.stop !== undefined;
    const effect = this.#effect;
    const zones = zoneNames(target.catalog);
    const effects = target.effects.map(({ name }) => name);
    const zone = step.stop ?? step.zone;

    const place = (): Control[] => [
      listField("zone", "Where it plays.", entriesOf(zones)),
      listField("effect", "What it plays.", [...entriesOf(effects), ["(stop the zone)", STOP]]),
      optionField("at", AT),
      ...(stops ? [] : [optionField("duration", LAYERING.duration)]),
    ];
    const placed = { ...step, zone, effect: stops ? STOP : (effect?.name ?? step.effect) };
    this.#place.show([subject, index, stops, zones, effects], place, placed);

    const canvas = canvasZone(target.emulator.emulated.board, zone);
    const options = (): Control[] => (effect ? optionControls(effect, canvas, this.#onChange) : []);
    this.#options.show([subject, index, effect, canvas], options, step);

    const keys = layeringOf(step, sketch, effect);
    const layering = (): Control[] =>
      stops
        ? stopControls(sketch)
        : [...optionFields(keys), ...(effect?.options.matrix ? [] : [MATRIX])];
    this.#layering.show([subject, index, stops, keys], layering, step);
  }

  focus(): void {
    byId("step-place").querySelector("select")?.focus();
  }

  get #effect(): Effect | undefined {
    return this.#target.effects.find(({ name }) => sameName(name, String(this.#step.effect)));
  }

  #move(changes: Values): void {
    const step = this.#step;
    const stops = step.stop !== undefined;
    if ("zone" in changes) return this.#set({ [stops ? "stop" : "zone"]: changes.zone });
    if (!("effect" in changes)) return this.#set(withOneEnd(changes));
    const effect = this.#target.effects.find(({ name }) => name === changes.effect);
    // The options of an effect that this robot lacks are not known, so all but the timing goes.
    const bare = Object.keys(step).filter((key) => !STOP_KEYS.includes(key));
    const cleared =
      effect && this.#effect ? {} : Object.fromEntries(bare.map((key) => [key, undefined]));
    const zone = step.stop ?? step.zone;
    if (effect) this.#set({ ...cleared, zone, ...changeOfEffect(this.#effect, effect) });
    else if (changes.effect === STOP) this.#set({ ...cleared, stop: zone });
  }

  #set(changes: Values): void {
    this.#desk.set(changes, "steps", this.#desk.step as number);
    this.#onChange();
  }
}

/** The controls for a piece as a whole: its length, its loop, what follows it, and so on. */
import { findName } from "../../../modules/base/names.js";
import type { Values } from "../../../modules/effects/effect.js";
import { LIMITS } from "../../../modules/engine/request.js";
import { PREVIOUS, SHOW_LIMITS, USUAL_PRIORITY } from "../../../modules/robot/shows/show.js";
import type { Catalog } from "../../../modules/robot/status.js";
import { byId } from "../dom.js";
import { optionField } from "../forms/fields.js";
import { type Control, Form } from "../forms/form.js";
import { priority, time } from "../forms/layering.js";
import { entriesOf, type Entry, listField, wordsField } from "../forms/plain-fields.js";
import { zoneNames } from "../link/introduce.js";
import { zoneOf } from "./clips.js";
import type { Desk } from "./desk.js";
import type { Sketch } from "./review.js";

const COUNTS = [2, 3, 4, 5, 6, 8, 10, 20, 50, 100];
/** In the form, each zone of `fallback` is a key of its own, which begins with this. */
const FALLBACK = "fallback.";

const LENGTH = time(SHOW_LIMITS.longest, "When it ends or starts again; 0 for no set time.");
const LOOP = listField("loop", "How often it runs on the robot.", [
  ["once", undefined],
  ["for ever", true],
  ...COUNTS.map((count): Entry => [`${count} times`, count]),
]);

/** With what else must change for the robot to take it. */
function consistent(changes: Values, sketch: Sketch, span: number): Values {
  const { length, loop, next } = { ...sketch, ...changes } as Values;
  if ("length" in changes && length === undefined) {
    return { ...changes, loop: undefined, next: undefined };
  }
  if (!changes.loop && !changes.next) return changes;
  const endless = loop === true && next !== undefined;
  const yielding = endless ? { [changes.loop ? "next" : "loop"]: undefined } : {};
  return { length: length ?? span, ...changes, ...yielding };
}

export class Settings {
  readonly #desk: Desk;
  readonly #form = new Form(byId("settings"), (changes) => this.#change(changes));
  #span = 0;

  constructor(desk: Desk) {
    this.#desk = desk;
  }

  show(sketch: Sketch, catalog: Catalog, span: number): void {
    this.#span = span;
    const { subject, review } = this.#desk;
    const { kind, states } = review;
    const zones = zoneNames(catalog);
    const fallback: Values = Object(sketch.fallback);
    const named = sketch.steps.map(zoneOf);
    const spare = named.filter((it) => it !== "all" && !findName(it, Object.keys(fallback)));
    const lackable = [...new Set([...Object.keys(fallback), ...spare])].sort();
    const leads = kind !== "warning" || sketch.next !== undefined;

    const controls = (): Control[] => [
      optionField("length", LENGTH),
      LOOP,
      optionField("fade", time(LIMITS.fade, "The cross-fade into it, and out of it.")),
      ...(leads ? [nextField(states)] : []),
      optionField(
        "priority",
        priority(SHOW_LIMITS.priority, "Added to each step's.", USUAL_PRIORITY[kind]),
      ),
      wordsField("description", "For people. The robot does not get it."),
      ...lackable.map((zone) => fallbackField(zone, zones)),
    ];
    const fallbacks = Object.entries(fallback).map(([zone, it]) => [FALLBACK + zone, it]);
    const values = { ...sketch, loop: sketch.loop || undefined, ...Object.fromEntries(fallbacks) };
    this.#form.show([subject, kind, leads, states, zones, lackable], controls, values);
  }

  #change(changes: Values): void {
    const desk = this.#desk;
    const sketch = desk.piece?.sketch as Sketch;
    const [[key, value]] = Object.entries(changes);
    if (!key.startsWith(FALLBACK)) return desk.set(consistent(changes, sketch, this.#span));
    const zone = { [key.slice(FALLBACK.length)]: value };
    const after = { ...Object(sketch.fallback), ...zone };
    if (Object.values(after).every((it) => it === undefined)) desk.set({ fallback: undefined });
    else if (sketch.fallback instanceof Object) desk.set(zone, "fallback");
    else desk.set({ fallback: zone });
  }
}

function nextField(states: readonly string[]): Control {
  return listField("next", "The state that follows it.", [
    ["none", undefined],
    ["the mood before", PREVIOUS],
    ...entriesOf(states),
  ]);
}

function fallbackField(zone: string, zones: readonly string[]): Control {
  const entries: Entry[] = [
    ["refuse the design", undefined],
    ["leave its steps out", null],
    ...zones.filter((it) => it !== zone).map((it): Entry => [`use ${it}`, it]),
  ];
  return listField(FALLBACK + zone, "For a robot that lacks it.", entries, `without ${zone}`);
}
